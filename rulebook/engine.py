"""Deciding on a command, and a journal held in memory for tools that need no database."""

from collections.abc import Collection
from datetime import datetime

from rulebook.case import Case
from rulebook.chapters.general import deviations
from rulebook.chapters.general import rules as general
from rulebook.command import Command
from rulebook.event import Actor, Event, Verdict, World
from rulebook.moments import Acknowledged, SignedOnTheLine
from rulebook.spelling import respelled
from rulebook.state import State, apply
from rulebook.views.situation import situation


def judge(state: State, command: Command, actor: Actor, now: datetime, world: World) -> Case:
    case = Case(state, command, actor, now, world)
    case.command = command = respelled(case.state, command, world)
    general.check_role_and_time(case)
    if actor.is_on_the_line:
        case.announce(SignedOnTheLine())
        if case.findings:
            # Other findings would tell a link's holder of more than their own cause or run.
            return case
    command.judge(case)
    case.announce(command)
    if case.is_settled:
        case.announce(Acknowledged(case.number))
    general.check_confirmed(case)
    if case.written_out:
        items = situation(case.before, case.written_out, now)
        case.is_about(situation=tuple(item.text for item in items))
    return case


def decide(state: State, command: Command, actor: Actor, now: datetime, world: World) -> Verdict:
    """What would happen, or every rule broken. Nothing is changed."""
    return conclude(judge(state, command, actor, now, world))


def is_accepted(case: Case) -> bool:
    """A fact that comes with a `deviation` is turned into one here."""
    if case.command.deviation and deviations.may_deviate(case):
        deviations.write_as_deviation(case, case.command.deviation)
    return not case.findings


def conclude(case: Case) -> Verdict:
    may_deviate = deviations.may_deviate(case)
    event = case.event() if is_accepted(case) else None
    findings, checklist = tuple(case.findings), tuple(case.checklist)
    return Verdict(event, findings, checklist, case.phrase, may_deviate, tuple(case.doubts))


class MemoryJournal:
    def __init__(self, not_dispatchers: Collection[str] = ()) -> None:
        self.state = State()
        self.events: list[Event] = []
        self.not_dispatchers = not_dispatchers

    def past(self, number: int) -> Event | None:
        return self.events[number - 1] if 0 < number <= len(self.events) else None

    def is_dispatcher(self, signature: str) -> bool:
        return signature not in self.not_dispatchers

    def submit(self, command: Command, actor: Actor, now: datetime) -> Verdict:
        verdict = decide(self.state, command, actor, now, self)
        if verdict.event:
            self.events.append(verdict.event)
            self.state = apply(self.state, verdict.event)
        return verdict
