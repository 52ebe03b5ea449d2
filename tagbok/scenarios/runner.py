"""Running one scenario against something that keeps a journal."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from typing import Any, Protocol

import msgspec

from dispatch.crew import ADMINISTRATOR, Data
from dispatch.files.source import InputError
from rulebook import COMMANDS, RULES, Actor, MalformedError, MemoryJournal, parse
from rulebook.event import holder_of
from rulebook.identifiers import normal
from rulebook.typed import shape_of, typed
from rulebook.views.overview import Overview, overview
from tagbok.scenarios.files import Action, Scenario, Step, Wait

ROLES = {"TL": "controller", "AUD": "auditor", ADMINISTRATOR: "administrator"}


def role_of(signature: str) -> str:
    return ROLES.get(signature, "dispatcher")


@dataclass(frozen=True, slots=True)
class Answer:
    number: int | None = None
    # Each rule broken, with its sentence.
    broken: list[tuple[str, str]] = field(default_factory=list)
    malformed: str | None = None
    doubts: list[tuple[str, str]] = field(default_factory=list)

    @property
    def reasons(self) -> str:
        return self.malformed or "; ".join(f"{rule} ({text})" for rule, text in self.broken)


class Backend(Protocol):
    def send(self, signature: str, command: Data, now: datetime) -> Answer: ...

    def open_link(self, holder: str, role: str, entry: int, now: datetime) -> None:
        """From here on, `holder` signs with the link of that entry. Entry 0 gave none."""

    def overview(self) -> Overview: ...


class Engine:
    def __init__(self) -> None:
        self.journal = MemoryJournal(not_dispatchers=ROLES)
        self.written: dict[Any, tuple[Data, Answer]] = {}
        self.holders: dict[str, Actor] = {}

    def open_link(self, holder: str, role: str, entry: int, now: datetime) -> None:
        given = self.journal.past(entry)
        self.holders[holder] = holder_of(role, entry, given.command["name"] if given else role)

    def send(self, signature: str, command: Data, now: datetime) -> Answer:
        try:
            parsed = parse(command)
        except MalformedError as error:
            return Answer(malformed=str(error))
        if parsed.id in self.written:
            same, answer = self.written[parsed.id]
            return answer if same == command else Answer(malformed="id: used for another command")
        actor = self.holders.get(signature) or Actor(signature, (role_of(signature),))
        verdict = self.journal.submit(parsed, actor, now)
        if verdict.event is None:
            return Answer(broken=[(f.rule.id, f.text.en) for f in verdict.findings])
        answer = Answer(
            verdict.event.number, doubts=[(f.rule.id, f.text.en) for f in verdict.doubts]
        )
        if parsed.id:
            self.written[parsed.id] = command, answer
        return answer

    def overview(self) -> Overview:
        return overview(self.journal.state)


class ScenarioFailedError(AssertionError):
    pass


class Run:
    def __init__(self, scenario: Scenario, backend: Backend) -> None:
        self.scenario = scenario
        self.backend = backend
        start = scenario.start or datetime(2027, 3, 1, 8, tzinfo=scenario.layout.zone)
        self.now = start.astimezone(UTC)
        self.labels: dict[str, int] = {}
        # The entries that gave each cause's or train's links, and the links that have been opened.
        self.links: dict[tuple[str, str], list[int]] = defaultdict(lambda: [0, 0])
        self.opened: set[str] = set()
        self.line = scenario.steps[0].line if scenario.steps else 1

    def play(self) -> None:
        """Raises ScenarioFailedError at the first step that does not go as written."""
        layout = msgspec.to_builtins(self.scenario.layout)
        self._must(ADMINISTRATOR, {"type": "set_layout", "layout": layout})
        if self.scenario.timetable:
            timetable = msgspec.to_builtins(self.scenario.timetable)
            self._must(ADMINISTRATOR, {"type": "set_timetable", "timetable": timetable})
        for place, signature in self.scenario.duty.items():
            self._must(signature, {"type": "take_duty", "place": place})
        for step in self.scenario.steps:
            self.line = step.line
            if isinstance(step.action, Wait):
                self.now += timedelta(minutes=step.action.wait)
            else:
                self._act(step.action, self._command(step, step.action))
                self.now += timedelta(seconds=1)

    def _failure(self, problem: str) -> ScenarioFailedError:
        scenario = self.scenario
        return ScenarioFailedError(f"{scenario.file}:{self.line}: {scenario.name}: {problem}")

    def _must(self, signature: str, command: Data, action: Action | None = None) -> int:
        answer = self._send(self._signer(action) if action else signature, command)
        what = f"{command['type']} by {signature}"
        if answer.number is None:
            raise self._failure(f"{what} was refused: {answer.reasons}")
        if action and action.doubted is not None:
            raised = {rule for rule, _ in answer.doubts}
            if not raised.issuperset(action.doubts) or (raised and not action.doubts):
                got = "; ".join(f"{rule} ({text})" for rule, text in answer.doubts) or "none"
                raise self._failure(
                    f"{what} should be doubted under {', '.join(action.doubts) or 'no rule'}, "
                    f"but its doubts were: {got}"
                )
        return answer.number

    def _signer(self, action: Action) -> str:
        if not (holder := action.holder):
            return action.by
        return self._open(
            holder.role, self.links[holder.role, holder.subject][-1 - holder.is_former]
        )

    def _open(self, role: str, entry: int) -> str:
        name = f"{role}|{entry}"
        if name not in self.opened:
            self.opened.add(name)
            self.backend.open_link(name, role, entry, self.now)
        return name

    def _send(self, signature: str, command: Data) -> Answer:
        answer = self.backend.send(signature, command, self.now)
        if answer.malformed:
            raise self._unusable(answer.malformed)
        return answer

    def _unusable(self, cause: str) -> InputError:
        return InputError(self.scenario.file, self.line, cause, cause)

    def _command(self, step: Step, action: Action) -> Data:
        if action.do not in COMMANDS:
            raise self._unusable(f"Unknown command: {action.do}")
        if unknown := {*action.expected, *action.doubts} - RULES.keys():
            raise self._unusable(f"Unknown rule: {min(unknown)}")
        if action.expected and action.doubted is not None:
            raise self._unusable("A step is refused or doubted, not both")
        fields: Data = {"confirmed": True}
        if action.do == "train_in":
            fields["basis"] = "driver"
        if action.do == "accept_handover":
            fields["seen"] = self.backend.overview().number
        fields |= step.fields
        for key in ("entry", "seen"):
            label = fields.get(key)
            if isinstance(label, str) and label in self.labels:
                fields[key] = self.labels[label]
            elif isinstance(label, str) and not label.isdigit():
                raise self._unusable(f"No earlier step is labelled {label}")
        return {**typed(fields, shape_of(COMMANDS[action.do])), "type": action.do}

    def _act(self, action: Action, command: Data) -> None:
        if action.expected:
            self._expect_refusal(action, command)
            return
        number = self._must(action.by, command, action)
        if action.do == "link":
            role, key = ("supervisor", "cause") if command.get("cause") else ("driver", "train")
            self.links[role, normal(command[key])].append(number)
            self._open(role, number)
        if action.label:
            self.labels[action.label] = number
        if not action.ack:
            return
        answered = set()
        for waiting in self.backend.overview().waiting:
            who = waiting.dispatcher
            if who is None or (waiting.entry, who) in answered:
                continue
            answered.add((waiting.entry, who))
            answer = {"type": "acknowledge", "entry": waiting.entry, "confirmed": True}
            if waiting.entry == number:
                self._must(who, answer)
            elif action.do == "staff" and who == action.by:
                self._send(who, answer)

    def _expect_refusal(self, action: Action, command: Data) -> None:
        before = self.backend.overview()
        answer = self._send(self._signer(action), command)
        wanted = f"{action.do} by {action.by} should be refused under {', '.join(action.expected)}"
        if answer.number is not None:
            raise self._failure(f"{wanted}, but was accepted")
        if not set(action.expected) <= {rule for rule, _ in answer.broken}:
            raise self._failure(f"{wanted}, but was refused under {answer.reasons}")
        if self.backend.overview() != before:
            raise self._failure(f"{action.do} by {action.by} was refused, yet changed the state")
