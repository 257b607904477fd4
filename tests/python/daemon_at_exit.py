"""Exits while daemon threads are inside calls. Python before 3.14 ends those by unwinding their stacks."""

import threading
import time

import vfd

display = vfd.open("M202SD22AA", "sim")


def refresh_for_ever() -> None:
    while True:
        display.refresh()


for _ in range(8):
    threading.Thread(target=refresh_for_ever, daemon=True).start()
time.sleep(0.1)
