"""Putting each entry to today's rules again. A disagreement is no sign of tampering."""

from collections.abc import Callable

from journal.proof.entries import Body
from rulebook import Actor, MalformedError, State, apply, decide, parse

KEPT = 100


class Recheck:
    def __init__(self, past: Callable[[int], Body]) -> None:
        self.state = State()
        self.count = 0
        self.first: list[tuple[int, str]] = []
        self._past = past
        self._last: Body | None = None
        self._has_stopped = False

    def past(self, number: int) -> Body | None:
        if self._last and self._last.number == number:
            return self._last
        return self._past(number) if 0 < number <= self.state.number else None

    def is_dispatcher(self, signature: str) -> bool:
        """Who had which role is not in the journal, except for the signer."""
        return True

    def add(self, body: Body) -> None:
        if self._has_stopped:
            return
        try:
            problem = self._disagreement(body)
            self.state, self._last = apply(self.state, body), body
        except (ValueError, LookupError, TypeError) as error:
            # Only an entry that no Tågbok wrote gets here, and its signature says who did.
            problem, self._has_stopped = f"the rules cannot be replayed from here: {error!r}", True
        if problem:
            self.count += 1
            if len(self.first) < KEPT:
                self.first.append((body.number, problem))

    def _disagreement(self, body: Body) -> str | None:
        try:
            command = parse(body.command)
        except MalformedError as error:
            return f"its command would be malformed: {error}"
        verdict = decide(self.state, command, Actor(body.signature, body.roles), body.time, self)
        if verdict.event is None:
            return "it would be refused: " + "; ".join(
                f"{f.text.en} ({f.rule.id})" for f in verdict.findings
            )
        if (verdict.event.outcome, verdict.event.books) != (body.outcome, body.books):
            return "it would have another outcome"
        if verdict.event.phrase != body.phrase:
            return f"it would read “{verdict.event.phrase}”"
        return None
