"""The load, the faults, and what must hold afterwards."""

import signal
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from http.client import HTTPException
from itertools import cycle, islice
from typing import Any
from uuid import uuid4

import msgspec
import psutil
import redis

from benchmarks.apps import SET_BACK
from benchmarks.traffic import Caller, Line, Shuttle
from dispatch.models import Notification
from dispatch.notifications import redis_client
from journal.exporting import whole_export
from journal.folding import state_after
from journal.inspection import check_whole, kept_by
from journal.models import Entry, Outbox
from journal.proof.checks import TamperedError
from journal.proof.verify import Verifier
from rulebook.views.overview import overview
from tagbok.cli.running import close_database
from tagbok.stack.processes import Part, StackError
from tagbok.stack.servers import Servers
from tagbok.stack.site import Site, listen, running_site

KINDS = ("The web server", "The worker", "Redis", "PostgreSQL", "PgBouncer")
# Seconds, taken in turn. The longest outlasts every timeout on a lock or a write.
FROZEN_FOR = (0.2, 0.5, 0.1, 3.5, 0.3, 0.1, 1, 0.2, 0.4, 0.1, 0.6, 0.2, 11)
# A write is answered within 5 s, so a client that has waited longer tries another process.
GIVE_UP_AFTER = 6
CLIENTS = 4
WRITES_BETWEEN_FAULTS = 40
PAUSE = 0.02
SET_BACK_SECONDS = 600
PATIENCE = 90


def signal_all(part: Part, number: signal.Signals) -> None:
    """The part and its children. PostgreSQL's are each in a session of their own."""
    if part.process and part.is_running:
        parent = psutil.Process(part.process.pid)
        if number != signal.SIGCONT:
            # So that it starts no more of them.
            parent.suspend()
        for process in (*parent.children(), parent):
            with suppress(psutil.NoSuchProcess):
                process.send_signal(number)


