"""Putting a whole paper to the rules, in the order that things happened, before any is signed."""

from dataclasses import dataclass, field

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from dispatch.desk.steps import Desk
from dispatch.paper.grid import Line, Paper
from dispatch.paper.known import known_as
from rulebook import Command, Event, MalformedError, Verdict, apply, decide, parse
from rulebook.views.ledger import Ledger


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
    # The entry that blocked for each row's work.
    _works: dict[str, int] = field(default_factory=dict)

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
            self.errors[tried.line.field] = self._why_not(tried.verdict)
        if tried.line.command["type"] == "block":
            self._works[tried.line.row] = tried.known or self.state.number
        return not self.errors

    def add(self, line: Line) -> None:
        self.take(self._try(line))

    def _try(self, line: Line) -> Tried:
        known = known_as(line, self.state, self.ledger, self._works)
        if known is not None:
            return Tried(line, known=known)
        try:
            command = parse(line.command | {"confirmed": True})
        except MalformedError as error:
            reasons = (text.into(get_language()) for text in error.fields.values())
            self.errors[line.field] = f"{', '.join(error.fields)}: {'. '.join(reasons)}"
            return Tried(line)
        desk = self.desk
        return Tried(line, command, decide(self.state, command, desk.member.actor, desk.now, self))

    def _why_not(self, verdict: Verdict) -> str:
        unsigned = (self._events.get(n) for each in verdict.findings for n in each.entries)
        if any(event and event.outcome.broken for event in unsigned):
            return _(
                "En avvikelse tidigare på papperet stoppar detta. Signera raderna till och med "
                "avvikelsen, och för in resten när tågledaren har avslutat den."
            )
        return " ".join(
            f"{self.desk.say(each.text)} ({each.rule.id})." for each in verdict.findings
        )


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
