/* The scene of test_same_dots.py, from C. It prints the brightness, and then each cell's dots. */

#include <stdio.h>
#include <stdlib.h>
#include <vfd.h>

static void check(vfd_status status) {
    if (status != VFD_OK) {
        fprintf(stderr, "%s\n", vfd_last_error());
        exit(1);
    }
}

int main(void) {
    vfd_display *display;
    check(vfd_open(getenv("VFD_MODEL"), getenv("VFD_ADAPTER"), NULL, &display));
    check(vfd_define_glyph(display, "~", "#....\n##...\n#.#..\n#..#.\n#...#\n.####\n...#."));

    vfd_frame *frame;
    size_t columns, rows;
    check(vfd_frame_new(display, &frame));
    check(vfd_frame_size(frame, &columns, &rows));
    check(vfd_frame_text(frame, 0, 0, columns, "~Café Ж\t3,50 €", VFD_ALIGN_LEFT));
    check(vfd_frame_bar(frame, 1, 0, 10, 0.45));
    check(vfd_frame_marquee(frame, 1, 11, columns - 11, "Fresh bread every day", 1.5, 4));
    check(vfd_frame_big_digits(frame, 2, 2, 12, "4:2", VFD_ALIGN_CENTER));
    check(vfd_draw(display, frame));
    check(vfd_write_at(display, 3, 17, "ｱ°"));
    check(vfd_set_brightness(display, 50));

    vfd_glass *glass;
    int brightness;
    check(vfd_simulator_glass(display, &glass));
    check(vfd_glass_brightness(glass, &brightness));
    printf("%d\n", brightness);
    for (size_t cell = 0; cell < rows * columns; cell++) {
        uint8_t dots[8];
        check(vfd_glass_dots(glass, cell / columns, cell % columns, dots));
        for (size_t row = 0; row < sizeof dots; row++) printf("%02x", dots[row]);
        printf("\n");
    }

    vfd_glass_free(glass);
    vfd_frame_free(frame);
    check(vfd_close(display));
    return 0;
}
