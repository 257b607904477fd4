"""Calls into a child process that answers each line of JSON with one line of JSON."""

import json
import subprocess
from collections.abc import Sequence
from typing import Any


class JsonPipe:
    def __init__(self, command: Sequence[str]) -> None:
        self._name = " ".join(command[:2])
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)

    def call(self, *request: object) -> Any:
        assert self._process.stdin and self._process.stdout
        self._process.stdin.write(json.dumps(request) + "\n")
        self._process.stdin.flush()
        reply = self._process.stdout.readline()
        if not reply:
            raise RuntimeError(f"{self._name} ended during {request}; its standard error says why")
        return json.loads(reply)

    def close(self) -> None:
        """Ends the child's input, and waits for it to exit."""
        try:
            self._process.communicate(timeout=10)
        finally:
            self._process.kill()
