"""A step on offer: a command filled in, and what the rules say of it just now."""

import hashlib
import json
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Any

from django.urls import reverse

from accounts.access import Member
from journal.folding import StoredWorld
from journal.templatetags.book import command_url, say
from rulebook import Actor, Finding, State, Verdict, decide, parse
from rulebook.chapters.general.rules import GEN_3
from rulebook.event import World
from rulebook.staffed import books_of
from rulebook.text import Text, capital, clock

Data = dict[str, Any]

# The first of a step's two keys. Enter is the second.
HOTKEYS = {
    "acknowledge": "K",
    "receipt_order": "K",
    "request_clear": "B",
    "line_clear": "L",
    "train_out": "U",
    "depart": "U",
    "train_in": "I",
    "arrive": "I",
    "arrival_report": "I",
    "authority": "T",
    "deliver_order": "D",
    "measure": "S",
    "remove_measure": "S",
    "secure_order": "S",
    "unsecure_order": "S",
    "set_reminder": "S",
    "remove_reminder": "S",
    "give_train_order": "D",
    "order_meet": "O",
    "drop_meet": "O",
    "start": "A",
    "end": "A",
    "lift": "A",
    "report_key": "A",
}


@dataclass(slots=True)
class Step:
    label: str
    command: Data
    # Where it is filled in or confirmed. Without one, a click signs it.
    url: str | None = None
    phrase: str = ""
    findings: tuple[Finding, ...] = ()

    @property
    def json(self) -> str:
        return json.dumps(self.command, ensure_ascii=False)

    @property
    def key(self) -> str:
        """A button is never reused for another command."""
        return hashlib.sha256(f"{self.json}{self.url}".encode()).hexdigest()[:12]

    @property
    def hotkey(self) -> str | None:
        return HOTKEYS.get(self.command["type"])


@dataclass(slots=True)
class Row:
    key: str
    title: str
    lead: str = ""
    details: list[str] = field(default_factory=list)
    step: Step | None = None
    more: list[Step] = field(default_factory=list)
    findings: tuple[Finding, ...] = ()
    tone: str = ""
    phone: str | None = None
    since: datetime | None = None

    @property
    def reasons(self) -> tuple[Finding, ...]:
        return self.findings or (self.step.findings if self.step else ())


def calling(rows: list[Row]) -> int:
    """How many of the rows call for attention."""
    return sum(row.tone != "calm" for row in rows)


@dataclass
class Desk:
    member: Member
    state: State
    now: datetime
    # Where earlier entries are looked up, if not in the database.
    past: World | None = None

    @cached_property
    def places(self) -> list[str]:
        return books_of(self.state, self.member.signature)

    def name(self, place: str) -> str:
        return self.state.layout.name_of(place)

    def clock(self, moment: datetime) -> str:
        return clock(moment, self.state.layout.zone)

    def since(self, moment: datetime) -> str:
        """With the date, if it is not today's."""
        day = self.state.layout.day_of(moment)
        is_today = day == self.state.layout.day_of(self.now)
        return self.clock(moment) if is_today else f"{day.day}/{day.month} {self.clock(moment)}"

    def say(self, text: Text) -> str:
        return capital(say(text))

    def verdict(self, command: Data, actor: Actor | None = None) -> Verdict:
        world = self.past or StoredWorld(self.member.railway.pk)
        confirmed = parse(command | {"confirmed": True})
        return decide(self.state, confirmed, actor or self.member.actor, self.now, world)

    def form(self, label: str, command: Data) -> Step:
        """A step that has something left to fill in."""
        slug = self.member.railway.slug
        return Step(label, command, command_url(slug, command))

    def link(self, label: str, route: str, **query: str) -> Step:
        address = reverse(route, args=[self.member.railway.slug], query=query or None)
        return Step(label, {"type": "link"}, address)

    def step(self, label: str, command: Data) -> Step:
        """Signed by one click, unless the rules want something confirmed or a signature typed.

        A doubt comes and goes with the time, so it is the click that finds one and opens the form.
        """
        verdict = self.verdict(command)
        if any(finding.rule is GEN_3 for finding in verdict.findings):
            verdict = self.verdict(command | {"oral": "?"})
            step = self.form(label, command | {"ask": "oral"})
        elif verdict.checklist:
            step = self.form(label, command)
        else:
            step = Step(label, command)
        # The time will be that of the signing.
        step.phrase = verdict.phrase.replace(f"klockan {self.clock(self.now)}", "klockan …")
        step.findings = verdict.findings
        return step
