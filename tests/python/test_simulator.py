"""What users' own tests can see and do."""

import pytest
from package import rows, vfd


@pytest.fixture
def display():
    display = vfd.open("M202SD22AA", "sim", refresh_interval=0)
    display.clear()
    return display


def test_glass_is_a_snapshot(display):
    display.show("A\nB")
    glass = display.simulator.glass()
    assert glass == display.simulator.glass()
    display.clear()
    assert glass != display.simulator.glass()
    assert str(glass) == f"{'A':20}\n{'B':20}"
    assert (glass.dots(2, 0), glass.segments(0)) == (None, None)
    assert "\x1b[" in glass.to_ansi(200)


def test_jupyter_gets_the_picture(display):
    blank = display._repr_png_()
    display.show("A")
    glass = display.simulator.glass()
    assert glass.to_png().startswith(b"\x89PNG\r\n\x1a\n")
    assert (
        display._repr_png_()
        == display.simulator._repr_png_()
        == glass._repr_png_()
        == glass.to_png()
        != blank
    )


def test_recording(display):
    display.simulator.record_pins()
    before = display.simulator.vcd()
    display.show("A")
    assert "$enddefinitions" in before
    assert display.simulator.vcd().count("\n#") > before.count("\n#")


def test_counters(display):
    before = display.simulator.counters()
    display.show("")
    assert display.simulator.counters() == before
    display.show("ABC")
    after = display.simulator.counters()
    assert (after.bulk_writes, after.control_transfers) == (before.bulk_writes + 1, before.control_transfers)
    assert after.bytes_written - before.bytes_written > after.controller_bytes - before.controller_bytes >= 3


@pytest.mark.parametrize(
    ("fault", "high", "expected"),
    [
        (("stuck_line", "db0"), False, "@"),
        (("stuck_line", "db1"), True, "C"),
        (("swapped_lines", "db0", "db1"), False, "B"),
    ],
)
def test_faults_on_lines(fault, high, expected):
    display = vfd.open("M202SD22AA", "sim", bus="m68-8", refresh_interval=0)
    display.clear()
    display.simulator.inject(*fault, high=high)
    display.send_bytes(0x83, b"A")  # neither address nor fault leaves the first row; A is 0x41
    assert rows(display)[0].strip() == expected


def test_a_later_fault(display):
    display.simulator.inject_after(2, "unplug")  # an update is a write and a read
    display.show("A")
    with pytest.raises(vfd.DisconnectedError):
        display.show("B")
