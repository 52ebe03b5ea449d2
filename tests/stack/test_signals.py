"""A stop is asked for once, and must not be lost."""

import subprocess
import sys

from tests.support import ROOT

PROGRAM = """
import signal, time
from tagbok.cli.running import interrupt_on_signals

class Finalized:
    def __del__(self):
        signal.raise_signal(signal.SIGTERM)

class Broken:
    def __del__(self):
        raise ValueError("still reported")

interrupt_on_signals()
Broken()
try:
    Finalized()
    time.sleep(20)
except KeyboardInterrupt:
    signal.raise_signal(signal.SIGINT)
    print("stopped in order")
"""


def test_a_signal_that_comes_in_a_finalizer_still_stops_the_program():
    done = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True, cwd=ROOT)
    assert (done.returncode, done.stdout) == (0, "stopped in order\n")
    assert "still reported" in done.stderr
    assert "KeyboardInterrupt" not in done.stderr
