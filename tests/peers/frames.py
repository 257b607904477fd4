"""The job that every peer does: full 20x4 frames in which every character changes.

The module is on a 4-bit M68 bus, with RS on C0, E on C1, DB4 to DB7 on D4 to D7, and R/W grounded.
"""

import sys
import time
from collections.abc import Callable
from string import ascii_letters

COLUMNS, ROWS = 20, 4


def frame(number: int) -> list[str]:
    text = "".join(ascii_letters[(number + cell) % len(ascii_letters)] for cell in range(COLUMNS * ROWS))
    return [text[row * COLUMNS : (row + 1) * COLUMNS] for row in range(ROWS)]


def time_frames(draw: Callable[[list[str]], None]) -> None:
    """Draws as many frames as the first argument says, and prints the seconds that each took, one a line."""
    for number in range(int(sys.argv[1]) if len(sys.argv) > 1 else 1):
        rows = frame(number)
        start = time.perf_counter()
        draw(rows)
        print(f"{time.perf_counter() - start:.6f}", flush=True)
