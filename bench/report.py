"""Takes all measurements and prints them as Markdown. Start it with bench/run."""

import json
import os
import platform
import re
import subprocess
import sys
from collections.abc import Iterable, Iterator, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

import processes

HERE = Path(__file__).resolve().parent
PEERS = HERE.parent / "tests/peers"

# For 81 bytes, from Futaba CIG section 3.7: cycles of 1000 ns (M68) and 600 ns (i80). A serial byte is 16
# clocks of 500 ns, and 1100 ns for the setup, hold and pause of STB.
FLOOR_US = {"m68-4": 162.0, "m68-8": 81.0, "i80": 48.6, "serial": 737.1}
# Ten times the text may take ten times as long, and a little more once it outgrows a cache.
LINEAR = 12

# What vfd-bench prints.
Figures = dict[str, Any]
# The figure, what it must reach, what was measured, and whether that meets it.
Target = tuple[str, str, str, bool]


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print(f"\n### {title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(row)} |", flush=True)


def transfers(cost: Figures) -> int:
    return int(cost["writes"] + cost["replies"] + cost["controls"])


def against_floor(bus: str, wire_us: float) -> str:
    return f"{wire_us:,.0f} µs, {wire_us / FLOOR_US[bus]:.2f}×"


def traffic_targets(traffic: Figures) -> Iterator[Target]:
    frames = {bus: costs["frame"] for bus, costs in traffic["ft232h"].items()}
    writes, replies = (max(frame[name] for frame in frames.values()) for name in ("writes", "replies"))
    met = (writes, replies) == (1, 1) and max(map(transfers, frames.values())) == 2
    yield "USB per frame, FT232H, each bus", "1 write, 1 reply", f"{writes} write, {replies} reply", met
    for bus, frame in frames.items():
        wire_us, floor = frame["wire_us"], FLOOR_US[bus]
        name, limit = f"Wire time, FT232H, `{bus}` (modelled)", f"2.5× the floor of {floor:g} µs"
        yield name, limit, against_floor(bus, wire_us), wire_us <= 2.5 * floor
    wire_ms = traffic["ch341"]["m68-4"]["frame"]["wire_us"] / 1000
    yield "Wire time, CH341, `m68-4` (modelled)", "2 ms", f"{wire_ms:.2f} ms", wire_ms <= 2

    everywhere = [costs for buses in traffic.values() for costs in buses.values()]
    sent = max(costs["one_cell"]["controller_bytes"] for costs in everywhere)
    yield "One changed cell, each adapter and bus", "2 controller bytes", str(sent), sent <= 2
    count = max(transfers(costs["no_change"]) for costs in everywhere)
    yield "No change, each adapter and bus", "0 transfers", str(count), count == 0


def host_targets(host_time: Figures) -> Iterator[Target]:
    for text, figures in host_time.items():
        times = figures["frame_us"]
        measured = ", ".join(f"{time:.0f} µs (`{bus}`)" for bus, time in times.items())
        yield f"Host time per frame, {text} text", "50 µs", measured, max(times.values()) <= 50
    for text, figures in host_time.items():
        times = figures["tenfold_us"]
        ratios = [longer / shorter for shorter, longer in zip(times, times[1:])]
        measured = ", ".join(f"{ratio:.1f}×" for ratio in ratios)
        name = f"Host time at each tenfold length, 80 to 80,000 {text} characters"
        yield name, f"Linear: {LINEAR}×", measured, max(ratios) <= LINEAR


def command_targets(vfd: Path) -> Iterator[Target]:
    milliseconds = processes.show_seconds(vfd) * 1000
    yield "`vfd show`, from start to exit", "250 ms", f"{milliseconds:.0f} ms", milliseconds <= 250
    idle = processes.idle_server(vfd)
    megabytes = idle.resident_bytes / 1e6
    yield "Idle `vfd serve`, resident memory", "Under 10 MB", f"{megabytes:.1f} MB", megabytes < 10
    measured = f"Ran in {idle.samples_awake} of {idle.samples} samples, for {idle.refreshes} refreshes"
    # A refresh may straddle two samples.
    met = 0 < idle.samples_awake <= 2 * idle.refreshes
    yield "Idle `vfd serve`, wake-ups", "Asleep between refreshes", measured, met


def library_rows() -> Iterator[list[str]]:
    charlcd, blinka = version("adafruit-circuitpython-charlcd"), version("Adafruit-Blinka")
    for name, script, frames in [
        (f"vfd {version('vfd-sdk')}, from Python", HERE / "vfd_frames.py", 51),
        (f"RPLCD {version('RPLCD')} over pyftdi {version('pyftdi')}", PEERS / "rplcd_pyftdi.py", 3),
        (f"Adafruit CharLCD {charlcd} over Blinka {blinka}", PEERS / "charlcd_blinka.py", 3),
    ]:
        cost = processes.library(script, frames)
        rules = "Not guaranteed" if cost.broke_a_rule else "Kept"
        yield [name, f"{cost.transfers:,.0f}", f"{cost.seconds * 1000:,.1f} ms", rules]


def adapter_rows(traffic: Figures) -> Iterator[list[str]]:
    for adapter, buses in traffic.items():
        for bus, costs in buses.items():
            counts = (f"{costs['frame'][name]:,}" for name in ("writes", "replies", "usb_bytes"))
            yield [f"`{adapter}`", f"`{bus}`", *counts, against_floor(bus, costs["frame"]["wire_us"])]


def timed_command_rows(figures: Figures) -> Iterator[list[str]]:
    for bus, timed in figures["timed_commands"].items():
        driver = against_floor(bus, figures["traffic"]["ft232h"][bus]["frame"]["wire_us"])
        yield [f"`{bus}`", driver, against_floor(bus, timed["wire_us"]), str(timed["divisor"])]


def machine() -> str:
    named = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    processor = named[1] if named else platform.machine()
    rust = subprocess.check_output(["rustc", "--version"], text=True).split()[1]
    tools = f"Linux, Rust {rust}, Python {platform.python_version()}"
    return f"Measured on {processor}, {os.cpu_count()} cores, {tools}, at a load of {os.getloadavg()[0]:.1f}."


def main() -> int:
    built = Path(sys.argv[1])
    print(machine())
    figures = json.loads(subprocess.check_output([built / "vfd-bench"]))
    targets = [
        *traffic_targets(figures["traffic"]),
        *host_targets(figures["host_time"]),
        *command_targets(built / "vfd"),
    ]
    rows = ([name, limit, value, "met" if met else "**missed**"] for name, limit, value, met in targets)
    print_table("Targets", ["Figure", "Limit", "Measured", "Result"], rows)
    header = ["Library", "Transfers per frame", "Elapsed per frame", "Timing rules"]
    print_table("Beside other libraries", header, library_rows())
    header = ["Adapter", "Bus", "Writes", "Replies", "Bytes written", "Wire time (modelled)"]
    print_table("Each adapter and bus", header, adapter_rows(figures["traffic"]))
    header = ["Bus", "The driver", "Timed commands", "Their clock divisor"]
    print_table("The FT232H's timed commands (modelled)", header, timed_command_rows(figures))
    return 0 if all(met for *_, met in targets) else 1


if __name__ == "__main__":
    sys.exit(main())
