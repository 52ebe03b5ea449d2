"""A step on offer, a row that offers steps, and the person at the desk."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Any, Literal

from django.urls import reverse

from accounts.access import Member
from journal.folding import StoredWorld, known_head
from journal.templatetags.book import command_url, say
from rulebook import State, Verdict, decide, parse
from rulebook.chapters.general.rules import GEN_3
from rulebook.event import World
from rulebook.staffed import books_of
from rulebook.text import Text, capital, clock, dated_clock

Data = dict[str, Any]

# The first of a step's two keys. Enter is the second.
HOTKEYS = {
    **dict.fromkeys(("acknowledge", "receipt_order"), "K"),
    "request_clear": "B",
    "line_clear": "L",
    **dict.fromkeys(("train_out", "depart"), "U"),
    **dict.fromkeys(("train_in", "arrive", "arrival_report"), "I"),
    "authority": "T",
    **dict.fromkeys(("deliver_order", "give_train_order"), "D"),
    **dict.fromkeys(("measure", "secure_order", "set_reminder"), "S"),
    **dict.fromkeys(("request_measure", "report_passing"), "S"),
    **dict.fromkeys(("remove_measure", "unsecure_order", "remove_reminder"), "S"),
    **dict.fromkeys(("order_meet", "drop_meet", "pass_on_meet"), "O"),
    **dict.fromkeys(("block", "start", "end", "end_work", "lift", "report_key"), "A"),
}


@dataclass(slots=True)
class Step:
    label: str
    command: Data
    url: str
    # A click never signs. It puts the step in the signing bar, or opens its form or a page.
    opens: Literal["bar", "form", "page"] = "bar"
    # Only a step that is waiting or due answers to its letter.
    is_due: bool = True
    # In a few words, why the rules would refuse it just now.
    refusal: str = ""

    @property
    def hotkey(self) -> str | None:
        return HOTKEYS.get(self.command["type"]) if self.is_due and not self.refusal else None

    @property
    def is_pressing(self) -> bool:
        """A train may be asked for, and work ended, whenever the dispatcher sees fit."""
        return bool(self.hotkey) and self.command["type"] not in ("request_clear", "end")


# Most are never asked for, so they are made only for the row that is chosen.
Menu = Callable[[], list[Step]]


@dataclass(slots=True)
class Row:
    key: str
    title: str
    lead: str = ""
    details: list[str] = field(default_factory=list)
    step: Step | None = None
    more: Menu | None = None
    tone: str = ""
    phone: str | None = None
    since: datetime | None = None
    # The train whose number, when typed, leads to this row.
    train: str = ""
    # The entry of an order that counts as shown once this row has been in sight.
    shows: int | None = None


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
    # The key of the row whose other steps are on offer.
    chosen: str = ""

    @cached_property
    def places(self) -> list[str]:
        return books_of(self.state, self.member.signature)

    @cached_property
    def mine(self) -> frozenset[str]:
        return frozenset(self.places)

    @cached_property
    def world(self) -> World:
        railway_id = self.member.railway.pk
        return self.past or StoredWorld(railway_id, known_head(railway_id).recent)

    def name(self, place: str) -> str:
        return self.state.layout.name_of(place)

    def clock(self, moment: datetime) -> str:
        return clock(moment, self.state.layout.zone)

    def since(self, moment: datetime) -> str:
        return dated_clock(moment, self.state.layout.zone, self.state.layout.day_of(self.now))

    def say(self, text: Text) -> str:
        return capital(say(text))

    def verdict(self, command: Data) -> Verdict:
        """A missing signature from the other party is asked for later, and is no obstacle."""
        verdict = self._decide(command)
        if any(finding.rule is GEN_3 for finding in verdict.findings):
            return self._decide(command | {"oral": "?"})
        return verdict

    def _decide(self, command: Data) -> Verdict:
        confirmed = parse(command | {"confirmed": True})
        return decide(self.state, confirmed, self.member.actor, self.now, self.world)

    def step(self, label: str, command: Data, *, is_due: bool = True) -> Step:
        """The signing bar shows what the rules say of it, and asks for the little that it lacks."""
        return Step(label, command, command_url(self.member.railway.slug, command), is_due=is_due)

    def form(self, label: str, command: Data) -> Step:
        """A step that has something left to fill in."""
        return Step(label, command, command_url(self.member.railway.slug, command), "form")

    def link(self, label: str, route: str, **query: str) -> Step:
        address = reverse(route, args=[self.member.railway.slug], query=query or None)
        return Step(label, {"type": "page"}, address, "page")
