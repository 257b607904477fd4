/* Lists the USB adapters, and then shows a text on what the environment names. */
#include "check.h"

int main(void) {
    vfd_adapter_list *list;
    vfd_display *display = NULL;
    vfd_glass *glass;
    vfd_status status;
    size_t count;
    char text[1024];
    OK(vfd_adapters(&list));
    OK(vfd_adapters_count(list, &count));
    for (size_t index = 0; index < count; index++) {
        OK(vfd_adapters_text(list, index, VFD_ADAPTER_TEXT_KIND, text, sizeof text, NULL));
        if (strcmp(text, "serial") == 0) continue;
        for (int field = VFD_ADAPTER_TEXT_ADAPTER; field <= VFD_ADAPTER_TEXT_PROBLEM; field++) {
            OK(vfd_adapters_text(list, index, field, text, sizeof text, NULL));
            printf("%s|", field == VFD_ADAPTER_TEXT_PROBLEM && text[0] ? "problem" : text);
        }
        OK(vfd_adapters_problem(list, index, &status));
        printf("%d\n", status);
    }
    vfd_adapters_free(list);

    status = vfd_open(NULL, NULL, NULL, &display);
    if (status != VFD_OK) {
        fputs(vfd_last_error(), stderr);
        return status;
    }
    OK(vfd_show(display, "Over USB"));
    RETURNS(VFD_ERROR_UNSUPPORTED, vfd_simulator_glass(display, &glass));
    OK(vfd_close(display));
}
