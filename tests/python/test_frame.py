"""Each widget gets its arguments."""

import copy

import pytest
from package import rows, vfd


@pytest.fixture
def display():
    return vfd.open("hd44780-16x2", "sim")


@pytest.mark.parametrize(
    ("draw", "expected"),
    [
        (lambda f: f.show("a\nb"), ["a", "b"]),
        (lambda f: (f.show("a"), f.clear()), ["", ""]),
        (lambda f: (f.write_at(1, 2, "a"), f.write("b")), ["", "  ab"]),
        (lambda f: f.text(1, "ab"), ["", "ab"]),
        (lambda f: f.text(0, "ab", align="center"), ["       ab", ""]),
        (lambda f: f.text(0, "ab", column=2, width=4, align="right"), ["    ab", ""]),
        (lambda f: f.wrap(0, "the quick brown fox", align="right"), [" the quick brown", " " * 13 + "fox"]),
        (lambda f: f.marquee(1, "abcdefghij", 1.5, 2, column=1, width=4), ["", " defg"]),
        (lambda f: [f.log(line) for line in "abc"], ["b", "c"]),
        (lambda f: f.codes(1, 2, b"\x41\x42"), ["", "  AB"]),
    ],
)
def test_text_widgets(display, draw, expected):
    frame = display.frame()
    draw(frame)
    assert display.draw(frame).exact
    assert rows(display) == expected


def test_bar(display):
    frame = display.frame()
    frame.bar(1, 0.35, column=2, width=4)  # 7 of 20 columns of dots
    display.draw(frame)
    glass = display.simulator.glass()
    assert [glass.dots(1, column)[3] for column in range(1, 5)] == [0, 0b11111, 0b11000, 0]


def test_big_digits(display):
    frame = display.frame()
    frame.big_digits(0, "8", column=2, width=6, align="right")
    display.draw(frame)
    glass = display.simulator.glass()
    for row in range(2):
        assert [column for column in range(16) if any(glass.dots(row, column))] == [5, 6, 7]


def test_a_copy_is_independent(display):
    frame = display.frame()
    frame.show("a")
    copy.copy(frame).show("b")
    display.draw(frame)
    assert rows(display) == ["a", ""]
    assert (frame.columns, frame.rows, repr(frame)) == (16, 2, "<vfd.Frame 16x2>")
