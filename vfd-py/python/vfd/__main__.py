"""The vfd command, also as `python -m vfd`."""

import signal
import sys

from ._native import run


def main() -> int:
    """Runs the command with this process's arguments, and returns its exit code."""
    # Python's handler only sets a flag, which nothing reads while Rust runs.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return run(["vfd", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
