"""Child processes that never outlive us, and are started again if they die."""

import contextlib
import ctypes
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

_PR_SET_PDEATHSIG = 1
_libc = ctypes.CDLL(None) if sys.platform == "linux" else None

STOP_WITHIN = 15.0


class StackError(Exception):
    """Something that the operator must put right. The message says what."""


@dataclass
class Part:
    name: str
    arguments: list[str]
    # More arguments for Popen.
    options: dict[str, Any] = field(default_factory=dict)
    log: Path | None = None
    stop_signal: signal.Signals = signal.SIGTERM
    process: subprocess.Popen[bytes] | None = None
    started: float = 0.0

    def start(self) -> None:
        def die_with_parent() -> None:
            if _libc:
                _libc.prctl(_PR_SET_PDEATHSIG, int(self.stop_signal))

        with self.log.open("ab") if self.log else contextlib.nullcontext() as log:
            self.process = subprocess.Popen(
                self.arguments,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                # Its own session, so that Ctrl-C reaches only us and we stop the parts in order.
                start_new_session=True,
                preexec_fn=die_with_parent,
                **self.options,
            )
        self.started = time.monotonic()

    @property
    def is_running(self) -> bool:
        return self.process is not None and self.process.poll() is None

    def signal(self, number: signal.Signals) -> None:
        if self.process and self.is_running:
            self.process.send_signal(number)

    def finish(self) -> None:
        """Wait for it to stop, and then make sure."""
        if self.process is None:
            return
        try:
            self.process.wait(STOP_WITHIN)
        except subprocess.TimeoutExpired:
            os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()

    def stop(self) -> None:
        self.signal(self.stop_signal)
        self.finish()

    def wait_until(self, is_ready: Callable[[], bool], seconds: float = 60) -> None:
        deadline = time.monotonic() + seconds
        while not is_ready():
            if not self.is_running or time.monotonic() > deadline:
                said = self.log.read_text(errors="replace")[-1500:] if self.log else ""
                raise StackError(f"{self.name} did not start.\n{said}".strip())
            time.sleep(0.05)


def stop_together(parts: list[Part]) -> None:
    for part in parts:
        part.signal(part.stop_signal)
    for part in parts:
        part.finish()
