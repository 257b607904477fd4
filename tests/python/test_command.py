"""`python -m vfd` behaves as the vfd command does."""

import os
import signal
import subprocess
import sys

import pytest
from conftest import binary
from package import environment, start

SIMULATED = ["--model", "M202SD22AA", "--adapter", "sim"]


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        ([*SIMULATED, "show", "Café"], 0),
        (["--help"], 0),
        (["shwo"], 2),
        ([*SIMULATED, "show", b"\xff"], None),
    ],
)
def test_same_as_the_program(arguments, code):
    program, module = (
        subprocess.run([*command, *arguments], env=environment(), capture_output=True, check=False)
        for command in ([binary("vfd")], [sys.executable, "-m", "vfd"])
    )
    assert (module.returncode, module.stdout, module.stderr) == (
        program.returncode,
        program.stdout,
        program.stderr,
    )
    assert code in (None, module.returncode)


def test_ctrl_c_stops_a_command_that_runs_for_ever():
    with start(sys.executable, "-m", "vfd", *SIMULATED, "clock") as process:
        assert process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 0


def test_ctrl_c_stops_a_command_that_waits_for_input(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with start(sys.executable, "-m", "vfd", *SIMULATED, "show", "--file", pipe) as process, pipe.open("w"):
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == -signal.SIGINT
