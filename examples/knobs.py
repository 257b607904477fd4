"""Two potentiometers on an M35500, until Ctrl-C: AN0 is a volume and AN1 the brightness.

VFD_ADAPTER names the adapter, and VFD_CONFIG a file that describes the glass.
"""

import contextlib
import os
import time

import vfd

display = vfd.open("M35500", os.getenv("VFD_ADAPTER", "sim"))
with display, contextlib.suppress(KeyboardInterrupt):
    if display.simulator:
        display.simulator.set_analog_inputs([191, 128, 0, 0, 0, 0])

    while True:
        volume, brightness = (round(100 * reading / 255) for reading in display.read_adc()[:2])
        with display.batch():
            display.show(f"VOL\t{volume}")
            display.brightness = max(brightness, 1)  # 0 would be dark

        if display.simulator:
            print(display.simulator.glass(), flush=True)
        time.sleep(0.1)
