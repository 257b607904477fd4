"""Processor load and disk use as bars, until Ctrl-C. VFD_MODEL and VFD_ADAPTER name the display."""

import contextlib
import os
import shutil
import time

import vfd


def measure() -> dict[str, float]:
    disk = shutil.disk_usage("/")
    return {"Load": os.getloadavg()[0] / (os.cpu_count() or 1), "Disk": disk.used / disk.total}


display = vfd.open(os.getenv("VFD_MODEL", "M202SD22AA"), os.getenv("VFD_ADAPTER", "sim"))
with display, contextlib.suppress(KeyboardInterrupt):
    while True:
        frame = display.frame()
        for row, (name, fraction) in zip(range(frame.rows), measure().items()):
            frame.text(row, f"{name}\t{fraction:.0%}")
            if frame.columns > 10:
                frame.bar(row, fraction, column=5, width=frame.columns - 10)
        display.draw(frame)  # sends only the cells that changed

        if display.simulator:
            print(display.simulator.glass(), end="\n\n", flush=True)
        time.sleep(1)
