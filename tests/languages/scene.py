"""The scene of test_same_dots.py, from Python. It prints the brightness, and then each cell's dots."""

import vfd

with vfd.open() as display:
    display.define_glyph("~", ["#....", "##...", "#.#..", "#..#.", "#...#", ".####", "...#."])

    frame = display.frame()
    frame.text(0, "~Café Ж\t3,50 €")
    frame.bar(1, 0.45, width=10)
    frame.marquee(1, "Fresh bread every day", 1.5, 4, column=11)
    frame.big_digits(2, "4:2", column=2, width=12, align="center")
    display.draw(frame)
    display.write_at(3, 17, "ｱ°")
    display.brightness = 50

    glass = display.simulator.glass()
    print(glass.brightness)
    for row in range(frame.rows):
        for column in range(frame.columns):
            print(bytes(glass.dots(row, column)).hex())