class Ordeal:
    site: Site

    def __init__(self, servers: Servers) -> None:
        self.servers, self.line = servers, Line("faults", 2 * CLIENTS)
        self.set_back = servers.data_dir / "set-back"
        self.over = threading.Event()
        # The entry number that each command's id was answered with.
        self.answered: dict[str, int] = {}
        self.seconds: list[float] = []
        self.counts: Counter[str] = Counter()

    def run(self, kills: int, freezes: int = 0) -> tuple[dict[str, Any], list[str]]:
        return self.under_load(lambda: self._in_turn(kills, freezes))

    def under_load(self, faults: Callable[[], dict[str, Any]]) -> tuple[dict[str, Any], list[str]]:
        self.set_back.touch()
        close_database()
        environment, log = {SET_BACK: str(self.set_back)}, self.servers.data_dir / "site.log"
        with (
            listen("127.0.0.1", 0) as listener,
            running_site(
                self.servers, listener, environment, web_processes=2, workers=2, log=log
            ) as self.site,
            ThreadPoolExecutor(CLIENTS) as pool,
        ):
            self.clients = [pool.submit(self._load, shuttle) for shuttle in self.line.shuttles]
            try:
                self._let_writes_pass()
                measured = faults()
            finally:
                self.over.set()
            self._until(lambda: all(client.done() for client in self.clients))
            for client in self.clients:
                client.result()
            self._until(lambda: self.site.answers("/readyz") and not Outbox.objects.exists())
            figures = {"entries": len(self.answered), **self.counts, **measured}
            return figures | {"slowest write, ms": round(1000 * max(self.seconds))}, list(
                self._failures()
            )

    def _in_turn(self, kills: int, freezes: int) -> dict[str, Any]:
        kinds = [kind for kind in KINDS if any(part.name == kind for part in self.site.parts)]
        for turn, kind in enumerate(islice(cycle(kinds), max(kills, freezes))):
            parts = [part for part in self.site.parts if part.name == kind]
            part = parts[turn // len(kinds) % len(parts)]
            if turn < freezes:
                self._freeze(part, FROZEN_FOR[turn % len(FROZEN_FOR)])
            if turn < kills:
                self._kill(part)
            if turn % 10 == 0:
                self._empty_redis()
            if turn % 20 == 1:
                self.set_back.write_bytes(self.set_back.read_bytes() + bytes(SET_BACK_SECONDS))
                self.counts["clock set back"] += 1
            if turn % 50 == 49:
                print(f"{turn + 1} rounds, {len(self.answered)} writes", file=sys.stderr)
        return {"slowest write with no broker, ms": self._with_the_broker_down()}

    def _load(self, shuttle: Shuttle) -> None:
        """As a careful client does: with no answer, the same id again."""
        caller = Caller(self.site, self.line)
        caller.connection.timeout = GIVE_UP_AFTER
        while not self.over.wait(PAUSE):
            signature, command = next(shuttle.steps)
            command, status, started = command | {"id": str(uuid4())}, 0, time.monotonic()
            while status not in (200, 201):
                try:
                    status, entry = caller.post("commands", signature, command)
                except (OSError, HTTPException):
                    caller.connection.close()
                    status, entry = 0, None
                if status not in (0, 200, 201, 503) or time.monotonic() > started + PATIENCE:
                    raise RuntimeError(f"A write was answered {status}: {entry}")
                self.counts[f"answered {status}" if status else "no answer"] += 1
                time.sleep(0 if status in (200, 201) else 0.1)
            self.seconds.append(time.monotonic() - started)
            shuttle.last_entry = self.answered[command["id"]] = entry["number"]

    def _until(self, holds: Callable[[], bool], *, restarting: bool = True) -> None:
        deadline = time.monotonic() + PATIENCE
        while not holds():
            for client in self.clients:
                if client.done():
                    client.result()
            if time.monotonic() > deadline:
                log = (self.servers.data_dir / "site.log").read_text()[-3000:]
                raise StackError(f"The installation did not recover.\n{log}")
            if restarting:
                self.site.restart_the_dead(lambda _: self.counts.update(["restarts"]))
            time.sleep(0.05)

    def _let_writes_pass(self, *, restarting: bool = True) -> None:
        goal = len(self.answered) + WRITES_BETWEEN_FAULTS
        self._until(lambda: len(self.answered) >= goal, restarting=restarting)

    def _freeze(self, part: Part, seconds: float) -> None:
        self._until(lambda: part.is_running)
        signal_all(part, signal.SIGSTOP)
        try:
            time.sleep(seconds)
        finally:
            signal_all(part, signal.SIGCONT)
        self.counts[f"frozen: {part.name}"] += 1
        self._let_writes_pass()

    def _kill(self, part: Part) -> None:
        self._until(lambda: part.is_running)
        part.signal(signal.SIGKILL)
        part.finish()
        self.counts[f"killed: {part.name}"] += 1
        self._let_writes_pass()

    def _empty_redis(self) -> None:
        def emptied() -> bool:
            with suppress(redis.RedisError):
                return bool(redis_client().flushall())
            return False

        self._until(emptied)
        self.counts["Redis emptied"] += 1

    def _with_the_broker_down(self) -> int:
        self._until(lambda: self.site.answers("/readyz"))
        for _ in range(3):
            self._let_writes_pass()
        next(part for part in self.site.parts if part.name == "Redis").stop()
        first = len(self.seconds)
        for _ in range(3):
            self._let_writes_pass(restarting=False)
        return round(1000 * max(self.seconds[first:]))

    def _failures(self) -> Iterator[str]:
        railway = self.line.railway
        entries = list(Entry.objects.filter(railway=railway).order_by("number"))
        stored = [(str(e.command_id), e.number) for e in entries if e.command_id]
        if sorted(stored) != sorted(self.answered.items()):
            yield "The stored entries are not exactly those that were answered"
        with (self.servers.data_dir / "export.jsonl").open("w+b") as file:
            file.writelines(whole_export(railway))
            file.seek(0)
            report = Verifier(file).run()
        if report.failure or report.disagreements or report.entries != len(entries):
            yield f"The export does not verify: {report}"
        try:
            check_whole(railway, kept_by(railway))
        except TamperedError as failure:
            yield f"The database does not verify: {failure}"
        rebuilt = overview(state_after(railway.pk, len(entries), use_snapshots=False))
        # Each connection may reach either web process.
        live = (Caller(self.site, self.line).state() for _ in range(10))
        if any(state != msgspec.json.encode(rebuilt) for state in live):
            yield "The live state is not that of a rebuild"
        owed = {(e.number, p) for e in entries for p in e.body.books if p != e.body.outcome.at}
        told = Notification.objects.filter(railway=railway).exclude(delivered=None)
        if missing := owed - set(told.values_list("number", "place")):
            yield f"{len(missing)} notifications never arrived"
