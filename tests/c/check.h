/* What the C tests share. A failed check prints its place and ends the program. */
#ifndef CHECK_H
#define CHECK_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <vfd.h>

#define CHECK(condition) check((condition), #condition, vfd_last_error(), __FILE__, __LINE__)
#define OK(call) RETURNS(VFD_OK, call)
#define RETURNS(status, call) check_status((status), (call), #call, __FILE__, __LINE__)
#define SAME(text, expected) check_same((text), (expected), __FILE__, __LINE__)
#define SHOWS(display, expected) SAME(rows_of(display), expected)

/* A module that can be read and reset, and segment glass with an icon. */
#define READABLE "pins = 'rs=C0,e=C1,rw=C2,reset=C3,db4=D4,db5=D5,db6=D6,db7=D7'"
#define SEGMENT_PANEL                                                    \
    "[panel]\ndigits = 7\nstart_pin = 17\n"                              \
    "segments = ['a', 'b', 'c', 'd', 'e', 'f', 'g', '-']\n"              \
    "[panel.icons]\nplay = { digit = 0, segment = 7 }\nstop = { digit = 1, segment = 7 }\n"

static inline void check(bool holds, const char *what, const char *detail, const char *file, int line) {
    if (holds) return;
    fprintf(stderr, "%s:%d: %s\n%s\n", file, line, what, detail);
    exit(1);
}

static inline void check_status(vfd_status wanted, vfd_status got, const char *call, const char *file,
                                int line) {
    if (got != wanted) fprintf(stderr, "status %d, not %d\n", got, wanted);
    check(got == wanted, call, vfd_last_error(), file, line);
}

static inline void check_same(const char *text, const char *expected, const char *file, int line) {
    check(strcmp(text, expected) == 0, "the text differs; it is:", text, file, line);
}

static inline vfd_display *simulated(const char *model, const char *settings) {
    vfd_display *display = NULL;
    OK(vfd_open(model, "sim", settings, &display));
    return display;
}

static inline vfd_glass *glass_of(vfd_display *display) {
    vfd_glass *glass = NULL;
    OK(vfd_simulator_glass(display, &glass));
    return glass;
}

/* Valid until the next call. */
static inline const char *rows_of(vfd_display *display) {
    static char rows[512];
    vfd_glass *glass = glass_of(display);
    OK(vfd_glass_rows(glass, rows, sizeof rows, NULL));
    vfd_glass_free(glass);
    return rows;
}

#endif
