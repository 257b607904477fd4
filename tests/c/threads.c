/* Threads share one display and one frame, and each keeps its own error and report. */
#define _POSIX_C_SOURCE 200809L
#include <pthread.h>

#include "check.h"

enum { THREADS = 4, ROUNDS = 50 };

static vfd_display *display;
static vfd_frame *frame;
static pthread_barrier_t together;

static void *fill_row(void *argument) {
    const size_t row = *(size_t *)argument;
    char text[64];
    SAME(vfd_last_error(), "");
    for (int round = 1; round <= ROUNDS; round++) {
        snprintf(text, sizeof text, "thread %zu\t%d", row, round);
        OK(vfd_write_at(display, row, 0, text));
        OK(vfd_frame_text(frame, row, 0, 0, text, VFD_ALIGN_LEFT));
    }

    RETURNS(VFD_ERROR_INVALID, vfd_set_brightness(display, 1000 + (int)row));
    OK(vfd_write_at(display, row, 19, row % 2 ? "!cut" : "!"));
    pthread_barrier_wait(&together);
    snprintf(text, sizeof text, "%d", 1000 + (int)row);
    CHECK(strstr(vfd_last_error(), text) != NULL);
    CHECK(vfd_last_report_is_cut() == row % 2);
    return NULL;
}

int main(void) {
    pthread_t threads[THREADS];
    size_t rows[THREADS];
    display = simulated("M204SD08AA", NULL);
    OK(vfd_frame_new(display, &frame));
    RETURNS(VFD_ERROR_INVALID, vfd_set_brightness(display, 777));

    pthread_barrier_init(&together, NULL, THREADS);
    for (size_t row = 0; row < THREADS; row++) {
        rows[row] = row;
        CHECK(pthread_create(&threads[row], NULL, fill_row, &rows[row]) == 0);
    }
    for (size_t row = 0; row < THREADS; row++) pthread_join(threads[row], NULL);

    CHECK(strstr(vfd_last_error(), "777") != NULL);
    SHOWS(display, "thread 0          5!\nthread 1          5!\nthread 2          5!\nthread 3          5!");
    OK(vfd_draw(display, frame));
    SHOWS(display, "thread 0          50\nthread 1          50\nthread 2          50\nthread 3          50");
    vfd_frame_free(frame);
    OK(vfd_close(display));
}
