"""Draws frames with Adafruit's CharLCD library over Blinka. Usage: charlcd_blinka.py [FRAMES]"""

import os

from frames import COLUMNS, ROWS, time_frames


def main() -> None:
    # Blinka chooses its board while it is imported.
    os.environ["BLINKA_FT232H"] = "1"
    import board
    from adafruit_character_lcd.character_lcd import Character_LCD_Mono
    from digitalio import DigitalInOut

    pins = [DigitalInOut(getattr(board, name)) for name in ("C0", "C1", "D4", "D5", "D6", "D7")]
    lcd = Character_LCD_Mono(*pins, COLUMNS, ROWS)

    def draw(rows: list[str]) -> None:
        lcd.message = "\n".join(rows)

    time_frames(draw)


if __name__ == "__main__":
    main()
