"""The real engine's side of the search: each distinct state of the journal, and what it accepts."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import msgspec
from msgspec.structs import replace

from dispatch.files.railway import read_railway
from dispatch.files.source import Source
from prover.bounds import Bound
from prover.ground import Ground
from prover.people import Attempt, attempts, is_held_back, opening
from rulebook import Actor, Command, Event, MemoryJournal, State, apply, parse
from rulebook.chapters.blocks.measures import is_guarding
from rulebook.engine import conclude, judge
from rulebook.event import Outcome, Verdict, holder_of
from rulebook.records import (
    Block,
    Cause,
    Delivery,
    Deviation,
    Duty,
    Exchange,
    Hold,
    Measure,
    Order,
    Post,
    RunLink,
    Stage,
    Visit,
    WorkLink,
)
from rulebook.runs import journeys
from rulebook.staffed import is_answerable
from rulebook.state import RECORD_TYPES

# Nothing in the explored rules depends on the time, and the clock never frees anything.
NOW = datetime(2027, 3, 1, 7, tzinfo=UTC)
REFUSED = -1
_UNREAD = {"time", "arrived", "left", "phrase", "signature", "superseded", "came_from"}
# Only `withdraw` reads this, and that is not explored.
_UNREAD |= {"was_let_in"}


@dataclass(slots=True)
class Move:
    attempt: Attempt
    command: Command | None
    # The state that it leads to, once the engine has been asked.
    book: int | None = None


class NoPast:
    """An acknowledgement only quotes the entry that it answers, so any entry will do."""

    def past(self, number: int) -> Event:
        return Event(
            number=number,
            books={},
            time=NOW,
            signature="",
            roles=(),
            command={"type": ""},
            outcome=Outcome(),
            phrase="",
        )

    def is_dispatcher(self, signature: str) -> bool:
        return True


def opened(bound: Bound) -> State:
    journal, layout = MemoryJournal(), msgspec.to_builtins(read_railway(Source.at(bound.railway)))
    journal.submit(
        parse({"type": "set_layout", "layout": layout}), Actor("", ("administrator",)), NOW
    )
    for place in "ABC":
        journal.submit(
            parse({"type": "take_duty", "place": place}), Actor(place, ("dispatcher",)), NOW
        )
    return journal.state


def unanswered(state: State) -> list[int]:
    return sorted({waiting.entry for waiting in state.all(Exchange)})


def concrete(state: State, attempt: Attempt) -> dict[str, Any]:
    """An acknowledgement names its entry by age, since numbers differ between like states."""
    data = {key: value for key, value in attempt.command.items() if key not in ("about", "nth")}
    if "nth" in attempt.command:
        data["entry"] = unanswered(state)[attempt.command["nth"]]
    if data["type"] == "resolve_deviation":
        data["entry"] = state.all(Deviation)[0].entry
    return data


# For each kind of record, the fields that rules read, and whether each holds entry numbers.
_FIELDS = {
    kind: [
        (n, n.endswith(("entry", "entries"))) for n in kind.__struct_fields__ if n not in _UNREAD
    ]
    for kind in RECORD_TYPES.values()
}


def _latest_journeys(state: State, marks: set[object]) -> set[int | None]:
    """Orders and links hang on them, so with either their stages are marked too."""
    if not (state.groups(RunLink) or state.groups(Order)):
        return set()
    runs = [run for train in state.groups(Stage) for run in journeys(state, train)[:1]]
    marks.update(
        (run.train, *((s.path, bool(s.arrived), s.is_last) for s in run.stages[-1:]))
        for run in runs
    )
    return {run.journey for run in runs}


def _still_read(state: State, link: RunLink) -> tuple[str, ...]:
    """A report is asked for only while the train is out on a section that has the place."""
    out = [h for h in state.all(Hold) if h.train == link.train and h.is_out]
    paths = (state.topology.sections[hold.address[0]].path for hold in out)
    return tuple(sorted(set(link.reported).intersection(p for path in paths for p in path)))


def actor_of(state: State, by: str) -> Actor:
    role, _, subject = by.partition(" ")
    if not subject:
        return Actor(by, ("controller" if by == "TL" else "dispatcher",))
    link = state.named(WorkLink, subject) or state.get(RunLink, subject)
    return holder_of(role, link.entry if link else 0, role)


def fingerprint(state: State) -> frozenset[object]:
    """Equal for states that differ only in entry numbers, times and wording."""
    rank: dict[object, int] = {number: n for n, number in enumerate(unanswered(state), start=1)}
    following = sorted((h.origin, h.out_entry, h.train) for h in state.all(Hold) if h.out_entry)
    marks: set[object] = {tuple(train for _, _, train in following)}
    latest = _latest_journeys(state, marks)
    for record in state.records():
        kind = type(record)
        # Stages are read only by meets, orders, links and doubts.
        if kind in (Duty, Stage) or (kind is Post and record.staffing == "staffed"):
            continue
        if kind is Visit and (record.status == "gone" or record.place != "B"):
            continue
        if kind is Visit:
            record = replace(record, entry=None)
        if kind in (RunLink, Delivery) and record.journey:
            record = replace(record, journey=1 + (record.journey in latest))
        if kind is RunLink:
            record = replace(record, reported=_still_read(state, record))
        if kind is Cause:
            # Only the signal rules read these, and those are not explored.
            record = replace(record, origin=None, after_train=None)
            if not record.is_open:
                record = replace(record, started=None, lifted=tuple(sorted(record.lifted, key=str)))
        values: list[object] = [kind]
        for name, is_entry in _FIELDS[kind]:
            value = getattr(record, name)
            if is_entry and isinstance(value, tuple):
                value = frozenset(rank[number] for number in value if number in rank)
            elif is_entry and value is not None:
                value = rank.get(value, 0)
            values.append(value)
        marks.add(tuple(values))
    return frozenset(marks)


class Books:
    def __init__(self, bound: Bound, switched_off: Collection[str]) -> None:
        self.bound, self.switched_off = bound, switched_off
        self.decisions, first = 0, opened(bound)
        for attempt in opening(bound):
            first = self.after(first, attempt) or first
        self.states, self.ids = [first], {fingerprint(first): 0}
        self.moves: dict[int, list[Move]] = {}
        self.attempts = [(a, self._parsed(first, a)) for a in attempts(bound)]

    @staticmethod
    def _parsed(state: State, attempt: Attempt) -> Command:
        return parse(concrete(state, attempt) | {"confirmed": True})

    def verdict(self, state: State, attempt: Attempt, command: Command | None = None) -> Verdict:
        self.decisions += 1
        command = command or self._parsed(state, attempt)
        case = judge(state, command, actor_of(state, attempt.by), NOW, NoPast())
        case.findings = [f for f in case.findings if f.rule.id not in self.switched_off]
        return conclude(case)

    def after(self, state: State, attempt: Attempt, command: Command | None = None) -> State | None:
        """None if a rule that is not switched off refuses it."""
        event = self.verdict(state, attempt, command).event
        if event is None:
            return None
        return state if attempt.is_only_asked else apply(state, event)

    def is_quiet(self, book: int) -> bool:
        """Nothing in it has to be dealt with first."""
        state = self.states[book]
        is_tidy = all(is_guarding(state, measure) for measure in state.all(Measure))
        return is_tidy and not (state.groups(Exchange) or state.groups(Deviation))

    def moves_from(self, book: int) -> list[Move]:
        state = self.states[book]
        tried = [*self.attempts, *((answer, None) for answer in _answers(state))]
        if self.bound.answers_at_once and state.groups(Exchange):
            tried = [pair for pair in tried if pair[0].command["type"] == "acknowledge"]
        elif self.bound.tidy and not all(is_guarding(state, m) for m in state.all(Measure)):
            tried = [pair for pair in tried if pair[0].command["type"] == "remove_measure"]
        elif self.bound.tidy and state.all(Deviation):
            tried = [pair for pair in tried if pair[0].by == "TL"]
        out = [hold.train for hold in state.all(Hold)]
        return [
            Move(attempt, command)
            for attempt, command in tried
            if "about" not in attempt.command or attempt.command["about"] in out
        ]

    def _following(self, book: int, move: Move) -> int | None:
        state = self.states[book]
        following = self.after(state, move.attempt, move.command)
        if following is None:
            return None
        # A fact must always fit in the book, even with the limit reached.
        limit = self.bound.unanswered + ("deviation" in move.attempt.command)
        # So must a reopening, or the limit itself would strand what waits for a closed place.
        is_stranded = not all(is_answerable(state, x) for x in state.all(Exchange))
        if is_stranded and move.attempt.command["type"] == "staff":
            return self.id_of(following)
        if len(unanswered(following)) > max(limit, len(unanswered(state))):
            return None
        return self.id_of(following)

    def successors(self, book: int, ground: Ground) -> Iterator[tuple[Attempt, int]]:
        """The engine is asked about a command once for each state, when it first could be true."""
        if book not in self.moves:
            self.moves[book] = self.moves_from(book)
        moves = self.moves[book]
        for move in moves:
            if move.attempt.is_true(ground):
                if move.book is None:
                    following = self._following(book, move)
                    move.book = REFUSED if following is None else following
                if move.book != REFUSED:
                    yield move.attempt, move.book
        moves[:] = [move for move in moves if move.book != REFUSED]

    def id_of(self, state: State) -> int:
        book = self.ids.setdefault(fingerprint(state), len(self.states))
        if book == len(self.states):
            self.states.append(state)
        return book

    def is_free(self, book: int) -> bool:
        state = self.states[book]
        holding = any(
            h.clear_entry or h.out_entry or h.authority == "given" for h in state.all(Hold)
        )
        staffed = all(post.staffing != "closed" for post in state.all(Post))
        is_busy = any(isinstance(r, Block | Exchange | Deviation) for r in state.records())
        return staffed and not (holding or is_busy)


def _answers(state: State) -> list[Attempt]:
    numbers, found = unanswered(state), []
    for waiting in state.all(Exchange):
        command = {"type": "acknowledge", "nth": numbers.index(waiting.entry)}
        recalled = (h for h in state.all(Hold) if h.recall_entry == waiting.entry)
        own = next((hold for hold in recalled if hold.origin == waiting.place), None)
        found.append(_vouching(command, own) if own else Attempt(waiting.place, command))
    if state.all(Deviation):
        found.append(Attempt("TL", {"type": "resolve_deviation", "reason": "Looked into"}))
    return found


def _vouching(command: dict[str, Any], hold: Hold) -> Attempt:
    """The sending end's answer to a recall confirms that the train has no authority."""
    return Attempt(hold.origin, command, lambda g: is_held_back(g, hold.train, hold.origin))
