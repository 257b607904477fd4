"""The package on virtual adapters behind the real libusb."""

import sys

import pytest
import virtual_usb
from package import environment
from virtual_usb import Adapter, module

pytestmark = pytest.mark.usefixtures("usb_tools")

WIRES = {"rs": "C0", "e": "C1", "db4": "D4", "db5": "D5", "db6": "D6", "db7": "D7"}


def script(source, **adapter):
    on_usb = Adapter("ft232h", module(20, 2), WIRES, **adapter)
    command = [
        "env",
        f"PYTHONPATH={environment()['PYTHONPATH']}",
        sys.executable,
        "-c",
        f"import vfd\n{source}",
    ]
    result = virtual_usb.run(command, on_usb)
    assert result.returncode == 0, result.stderr
    return result


def test_a_listed_adapter_opens():
    source = """
found = vfd.adapters()[0]
print(found)
vfd.open("M202SD22AA", found.adapter).show("Hello")
"""
    result = script(source, serial="FT1")
    listed = "adapter='ft232h:FT1', kind='ft232h', port='1-1', serial='FT1', model=None, problem=None"
    assert result.stdout == f"vfd.AttachedAdapter({listed})\n"
    assert result.report.rows[0].rstrip() == "Hello"


def test_no_permission():
    source = """
print(isinstance(vfd.adapters()[0].problem, vfd.PermissionError))
try:
    vfd.open("M202SD22AA", "ft232h")
except PermissionError as error:
    print(error)
"""
    listed, message = script(source, permitted=False).stdout.split("\n", 1)
    assert listed == "True"
    assert "udev" in message
