"""The book and the ground side by side, and one act done to both."""

from collections import Counter
from copy import copy, deepcopy
from dataclasses import dataclass

from rulebook import Actor, Event, Finding, MemoryJournal, State, Verdict, apply, decide, parse
from rulebook.event import ON_THE_LINE, holder_of
from rulebook.staffed import keeper
from simulation.acts import MEANINGS, Act
from simulation.ground.line import Data
from simulation.ground.traffic import AccidentError
from simulation.railways import Railway

ADMINISTRATOR = "(admin)"
ROLES = {"TL": "controller", "AUD": "auditor", ADMINISTRATOR: "administrator"}
# While a restored book is being put right, people still ask it for these.
WHILE_ON_PAPER = ("paper", "move", "clear", "authority", "let_in")


@dataclass(frozen=True, slots=True)
class Written:
    act: Act
    command: Data
    before: State


class World:
    def __init__(self, railway: Railway) -> None:
        self.railway, self.ground = railway, railway.ground()
        self.layout, self.timetable = railway.layout, railway.timetable
        self.journal = MemoryJournal(not_dispatchers=ROLES)
        # One for each entry, and the entries by their acts' labels.
        self.written: list[Written] = []
        self.numbers: dict[int, int] = {}
        # What a restore has lost, and is still to be entered again.
        self.paper: list[Written] = []
        # For each supervisor and driver, the label of the act that gave the latest link.
        self.links: dict[str, int] = {}
        self.refused: tuple[Act, tuple[Finding, ...]] | None = None
        self.sent = 0
        self.accepted: Counter[str] = Counter()
        for label, (by, command) in enumerate(self._opening(), start=1):
            if not self.perform(
                Act("paperwork", (), by, command, label=-label, time=railway.opens)
            ):
                raise AccidentError("the railway cannot be opened", command["type"])
        self.opening = len(self.written)

    def _opening(self) -> list[tuple[str, Data]]:
        railway = self.railway
        first: list[Data] = [{"type": "set_layout", "layout": railway.layout}]
        if railway.is_timetable_loaded:
            first.append({"type": "set_timetable", "timetable": {"trains": railway.timetable}})
        duties = [(who, {"type": "take_duty", "place": p}) for p, who in railway.duty.items()]
        return [(ADMINISTRATOR, command) for command in first] + duties

    @property
    def state(self) -> State:
        return self.journal.state

    def keeper(self, place: str) -> str:
        return keeper(self.state, place) or place

    def label_of(self, number: int) -> int:
        return self.written[number - 1].act.label

    def fork(self) -> "World":
        twin = copy(self)
        twin.ground, twin.journal = deepcopy(self.ground), copy(self.journal)
        twin.journal.events, twin.written = [*self.journal.events], [*self.written]
        twin.numbers, twin.paper = dict(self.numbers), [*self.paper]
        twin.links = dict(self.links)
        twin.sent, twin.accepted = 0, Counter()
        return twin

    def perform(self, act: Act) -> bool:
        """Whether it took place. Raises AccidentError."""
        self.ground.now = act.time
        if self.paper and act.kind not in WHILE_ON_PAPER:
            return False
        meant = MEANINGS[act.kind](self, *act.about)
        if meant is None:
            return False
        event = None
        if act.command:
            verdict = self.send(act, confirmed=meant.can_confirm)
            if verdict and verdict.findings and meant.must_fit:
                raise AccidentError("a fact does not fit in the book", verdict.findings[0].text.en)
            if verdict is None or (event := verdict.event) is None:
                return False
        meant.effect(event)
        self.ground.check()
        return True

    def send(self, act: Act, *, confirmed: bool) -> Verdict | None:
        command = act.command | {"confirmed": confirmed}
        if "entry" in command:
            if command["entry"] not in self.numbers:
                return None
            command["entry"] = self.numbers[command["entry"]]
        if command["type"] == "accept_handover":
            command["seen"] = self.state.number
        self.sent += 1
        verdict = decide(
            self.state, parse(command), self._actor(act), self.ground.now, self.journal
        )
        if verdict.event and not act.is_only_asked:
            self._write(act, command, verdict.event)
        elif verdict.findings:
            self.refused = act, verdict.findings
        return verdict

    def _actor(self, act: Act) -> Actor:
        role, _, subject = act.by.partition(" ")
        if role in ON_THE_LINE and subject:
            return holder_of(role, self.numbers.get(self.links.get(act.by, 0), 0), role)
        return Actor(act.by, (ROLES.get(act.by, "dispatcher"),))

    def _write(self, act: Act, command: Data, event: Event) -> None:
        self.written.append(Written(act, command, self.state))
        self.numbers[act.label] = event.number
        self.accepted[event.type] += 1
        self.journal.events.append(event)
        self.journal.state = apply(self.state, event)

    def lose(self, count: int) -> None:
        """Go back to a backup that lacks the last entries."""
        if count:
            self.paper = self.written[-count:]
            self.journal.state = self.paper[0].before
            del self.written[-count:], self.journal.events[-count:]
            for lost in self.paper:
                del self.numbers[lost.act.label]
