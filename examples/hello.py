"""Shows two rows. VFD_MODEL and VFD_ADAPTER name the display."""

import os

import vfd

with vfd.open(os.getenv("VFD_MODEL", "M202SD22AA"), os.getenv("VFD_ADAPTER", "sim")) as display:
    display.show("Hello, world!\nCafé crème\t3,50 €")

    if display.simulator:
        print(display.simulator.glass())
