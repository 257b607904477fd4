"""A till: each item above the running total. VFD_MODEL and VFD_ADAPTER name the display."""

import os
import time
from decimal import Decimal

import vfd

BASKET = [
    ("Café crème", Decimal("3.50")),
    ("Pain au chocolat aux amandes", Decimal("2.20")),
    ("Jus d'orange", Decimal("4.00")),
]
HEART = [".....", ".#.#.", "#####", "#####", ".###.", "..#..", "....."]


def show(display: vfd.Display, text: str) -> None:
    display.show(text)
    if display.simulator:
        print(display.simulator.glass(), end="\n\n")
    else:
        time.sleep(1.5)


with vfd.open(os.getenv("VFD_MODEL", "M202SD22AA"), os.getenv("VFD_ADAPTER", "sim")) as display:
    if display.capabilities.glyph_slots:
        display.define_glyph("♥", HEART)

    total = Decimal()
    for name, price in BASKET:
        total += price
        # The tab right-aligns the price. A long name is shortened, and the price stays whole.
        show(display, f"{name}\t{price}\nTotal\t{total} €")
    show(display, f"Paid\t{total} €\nThank you ♥")
