"""A long system M line, and the dispatchers who send trains to and fro on it."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import timedelta
from http.client import HTTPConnection
from itertools import count
from typing import Any
from uuid import uuid4

from django.db import connection, transaction
from django.test import Client

from accounts.access import Member, member_for
from accounts.enrolment import enrol, stand_in
from accounts.keys import issue_key
from accounts.models import Railway
from dispatch.crew import Data
from journal import checkpoints, clock
from journal.folding import Head, StoredWorld, head_of, take_snapshot
from journal.proof.columns import columns_of
from journal.proof.entries import Sealed, seal
from journal.writing import Written, write
from rulebook import Event, decide, parse
from tagbok.stack.site import Site

BATCH = 5000
# Between the entries of a made-up history: a million of them take about two months.
PACE = timedelta(seconds=5)
STEPS_PER_TRIP = 12


@dataclass
class Shuttle:
    """One train, to and fro on one section: clear, out and in, each acknowledged."""

    ends: tuple[str, str]
    train: str
    last_entry: int = 0
    steps: Iterator[tuple[str, Data]] = field(init=False)

    def __post_init__(self) -> None:
        self.steps = self._steps()

    def _steps(self) -> Iterator[tuple[str, Data]]:
        for trip in count():
            origin, target = self.ends[:: -1 if trip % 2 else 1]
            named = {"train": self.train, "from": origin, "to": target, "confirmed": True}
            for sender, receiver, command in (
                (target, origin, {"type": "line_clear"}),
                (origin, target, {"type": "train_out"}),
                (target, origin, {"type": "train_in", "basis": "driver"}),
            ):
                yield sender, command | named
                yield receiver, {"type": "acknowledge", "entry": self.last_entry}


class Crewed:
    slug: str
    railway: Railway
    tokens: dict[str, str]

    def cookies(self, signature: str) -> str:
        person, client = stand_in(self.railway, signature, []), Client()
        client.force_login(person)
        session = client.cookies["tagbok_session"].value
        return f"tagbok_session={session}; tagbok_key={issue_key(person, None)}"


class Line(Crewed):
    def __init__(self, slug: str, places: int) -> None:
        self.slug, self.places = slug, [f"P{n}" for n in range(places)]
        self.railway = Railway.objects.create(slug=slug, name=slug)
        self.tokens = {place: enrol(self.railway, place, ["dispatcher"]) for place in self.places}
        self.tokens["AD"] = enrol(self.railway, "AD", ["administrator", "auditor"])
        self.members = {k: member_for(t, slug, as_token=True) for k, t in self.tokens.items()}
        layout = {
            "name": slug,
            "places": {place: {"name": f"Plats {place}"} for place in self.places},
            "lines": [{"system": "M", "places": self.places}],
        }
        self._write("AD", {"type": "set_layout", "layout": layout})
        for place in self.places:
            self._write(place, {"type": "take_duty", "place": place})
        pairs = zip(self.places[::2], self.places[1::2], strict=False)
        self.shuttles = [Shuttle(ends, str(1000 + n)) for n, ends in enumerate(pairs)]

    def _write(self, signature: str, command: Data) -> None:
        result = write(self.members[signature], parse(command | {"confirmed": True}))
        if not isinstance(result, Written):
            raise RuntimeError(result.findings)

    def grow_to(self, size: int, until_size: int) -> None:
        """Judged and signed like any entry, but stored in bulk and dated in the past."""
        head = head_of(self.railway.pk)
        batch: list[Sealed] = []
        start = clock.now() - PACE * until_size
        for turn in count():
            if head.state.number >= size:
                break
            shuttle = self.shuttles[turn % len(self.shuttles)]
            for _ in range(STEPS_PER_TRIP):
                signature, command = next(shuttle.steps)
                member, now = self.members[signature], start + PACE * head.state.number
                verdict = decide(
                    head.state,
                    parse(command),
                    member.actor,
                    now,
                    StoredWorld(self.railway.pk, head.recent),
                )
                if verdict.event is None:
                    raise RuntimeError(verdict.findings)
                batch.append(entry := _sealed(verdict.event, member, head))
                head = head.after(entry.body, entry.hash)
                shuttle.last_entry = head.state.number
            if len(batch) >= BATCH or head.state.number >= size:
                self._store(batch)
                # As the worker would have. A page begins its hours of history from one.
                take_snapshot(self.railway.pk, head)
                batch = []
        checkpoints.sign_checkpoint(self.railway)
        with connection.cursor() as cursor:
            cursor.execute("VACUUM ANALYZE")
            cursor.execute("CHECKPOINT")

    @transaction.atomic
    def _store(self, batch: list[Sealed]) -> None:
        key = self.railway.pk
        rows = [
            columns_of(e.body) | {"data": e.data, "signature": e.signature, "hash": e.hash}
            for e in batch
        ]
        names = ", ".join(f'"{name}"' for name in rows[0])
        with connection.cursor() as cursor:
            with cursor.copy(f"COPY journal_entry (railway_id, {names}) FROM STDIN") as copy:
                for row in rows:
                    copy.write_row((key, *row.values()))
            cursor.execute(
                "INSERT INTO journal_bookline (railway_id, place, number) "
                "SELECT railway_id, unnest(places), number FROM journal_entry "
                "WHERE railway_id = %s AND number >= %s",
                [key, batch[0].body.number],
            )


def _sealed(event: Event, member: Member, head: Head) -> Sealed:
    slug = member.railway.slug
    return seal(event, member.key, head.hash, railway=slug, exercise=False, person=member.username)


class Caller:
    """One client, on one kept connection."""

    def __init__(self, site: Site, line: Crewed) -> None:
        self.connection, self.line = HTTPConnection(site.host, site.port, timeout=30), line

    def post(self, route: str, signature: str, document: Data) -> tuple[int, Any]:
        headers = {
            "Authorization": f"Bearer {self.line.tokens[signature]}",
            "Content-Type": "application/json",
        }
        address = f"/api/v1/railways/{self.line.slug}/{route}"
        self.connection.request("POST", address, json.dumps(document).encode(), headers)
        response = self.connection.getresponse()
        content = response.read()
        return response.status, json.loads(content) if response.status < 500 else content

    def created(self, route: str, signature: str, document: Data) -> Any:
        status, answer = self.post(route, signature, document)
        if status != 201:
            raise RuntimeError(f"{status}: {answer}")
        return answer

    def write(self, shuttle: Shuttle) -> Any:
        signature, command = next(shuttle.steps)
        entry = self.created("commands", signature, command | {"id": str(uuid4())})
        shuttle.last_entry = entry["number"]
        return entry

    def write_plain(self, shuttle: Shuttle) -> Any:
        origin, target = shuttle.ends
        row = {"type": "line_clear", "train": shuttle.train, "origin": origin, "target": target}
        return self.created("plain", origin, row)

    def _get(self, address: str, headers: dict[str, str]) -> bytes:
        self.connection.request("GET", address, headers=headers)
        response = self.connection.getresponse()
        if response.status != 200:
            raise RuntimeError(f"{address}: {response.status}")
        return response.read()

    def page(self, route: str, cookies: str) -> bytes:
        return self._get(f"/r/{self.line.slug}/{route}", {"Cookie": cookies})

    def _read(self, route: str) -> bytes:
        headers = {"Authorization": f"Bearer {self.line.tokens['AD']}"}
        return self._get(f"/api/v1/railways/{self.line.slug}/{route}", headers)

    def state(self) -> bytes:
        return self._read("state")

    def entry(self, number: int) -> bytes:
        return self._read(f"entries/{number}")
