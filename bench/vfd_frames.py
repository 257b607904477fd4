"""Draws the peers' frames with our Python package. Usage: vfd_frames.py [FRAMES]"""

import vfd
from frames import time_frames


def main() -> None:
    with vfd.open("M204SD08AA", "ft232h") as display:

        def draw(rows: list[str]) -> None:
            display.show("\n".join(rows))

        time_frames(draw)


if __name__ == "__main__":
    main()
