import os
import re
import subprocess
import sys
import time
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from itertools import takewhile
from pathlib import Path
from types import SimpleNamespace

import msgspec

from dispatch.crew import own_dispatchers
from dispatch.files.railway import read_railway
from dispatch.files.source import Source
from rulebook import Actor, MemoryJournal, parse
from rulebook.staffed import keeper

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
SCENARIOS = ROOT / "tests" / "scenarios"
ROLES = {"TL": "controller", "AUD": "auditor", "ADM": "administrator"}
START = datetime(2027, 3, 1, 7, tzinfo=UTC)
# With it loaded, every other train number is doubted.
ONE_TRAIN = {
    "trains": [
        {"train": "1", "calls": [{"place": "C", "departure": 720}, {"place": "D", "arrival": 735}]}
    ]
}


def layout_named(name):
    return read_railway(Source.at(SCENARIOS / "railways" / f"{name}.yaml"))


def train(number, origin, target, **more):
    return {"train": number, "from": origin, "to": target, **more}


def eventually(check, seconds=30):
    """Wait for another process to get there. The limit only ends a test that has failed."""
    deadline = time.monotonic() + seconds
    while not (result := check()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return result


def clean_environment(**more):
    ours = ("DJANGO_", "TAGBOK_", "DATABASE_URL", "REDIS_URL")
    return {k: v for k, v in os.environ.items() if not k.startswith(ours)} | more


def tagbok(*arguments, **environment):
    command = [sys.executable, "-m", "tagbok", *map(str, arguments)]
    return subprocess.run(
        command, capture_output=True, text=True, env=clean_environment(**environment), check=False
    )


@contextmanager
def serving(command, data_dir, *arguments, **environment):
    """`tagbok serve` or `tagbok demo` on a free port, until the block ends."""
    given = [command, "--port", "0", "--data-dir", str(data_dir), *arguments]
    with subprocess.Popen(
        [sys.executable, "-m", "tagbok", *given],
        stdout=subprocess.PIPE,
        text=True,
        env=clean_environment(**environment),
    ) as process:
        try:
            greeting = "".join(takewhile(lambda line: "Ctrl-C" not in line, process.stdout))
            url = re.search(r"running at (\S+)/", greeting)[1]
            yield SimpleNamespace(url=url, greeting=greeting, process=process)
        finally:
            process.terminate()


class OnPaper(MemoryJournal):
    """A railway in the engine alone, with a dispatcher at each staffed place."""

    def __init__(self, layout="m", now=START):
        super().__init__(not_dispatchers=ROLES)
        self.now = now
        layout = layout_named(layout) if isinstance(layout, str) else layout
        self.do("ADM", "set_layout", layout=msgspec.to_builtins(layout))
        for place in own_dispatchers(layout):
            self.do(place, "take_duty", place=place)

    def send(self, by, kind, /, **fields):
        self.now += timedelta(seconds=1)
        actor = Actor(by, (ROLES.get(by, "dispatcher"),))
        return self.submit(parse({"type": kind, "confirmed": True, **fields}), actor, self.now)

    def do(self, by, kind, /, **fields):
        verdict = self.send(by, kind, **fields)
        assert verdict.event, verdict.findings
        for place in verdict.event.outcome.awaits:
            if receiver := keeper(self.state, place):
                self.send(receiver, "acknowledge", entry=verdict.event.number)
        return verdict.event
