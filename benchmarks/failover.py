"""Under load, the primary is lost and its synchronous standby is promoted."""

import json
import signal
import time
from contextlib import suppress
from http.client import HTTPException
from typing import Any

import psycopg
from websockets.sync.client import ClientConnection, connect

from benchmarks.databases import Pair
from benchmarks.ordeal import CLIENTS, Ordeal, signal_all
from benchmarks.traffic import Caller
from tagbok.cli.running import close_database
from tagbok.stack.servers import Servers

# Seconds: until someone decides to promote, and from then until the desks must be at work.
NOTICED_AFTER, CARRY_ON_WITHIN = 3, 15
# Each on a connection of its own, which may reach either web process.
DESK_READS = 10


class Failover(Ordeal):
    def __init__(self, servers: Servers, pair: Pair) -> None:
        super().__init__(servers)
        self.pair = pair

    def run_with(self, fault: str) -> tuple[dict[str, Any], list[str]]:
        figures, failures = self.under_load(lambda: self._fail_over(fault))
        late = [
            name
            for name, value in figures.items()
            if name.endswith(", s") and value > CARRY_ON_WITHIN
        ]
        return figures, failures + [f"Too slow: {name}" for name in late]

    def _fail_over(self, fault: str) -> dict[str, Any]:
        place = self.line.places[0]
        cookies, primary = self.line.cookies(place), self.pair.primary.part
        close_database()
        address = f"ws://{self.site.host}:{self.site.port}/api/v1/railways/{self.line.slug}/stream"
        headers = {"Authorization": f"Bearer {self.line.tokens[place]}"}
        with connect(address, additional_headers=headers, proxy=None, max_queue=None) as stream:
            for _ in range(5):
                self._let_writes_pass()
            # All its processes at once, as when a machine goes.
            signal_all(primary, signal.SIGKILL if fault == "kill" else signal.SIGSTOP)
            self.counts["answered before the fault"] = len(self.answered)
            try:
                time.sleep(NOTICED_AFTER)
                return self._promote(stream, cookies)
            finally:
                signal_all(primary, signal.SIGKILL)

    def _promote(self, stream: ClientConnection, cookies: str) -> dict[str, Any]:
        with psycopg.connect(self.pair.standby.url(), autocommit=True) as standby:
            [(reached,)] = standby.execute("SELECT max(number) FROM journal_entry")
            began = time.monotonic()
            standby.execute("SELECT pg_promote()")
        found = {}

        def reached_goal(name: str) -> None:
            found[f"{name}, s"] = round(time.monotonic() - began, 1)

        shuttles = self.line.shuttles[:CLIENTS]
        self._until(lambda: all(shuttle.last_entry > reached for shuttle in shuttles))
        reached_goal("every client has written")
        while json.loads(stream.recv(90))["number"] <= reached:
            pass
        reached_goal("an open stream has the news")
        self._until(lambda: self._desks_are_drawn(cookies))
        reached_goal("the desk is drawn")
        for _ in range(5):
            self._let_writes_pass()
        return found

    def _desks_are_drawn(self, cookies: str) -> bool:
        with suppress(RuntimeError, OSError, HTTPException):
            return all(
                Caller(self.site, self.line).page("desk", cookies) for _ in range(DESK_READS)
            )
        return False
