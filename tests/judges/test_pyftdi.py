"""pyftdi drives the virtual FT232H in each of its modes."""

import sys

import pytest
from conftest import need
from sigrok import decode
from virtual_usb import Adapter, m35500, m66004, run

pytestmark = pytest.mark.usefixtures("usb_tools")

SPI = {"sck": "D0", "mosi": "D1", "miso": "D2", "cs": "D3"}
URL = "ftdi://ftdi:232h:FT4711/1"


def script(text, device):
    adapter = Adapter("ft232h", device, SPI, serial="FT4711", record=True)
    done = run([sys.executable, "-c", f"URL = {URL!r}\n{text}"], adapter)
    assert done.returncode == 0, done.stderr
    return done


def test_spi_writes_reach_an_m66004_and_sigrok():
    need("sigrok-cli", "sigrok-cli")
    sent = b"\x07\x0f\xf5\xe0pyftdi was here!\xf1"
    report = script(
        f"""
from pyftdi.spi import SpiController
spi = SpiController()
spi.configure(URL)
spi.get_port(0, freq=20e3, mode=0).write({sent!r})
""",
        m66004(),
    ).report
    assert report.rows == ["pyftdi was here!"]
    assert bytes(decode(report.vcd, "spi:clk=sck:mosi=mosi:cs=cs", "mosi-data")) == sent


def test_the_clock_runs_at_the_rate_that_pyftdi_asked_for():
    report = script(
        """
from pyftdi.spi import SpiController
spi = SpiController()
spi.configure(URL)
spi.get_port(0, freq=100e3, mode=0).write(bytes(1000))
""",
        m66004(),
    ).report
    assert report.wire_time == pytest.approx(8000 / 100e3, rel=0.01)


def test_duplex_spi_reads_an_m35500():
    done = script(
        """
from pyftdi.spi import SpiController
spi = SpiController()
spi.configure(URL)
reply = spi.get_port(0, freq=20e3, mode=0).exchange(b"\\x07" + bytes(14), duplex=True)
print(*(int(f"{byte:08b}"[::-1], 2) for byte in reply[2:8]))
""",
        m35500(17, 7, "abcdefg"),
    )
    assert done.stdout.split() == ["17", "44", "83", "134", "180", "233"]


def test_synchronous_bit_bang_returns_each_byte_one_late():
    done = script(
        """
from pyftdi.gpio import GpioSyncController
gpio = GpioSyncController()
gpio.configure(URL, direction=0xF0, frequency=100e3)
print(gpio.exchange(bytes([0x10, 0x20, 0xC0] * 100))[1:].hex())
""",
        m66004(),
    )
    assert done.stdout.strip() == ("1f2fcf" * 100)[:-2]
    assert done.report.wire_time == pytest.approx(300 / 100e3, rel=0.02)


def test_asynchronous_bit_bang_holds_its_last_byte():
    done = script(
        """
from pyftdi.gpio import GpioAsyncController
gpio = GpioAsyncController()
gpio.configure(URL, direction=0xF0, frequency=100e3)
gpio.write([0x10, 0xA0])
print(gpio.read(peek=True))
""",
        m66004(),
    )
    assert int(done.stdout) == 0xAF
