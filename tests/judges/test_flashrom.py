"""flashrom takes the virtual CH341 for its programmer."""

from conftest import need
from sigrok import decode
from virtual_usb import Adapter, m66004, run

READ_IDENTIFICATION = 0x9F


def test_the_flash_id_command_appears_on_the_pins(usb_tools):
    need("sigrok-cli", "sigrok-cli")
    command = [need("flashrom", "flashrom"), "-p", "ch341a_spi", "-c", "W25Q64.W", "-V"]
    done = run(command, Adapter("ch341", m66004(), {"cs": "D0", "sck": "D3", "mosi": "D5"}, record=True))
    # No flash chip answers, so it reads the pull-up.
    assert "id1 0xff, id2 0xffff" in done.stdout, done.stdout + done.stderr
    sent = decode(done.report.vcd, "spi:clk=sck:mosi=mosi:cs=cs", "mosi-data")
    assert sent == [READ_IDENTIFICATION, 0xFF, 0xFF, 0xFF]
    assert [byte for _, byte in done.report.latched] == sent
