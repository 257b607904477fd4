"""Bad input and failures become the right exceptions."""

import itertools
import math
import pickle

import pytest
from package import rows, vfd

HUGE = 10**400


@pytest.fixture
def display():
    return vfd.open("M202SD22AA", "sim")


@pytest.mark.parametrize(
    "call",
    [
        lambda d: d.show(None),
        lambda d: d.show(b"text"),
        lambda d: d.write_at(0.0, 0, "a"),
        lambda d: d.draw("frame"),
        lambda d: d.define_glyph("a", "#####"),
        lambda d: d.define_glyph("a", ["#", 1]),
        lambda d: d.send_bytes(0x80, "text"),
        lambda d: d.frame().bar(0, "half"),
        lambda d: setattr(d, "brightness", "50"),
        lambda d: setattr(d, "on", "off"),
        lambda d: vfd.open(b"M66004", "sim"),
        lambda d: vfd.open("M66004", "sim", pin="cs=C0"),
        lambda d: vfd.open("M66004", "sim", pins={"cs": None}),
        lambda d: vfd.open("M66004", "sim", panel="digits=9"),
    ],
)
def test_wrong_types(display, call):
    with pytest.raises(TypeError):
        call(display)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda d: d.show("\ud800"), "surrogate"),
        (lambda d: d.show("x" * (2**20 + 1)), "1 MiB"),
        (lambda d: d.write_at(-1, 0, "a"), "row is -1"),
        (lambda d: d.write_at(2, 0, "a"), "row is 2"),
        (lambda d: d.write_at(0, HUGE, "a"), "out of range"),
        (lambda d: d.set_cursor(0, 0, "beam"), "choose from: underline"),
        (lambda d: d.define_glyph("ab", [1]), "one character, not 2"),
        (lambda d: d.define_glyph("a", [32]), "is 32"),
        (lambda d: d.define_glyph("a", [256]), "is 256"),
        (lambda d: d.define_glyph("a", []), "rows is 0"),
        (lambda d: d.define_glyph("a", itertools.repeat(0)), "more than"),
        (lambda d: d.send_bytes(256), "command is 256"),
        (lambda d: d.set_ports(-1), "ports is -1"),
        (lambda d: d.set_segments(0, 2**32), "32 bits"),
        (lambda d: d.read_ddram(0, -1), "bytes is -1"),
        (lambda d: d.draw(vfd.open("M66004", "sim").frame()), "another size"),
        (lambda d: d.batch().__exit__(None, None, None), "not open"),
        (lambda d: setattr(d, "brightness", 101), "0 to 100"),
        (lambda d: setattr(d, "brightness", -1), "0 to 100"),
        (lambda d: d.frame().text(0, "a", width=0), "width"),
        (lambda d: d.frame().text(0, "a", column=2**63 - 1, width=2**63 - 1), "column"),
        (lambda d: d.frame().text(0, "a", align="middle"), "left, center, right"),
        (lambda d: d.frame().bar(0, math.nan), "not a number"),
        (lambda d: d.frame().bar(0, HUGE), "out of range"),
        (lambda d: d.frame().marquee(0, "a", -1, 1), "elapsed"),
        (lambda d: d.frame().marquee(0, "a", math.inf, 1), "elapsed"),
        (lambda d: d.frame().codes(0, 0, range(10**12)), "more than"),
        (lambda d: d.simulator.set_analog_inputs([1, 2]), "6 inputs"),
        (lambda d: d.simulator.inject("fire"), "unplug"),
        (lambda d: d.simulator.inject("stuck_line"), "one signal"),
        (lambda d: d.simulator.inject("stuck_line", "db9"), "unknown signal"),
        (lambda d: vfd.open(), "model"),
        (lambda d: vfd.open("M202SD22AA"), "adapter"),
        (lambda d: vfd.open("M220SD22AA", "sim"), 'did you mean "M202SD22AA"'),
        (lambda d: vfd.open("\udc80", "sim"), "surrogate"),
        (lambda d: vfd.open("M66004", "sim", brightness=HUGE), "out of range"),
        (lambda d: vfd.open("M66004", "sim", refresh_interval=math.nan), "refresh_interval"),
        (lambda d: vfd.open("M66004", "sim", panel={"digit": 9}), 'did you mean "digits"'),
        (lambda d: vfd.open("M66004", "sim", config="missing.toml"), "missing.toml"),
        (lambda d: vfd.open("M66004", "sim", config="\ud800"), "surrogate"),
    ],
)
def test_wrong_values(display, call, message):
    display.show("Kept")
    with pytest.raises(vfd.InvalidError, match=message) as raised:
        call(display)
    assert isinstance(raised.value, ValueError)
    assert rows(display) == ["Kept", ""]


@pytest.mark.parametrize(
    "call",
    [lambda d: d.show("a"), lambda d: d.brightness, lambda d: d.__enter__(), lambda d: d.batch().__enter__()],
)
def test_closed(display, call):
    display.close()
    with pytest.raises(vfd.Error, match="closed"):
        call(display)


def test_unsupported(display):
    with pytest.raises(NotImplementedError, match="M35500") as raised:
        display.read_adc()
    assert type(raised.value) is vfd.UnsupportedError


def test_not_found(tmp_path):
    with pytest.raises(FileNotFoundError, match="no-port") as raised:
        vfd.open("escpos", f"serial:{tmp_path}/no-port")
    assert type(raised.value) is vfd.NotFoundError


@pytest.mark.parametrize(
    ("fault", "own", "built_in"),
    [("unplug", vfd.DisconnectedError, ConnectionError), ("stall", vfd.TimeoutError, TimeoutError)],
)
def test_a_broken_link_recovers(display, fault, own, built_in):
    display.simulator.inject(fault)
    with pytest.raises(built_in) as raised:
        display.show("Again")
    copy = pickle.loads(pickle.dumps(raised.value))
    assert (type(copy), str(copy)) == (own, str(raised.value))
    display.simulator.repair()
    display.keep_alive()
    assert rows(display) == ["Again", ""]
