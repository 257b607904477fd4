"""Measures whole programs, with the virtual FT232H behind their own libusb."""

import re
import statistics
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from frames import COLUMNS, ROWS, frame
from virtual_usb import Adapter, Report, Usb, module, run

# The default wiring, which the peers use too.
WIRES = {"rs": "C0", "e": "C1", "db4": "D4", "db5": "D5", "db6": "D6", "db7": "D7"}
ADAPTER = Adapter("ft232h", module(COLUMNS, ROWS), WIRES)
SETTINGS = ["--model", "M204SD08AA", "--adapter", "ft232h"]

SHOW_RUNS = 11
# Long enough for two refreshes at the default interval.
IDLE_SECONDS = 11
SAMPLE_SECONDS = 0.1


def require(condition: object, problem: object) -> None:
    """A figure counts only if the job was done."""
    if not condition:
        raise RuntimeError(problem)


def show_seconds(vfd: Path) -> float:
    """The median time of `vfd show`, from start to exit."""
    times = []
    with Usb(ADAPTER) as usb:
        for number in range(SHOW_RUNS):
            start = time.perf_counter()
            done = usb.run([vfd, *SETTINGS, "show", *frame(number)])
            times.append(time.perf_counter() - start)
            report = usb.report()
            require(done.returncode == 0, done.stderr)
            require(report.rows == frame(number) and not report.broken_rules, report)
    return statistics.median(times)


@dataclass
class Idle:
    resident_bytes: int
    refreshes: int
    samples: int
    samples_awake: int


def status_number(task: Path, name: str) -> int:
    """The sum of the fields of a /proc status file whose names end with `name`."""
    return sum(map(int, re.findall(rf"{name}:\s*(\d+)", (task / "status").read_text())))


def activity(process: Path) -> list[tuple[int, list[str]]]:
    """Each thread's context switches and CPU time. It stays the same only while all threads sleep."""
    return [
        (status_number(task, "ctxt_switches"), (task / "stat").read_text().rpartition(")")[2].split()[11:13])
        for task in sorted((process / "task").iterdir())
    ]


def idle_server(vfd: Path) -> Idle:
    """Watches `vfd serve` after a client has written one text."""
    with Usb(ADAPTER) as usb, tempfile.TemporaryDirectory() as folder:
        port = Path(folder, "pole")
        server = usb.start([vfd, *SETTINGS, "serve", f"pty:{port}"])
        usb.wait_for(lambda _: port.exists() or server.poll() is not None)
        require(server.poll() is None, "vfd serve ended at once")
        port.write_bytes(b"\x0cTOTAL 12.50")
        usb.wait_for(lambda report: "TOTAL 12.50" in "".join(report.rows))
        time.sleep(1)

        process = Path("/proc", str(server.pid))
        writes, states = usb.report().bulk_writes, [activity(process)]
        end = time.monotonic() + IDLE_SECONDS
        while time.monotonic() < end:
            time.sleep(SAMPLE_SECONDS)
            states.append(activity(process))
        return Idle(
            resident_bytes=1024 * status_number(process, "VmRSS"),
            refreshes=usb.report().bulk_writes - writes,
            samples=len(states) - 1,
            samples_awake=sum(before != after for before, after in zip(states, states[1:])),
        )


@dataclass
class Library:
    transfers: float
    seconds: float
    broke_a_rule: bool


def transfers(report: Report) -> int:
    return report.bulk_writes + report.bulk_reads + report.control_transfers


def library(script: Path, frames: int) -> Library:
    """The cost of one frame. A run without frames tells what opening and closing take."""
    empty, full = (run([sys.executable, script, str(count)], ADAPTER, timeout=600) for count in (0, frames))
    require(empty.returncode == full.returncode == 0, empty.stderr + full.stderr)
    require(full.report.rows == frame(frames - 1), full.report.rows)
    return Library(
        transfers=(transfers(full.report) - transfers(empty.report)) / frames,
        seconds=statistics.median(map(float, full.stdout.split())),
        broke_a_rule=bool(full.report.broken_rules),
    )
