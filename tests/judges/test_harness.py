"""The mock USB bus behaves as Linux does, as far as pyusb and the system's libusb can tell."""

import sys

import pytest
from virtual_usb import Adapter, Usb, m66004, run

pytestmark = pytest.mark.usefixtures("usb_tools")

OPEN = """
import sys, usb.core, usb.util
device = usb.core.find(idVendor=0x1A86)
def attempt(action):
    try:
        action()
        print("ok", flush=True)
    except usb.core.USBError as error:
        print(error.strerror, flush=True)
def fence():
    device.write(0x02, b"\\xab\\x00\\x20", 200)
    assert list(device.read(0x82, 32, 200)) == [0xFF]
"""
FENCE_FOR_EACH_LINE = OPEN + "for _ in sys.stdin: attempt(fence)"


def ch341(**options):
    return Adapter("ch341", m66004(), {"cs": "D0"}, **options)


def python(text):
    return [sys.executable, "-c", text]


def fence(process):
    process.stdin.write("\n")
    process.stdin.flush()
    return process.stdout.readline().strip()


def test_adapters_have_their_ids_ports_and_serials():
    listing = """
import usb.core
for d in usb.core.find(find_all=True, bDeviceClass=0):
    print(f"{d.idVendor:04x}:{d.idProduct:04x}", d.bus, *d.port_numbers, d.serial_number)
"""
    first = Adapter("ft232h", m66004(), {}, serial="FT1", port="2-1.4")
    done = run(python(listing), first, ch341(ids="1a86:5523"), ch341(plugged=False))
    assert sorted(done.stdout.splitlines()) == ["0403:6014 2 1 4 FT1", "1a86:5523 1 2 None"], done.stderr


@pytest.mark.parametrize(
    ("options", "outcome"),
    [
        ({}, "ok"),
        ({"permitted": False}, "Access denied"),
        ({"claimed": True}, "Resource busy"),
        ({"driver": "spi-ch341"}, "Resource busy"),
    ],
)
def test_access(options, outcome):
    done = run(python(OPEN + "attempt(fence)"), ch341(**options))
    assert done.stdout.startswith(outcome), done.stderr
    assert done.report.bulk_writes == (outcome == "ok")


def test_a_kernel_driver_is_detached_and_attached():
    steps = "device.detach_kernel_driver(0); fence(); usb.util.release_interface(device, 0)"
    done = run(python(f"{OPEN}{steps}; device.attach_kernel_driver(0)"), ch341(driver="spi-ch341"))
    assert done.returncode == 0, done.stderr
    assert (done.report.driver_events, done.report.driver) == (["detach", "attach"], "spi-ch341")


def test_a_process_holds_the_interface_until_it_dies():
    with Usb(ch341()) as usb:
        first = usb.start(python(FENCE_FOR_EACH_LINE))
        assert fence(first) == "ok"
        second = usb.start(python(FENCE_FOR_EACH_LINE))
        assert fence(second) == "Resource busy"
        first.kill()
        usb.wait_for(lambda report: report.driver is None)
        assert fence(second) == "ok"


def test_stall_unplug_and_plug():
    with Usb(ch341()) as usb:
        process = usb.start(python(FENCE_FOR_EACH_LINE))
        assert fence(process) == "ok"
        usb.inject("stall")
        assert fence(process) == "Operation timed out"
        usb.unplug()
        assert fence(process).startswith("No such device")
        assert usb.run(python(OPEN + "print(device)")).stdout == "None\n"
        usb.plug()
        assert fence(process).startswith("No such device")
        assert usb.run(python(OPEN + "attempt(fence)")).stdout == "ok\n"
