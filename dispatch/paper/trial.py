"""Putting a whole paper to the rules, in the order that things happened, before any is signed."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import timedelta

from django.utils.translation import get_language

from dispatch.desk.steps import Desk
from dispatch.paper.grid import Line, Paper
from rulebook import Command, Event, MalformedError, Verdict, apply, decide, parse
from rulebook.identifiers import normal
from rulebook.views.ledger import Ledger, Mark

# Both ends have the same exchange on their papers, each by its own clock.
SAME_STEP = timedelta(minutes=5)
TRAIN_STEPS = {
    **dict.fromkeys(("line_clear", "authority"), "clear"),
    **dict.fromkeys(("train_out", "depart"), "out"),
    **dict.fromkeys(("train_in", "arrive"), "came"),
}
WORK_STEPS = {"block": "blocked", "start": "started", "end": "ended"}


@dataclass(slots=True)
class Tried:
    line: Line
    command: Command | None = None
    verdict: Verdict | None = None
    # The entry that has it already.
    known: int | None = None


@dataclass
class Trial:
    desk: Desk
    ledger: Ledger
    tried: list[Tried] = field(default_factory=list)
    errors: dict[str, str] = field(default_factory=dict)
    _events: dict[int, Event] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.state = self.desk.state

    def past(self, number: int) -> Event | None:
        return self._events.get(number) or self.desk.world.past(number)

    def is_dispatcher(self, signature: str) -> bool:
        return self.desk.world.is_dispatcher(signature)

    @property
    def events(self) -> list[Event]:
        return list(self._events.values())

    def run(self, paper: Paper) -> None:
        """It stops at the first refusal, since all that follows may hang on that line."""
        chains = [list(chain) for chain in paper.chains]
        while chains := [chain for chain in chains if chain]:
            minute = min(chain[0].time for chain in chains)
            next_up = sorted((c for c in chains if c[0].time == minute), key=lambda c: c[0].rank)
            attempts = [(self._try(chain[0]), chain) for chain in next_up]
            tried, chain = min(attempts, key=lambda attempt: _objections(attempt[0]))
            chain.pop(0)
            if not self.take(tried):
                return

    def take(self, tried: Tried) -> bool:
        self.tried.append(tried)
        if tried.verdict and (event := tried.verdict.event):
            self._events[event.number] = event
            self.state, self.ledger = apply(self.state, event), self.ledger.after([event])
        elif tried.verdict:
            self.errors[tried.line.field] = " ".join(
                f"{self.desk.say(each.text)} ({each.rule.id})." for each in tried.verdict.findings
            )
        return not self.errors

    def add(self, line: Line) -> None:
        self.take(self._try(line))

    def _try(self, line: Line) -> Tried:
        for mark in self._like(line):
            if mark and mark.time and abs(mark.time - line.time) <= SAME_STEP:
                return Tried(line, known=mark.entry)
        try:
            command = parse(line.command | {"confirmed": True})
        except MalformedError as error:
            reasons = (text.into(get_language()) for text in error.fields.values())
            self.errors[line.field] = f"{', '.join(error.fields)}: {'. '.join(reasons)}"
            return Tried(line)
        desk = self.desk
        return Tried(line, command, decide(self.state, command, desk.member.actor, desk.now, self))

    def _like(self, line: Line) -> Iterator[Mark | None]:
        command, kind, ledger = line.command, line.command["type"], self.ledger
        if kind in TRAIN_STEPS:
            for key in ledger.of_train.get(normal(command["train"]), ()):
                passing = ledger.passings[key]
                if command["from"] in passing.origins and command["to"] == passing.target:
                    yield getattr(passing, TRAIN_STEPS[kind])
        for work in ledger.works.values() if kind in (*WORK_STEPS, "lift") else ():
            if kind == "lift":
                ends = {command.get(key) for key in ("from", "to", "place")} - {None}
                yield work.lifted if ends <= work.places else None
            elif normal(work.cause.name) == normal(command["cause"]):
                yield getattr(work, WORK_STEPS[kind])


def _objections(tried: Tried) -> tuple[bool, bool, bool]:
    """Within one minute the paper does not say which came first, so take the plainest reading."""
    verdict = tried.verdict
    if verdict is None:
        return False, False, False
    return (
        not verdict.event,
        bool(verdict.event and verdict.event.outcome.broken),
        bool(verdict.doubts),
    )
