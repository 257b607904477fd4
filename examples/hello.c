/*
 * cc hello.c $(pkg-config --cflags --libs vfd) -o hello
 * ./hello [MODEL [ADAPTER]]
 */
#include <stdio.h>
#include <vfd.h>

/* A real display has no simulator to ask, and prints nothing. */
static void print_simulated_glass(vfd_display *display) {
    vfd_glass *glass;
    char rows[512];
    if (vfd_simulator_glass(display, &glass) != VFD_OK) return;
    if (vfd_glass_rows(glass, rows, sizeof rows, NULL) == VFD_OK) puts(rows);
    vfd_glass_free(glass);
}

int main(int argc, char **argv) {
    const char *model = argc > 1 ? argv[1] : "M202SD22AA";
    const char *adapter = argc > 2 ? argv[2] : "sim";
    vfd_display *display = NULL;
    vfd_status status = vfd_open(model, adapter, NULL, &display);
    if (status == VFD_OK) status = vfd_show(display, "Hello from C\nCafé crème\t3,50 €");

    if (status == VFD_OK) print_simulated_glass(display);
    else fprintf(stderr, "%s\n", vfd_last_error());
    vfd_close(display);
    return status != VFD_OK;
}
