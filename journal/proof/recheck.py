"""Putting each entry to today's rules again. A disagreement is no sign of tampering."""

from collections.abc import Callable, Iterable
from copy import copy
from dataclasses import dataclass, field
from functools import lru_cache

from journal.proof.entries import Body
from rulebook import Actor, Finding, MalformedError, State, parse
from rulebook.engine import is_accepted, judge
from rulebook.event import EDITION
from rulebook.state import Fold

KEPT = 100

_FAULTS = (ValueError, LookupError, TypeError)
_actor = lru_cache(maxsize=1000)(Actor)


@dataclass(slots=True)
class Tally:
    """How many entries something was said of, and what was said of the first."""

    count: int = 0
    first: list[tuple[int, str]] = field(default_factory=list)

    def add(self, number: int, text: str | None) -> None:
        if text:
            self.count += 1
            if len(self.first) < KEPT:
                self.first.append((number, text))

    def extend(self, later: "Tally") -> None:
        self.count += later.count
        self.first = [*self.first, *later.first][:KEPT]


@dataclass(slots=True)
class Judged:
    disagreements: Tally = field(default_factory=Tally)
    # The entries of earlier editions, which today's rules do not bind.
    earlier: int = 0
    remarks: Tally = field(default_factory=Tally)
    has_stopped: bool = False

    def extend(self, later: "Judged") -> None:
        if not self.has_stopped:
            self.disagreements.extend(later.disagreements)
            self.remarks.extend(later.remarks)
            self.earlier, self.has_stopped = self.earlier + later.earlier, later.has_stopped


class Recheck:
    def __init__(self, past: Callable[[int], Body]) -> None:
        self._fold = Fold(State())
        self.judged = Judged()
        self._past = past
        self._last: Body | None = None
        self._edition = 1

    def from_here(self) -> "Recheck":
        twin = copy(self)
        twin._fold = Fold(self._fold.state)
        twin.judged = Judged(has_stopped=self.judged.has_stopped)
        return twin

    def pass_over(self, body: Body) -> None:
        """Without judging it. Whoever does judge it reports a fault."""
        self._edition = max(self._edition, body.edition)
        try:
            self._fold.add(body)
            self._last = body
        except _FAULTS:
            self.judged.has_stopped = True

    def past(self, number: int) -> Body | None:
        if self._last and self._last.number == number:
            return self._last
        return self._past(number) if 0 < number <= self._fold.state.number else None

    def is_dispatcher(self, signature: str) -> bool:
        """Who had which role is not in the journal, except for the signer."""
        return True

    def add(self, body: Body) -> None:
        judged = self.judged
        if judged.has_stopped:
            return
        try:
            is_current = body.edition == self._edition == EDITION
            problem = self._difference(body) if is_current else self._of_another_edition(body)
            self._fold.add(body)
            self._last = body
        except _FAULTS as error:
            # Only an entry that no Tågbok wrote gets here, and its signature says who did.
            problem = f"the rules cannot be replayed from here: {error!r}"
            judged.has_stopped = True
        if problem:
            judged.disagreements.add(body.number, problem)

    def _of_another_edition(self, body: Body) -> str | None:
        """For an entry whose edition is not both today's and that of the one before it."""
        edition, before = body.edition, self._edition
        self._edition = max(before, edition)
        # Either way, a signer could otherwise keep an entry from being held to any rules.
        if edition > EDITION:
            return f"edition {edition} of the rules needs a later version of Tågbok"
        if edition < before:
            return f"it goes back to edition {edition} of the rules from edition {before}"
        if edition == EDITION:
            return self._difference(body)
        self.judged.earlier += 1
        self.judged.remarks.add(body.number, self._remark(body))
        return None

    def _remark(self, body: Body) -> str | None:
        try:
            return self._difference(body)
        except _FAULTS as error:
            return f"today's rules cannot judge it: {error!r}"

    def _difference(self, body: Body) -> str | None:
        try:
            command = parse(body.command)
        except MalformedError as error:
            return f"its command would be malformed: {error}"
        actor = _actor(body.signature, body.roles, body.outcome.link)
        case = judge(self._fold.state, command, actor, body.time, self)
        if not is_accepted(case):
            return f"it would be refused: {_listed(case.findings)}"
        if case.doubts:
            signed = {doubt.id for doubt in body.outcome.doubts}
            if doubts := [doubt for doubt in case.doubts if doubt.rule.id not in signed]:
                return f"it would be doubted: {_listed(doubts)}"
        if body.edition < EDITION:
            # Records and wording change with the edition, and that tells a reader nothing.
            return None
        # The chain has checked the running numbers.
        if case.outcome() != body.outcome or case.places.keys() != body.books.keys():
            return "it would have another outcome"
        if case.phrase != body.phrase:
            return f"it would read “{case.phrase}”"
        return None


def _listed(findings: Iterable[Finding]) -> str:
    return "; ".join(f"{finding.text.en} ({finding.rule.id})" for finding in findings)
