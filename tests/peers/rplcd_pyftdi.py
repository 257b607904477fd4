"""Draws frames with RPLCD over pyftdi. Usage: rplcd_pyftdi.py [FRAMES]"""

import sys
from types import SimpleNamespace
from typing import Any

from frames import COLUMNS, ROWS, time_frames
from pyftdi.gpio import GpioMpsseController

RS, E, DATA = 8, 9, [4, 5, 6, 7]


class Gpio:
    """The part of RPi.GPIO that RPLCD uses, with one USB write for each call that changes a pin."""

    BCM, BOARD, OUT = range(3)

    def __init__(self) -> None:
        self.levels = 0
        self.port = GpioMpsseController()
        outputs = sum(1 << pin for pin in (RS, E, *DATA))
        self.port.configure("ftdi://ftdi:232h/1", direction=outputs, frequency=6e6, initial=0)

    def setmode(self, mode: int) -> None:
        """The pins have only one numbering."""

    def setup(self, pin: int, direction: int) -> None:
        """The pins are outputs from the start."""

    def output(self, pin: int, level: int) -> None:
        levels = self.levels & ~(1 << pin) | level << pin
        if levels != self.levels:
            self.levels = levels
            self.port.write(levels)


def main() -> None:
    gpio = Gpio()
    stand_ins: dict[str, Any] = {"RPi": SimpleNamespace(GPIO=gpio), "RPi.GPIO": gpio}
    sys.modules.update(stand_ins)
    from RPLCD.gpio import CharLCD

    lcd = CharLCD(numbering_mode=gpio.BCM, pin_rs=RS, pin_e=E, pins_data=DATA, cols=COLUMNS, rows=ROWS)

    def draw(rows: list[str]) -> None:
        for number, row in enumerate(rows):
            lcd.cursor_pos = (number, 0)
            lcd.write_string(row)

    time_frames(draw)
    gpio.port.close(freeze=True)


if __name__ == "__main__":
    main()
