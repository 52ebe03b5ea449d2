"""Simulated dispatchers and trains, for exercise railways alone.

They take the steps that their desks would offer, and sign them through the ordinary write path.
"""

import random
import time
from collections.abc import Iterator
from datetime import datetime, timedelta

from django.core.exceptions import PermissionDenied

from accounts.access import Member, NotLoggedInError, member_for
from accounts.clocks import CLOCKS_DIFFER
from accounts.enrolment import SIMULATOR, enrol
from accounts.models import Railway, SigningKey
from dispatch.crew import Data
from dispatch.desk.linked import run_link
from dispatch.desk.screen import Screen
from dispatch.desk.steps import Desk, Step
from dispatch.desk.traffic import ledger_for
from dispatch.desk.train_steps import acts_for
from dispatch.exercise_links import UNPLANNED_RUN, holders_steps
from dispatch.models import DeskContact
from dispatch.notifications import lately
from journal import clock
from journal.folding import state_of
from journal.models import Entry
from journal.writing import try_out, write
from rulebook import State, Verdict, parse
from rulebook.chapters.field.linked import run_of
from rulebook.chapters.orders.issuing import next_number
from rulebook.meeting import standing_meets
from rulebook.plan import legs_of, runs_between
from rulebook.records import Duty, Exchange, Hold, Order, Request, Restriction, WorkLink
from rulebook.runs import has_left, run_in_hand
from rulebook.staffed import is_external, is_staffed, keeper
from rulebook.views.calls import Side

CONTROLLER = "sim-TL"
ANSWER_AFTER = timedelta(seconds=2)
ASK_AHEAD = timedelta(minutes=3)
# A linked driver gets this long to sign, before the dispatcher rings instead.
WAIT_FOR_DRIVER = timedelta(minutes=2)
GIVE_UP = timedelta(minutes=10)
LEFT_ALONE = timedelta(minutes=5)
KEY_LIFETIME = timedelta(days=1)
# Seconds. A large railway is worked a part at a time, so that the worker is never held up.
LONGEST_TURN = 5

# What is a matter of judgement, such as ending someone's work, is left to people.
ROUTINE = {
    *("acknowledge", "receipt_order", "line_clear", "deliver_order", "measure", "remove_measure"),
    *("secure_order", "unsecure_order", "set_reminder", "remove_reminder", "give_train_order"),
    *("request_measure", "report_passing", "pass_on_meet"),
}

_tokens: dict[tuple[int, str], str] = {}


def _member(railway: Railway, signature: str) -> Member:
    try:
        return member_for(_tokens.get((railway.pk, signature), ""), railway.slug, as_token=True)
    except (NotLoggedInError, PermissionDenied):
        is_controller = signature == CONTROLLER
        role, name = (
            ("controller", "Simulerad tågledare")
            if is_controller
            else ("dispatcher", "Simulerad tågklarerare")
        )
        token = _tokens[railway.pk, signature] = enrol(
            railway, signature, [role], name, KEY_LIFETIME
        )
        railway.memberships.filter(signature=signature, roles=[]).update(roles=[role])
        return member_for(token, railway.slug, as_token=True)


def simulated(railway: Railway, state: State) -> set[str]:
    """The signatures of the stand-ins whose desks nobody is sitting at."""
    if not (railway.is_exercise and railway.is_simulated):
        return set()
    now, members = clock.now(), railway.memberships.filter(roles__contains=["dispatcher"])
    stand_ins = members.filter(person__username__contains="/")
    stand_ins = stand_ins.exclude(person__last_login__range=lately(now))
    open_desks = DeskContact.objects.filter(railway=railway, time__range=lately(now))
    own_keys = SigningKey.objects.filter(railway=railway, label=SIMULATOR).values("id")
    by_hand = Entry.objects.filter(
        railway=railway, time__range=(now - LEFT_ALONE, now + CLOCKS_DIFFER)
    )
    by_hand = by_hand.exclude(key__in=own_keys)
    taken = {keeper(state, contact.place) for contact in open_desks}
    taken |= set(by_hand.values_list("initials", flat=True))
    return set(stand_ins.values_list("signature", flat=True)) - taken


def _sign(member: Member, command: Data) -> None:
    """Tried first, so that the simulator leaves nothing in the log of refusals."""
    if not member.railway.is_exercise:
        raise PermissionError("Only an exercise is simulated")
    made = parse(command | {"confirmed": True})
    tried = try_out(member, made)
    if isinstance(tried, Verdict) and tried.event:
        write(member, made)


def sign_for(railway: Railway, place: str, command: Data) -> None:
    """As the stand-in who is on duty there."""
    if (signature := keeper(state_of(railway.pk), place)) and _is_stand_in(railway, signature):
        _sign(_member(railway, signature), command)


def _is_stand_in(railway: Railway, signature: str) -> bool:
    return railway.memberships.filter(signature=signature, person__username__contains="/").exists()


def offer_duty(to: Member, place: str) -> None:
    railway, state = to.railway, state_of(to.railway.pk)
    duty = state.get(Duty, place)
    if duty and duty.dispatcher in simulated(railway, state):
        offer = {"type": "offer_handover", "to": to.signature, "places": [place]}
        _sign(_member(railway, duty.dispatcher), offer)


def take_turn(railway: Railway) -> None:
    if not (railway.is_exercise and railway.is_simulated):
        return
    state, deadline = state_of(railway.pk), time.monotonic() + LONGEST_TURN
    for place in state.layout.adjacent:
        if is_staffed(state, place) and not is_external(state, place) and not keeper(state, place):
            _sign(_member(railway, f"sim.{place}"[:20]), {"type": "take_duty", "place": place})
    _drop_dead_meets(railway)
    for holder, step in holders_steps(railway, state_of(railway.pk), clock.now()):
        _sign(holder, step)
    state = state_of(railway.pk)
    on_duty = simulated(railway, state) & {duty.dispatcher for duty in state.all(Duty)}
    for signature in random.sample(sorted(on_duty), len(on_duty)):
        if time.monotonic() > deadline:
            return
        desk = Desk(_member(railway, signature), state_of(railway.pk), clock.now())
        for command in _steps(desk):
            _sign(desk.member, command)


def _is_unsignalled(desk: Desk, number: str) -> bool:
    order = desk.state.named(Order, number)
    return order is not None and order.signalling == "none"


def _filled_in(desk: Desk, step: Step) -> Data:
    command = {key: value for key, value in step.command.items() if key not in ("ask", "skip")}
    if command["type"] == "deliver_order":
        dictated = {"method": "dictation", "driver": "SIM", "read_back": True}
        return command | dictated | {"speed_set": _is_unsignalled(desk, command["order"])}
    ends = [command.get(key) for key in ("from", "to", "at")]
    ends += [x.place for x in desk.state.all(Exchange) if x.entry == command.get("entry")]
    is_spoken = any(end and is_external(desk.state, end) for end in ends)
    return command | {"oral": "SIM"} if is_spoken else command


def _is_routine(desk: Desk, command: Data) -> bool:
    """What a linked supervisor has asked for is done, so that a visitor can try their page."""
    kind = command["type"]
    if kind == "deliver_order" and (link := run_link(desk, command.get("train", ""), "")):
        run = run_of(desk.state, link, desk.now)
        due = run.due(run.place or run.plan.path[0]) if run and run.plan else None
        return desk.now >= max(due or link.time, link.time + WAIT_FOR_DRIVER)
    if kind == "issue_order":
        return command.get("kind") == "speed" and bool(desk.state.groups(Restriction))
    is_linked = desk.state.named(WorkLink, command.get("cause")) is not None
    return kind in ROUTINE or (is_linked and kind in ("end", "amend_cause"))


def _steps(desk: Desk) -> Iterator[Data]:
    screen = Screen(desk, ledger_for(desk))
    fresh = {x.entry for x in desk.state.all(Exchange) if desk.now - x.time < ANSWER_AFTER}
    for step in (row.step for row in screen.inbox if row.step and not row.step.refusal):
        if _is_routine(desk, step.command) and step.command.get("entry") not in fresh:
            yield _filled_in(desk, step)
    for work in screen.works:
        if desk.state.named(WorkLink, work.key.removeprefix("cause|")):
            for own in (cell.step for cell in work.cells):
                if own and not own.refusal and own.command["type"] in ("start", "lift"):
                    more = {"consulted": True} if own.command["type"] == "start" else {}
                    yield _filled_in(desk, own) | more
    for row in screen.trains:
        offered = [(half.side, cell.step) for half in row.halves for cell in half.cells]
        for side, own in [*offered, (row.call.departure, row.step)]:
            if side and own and not own.refusal and _is_due(desk, side, own.command["type"]):
                yield _filled_in(desk, own)


def _is_due(desk: Desk, side: Side, kind: str) -> bool:
    state, hold, leg = desk.state, side.hold, side.leg
    if hold and hold.out_entry:
        if hold.reported_at and not hold.return_authority:
            return leg is None or desk.now >= leg.departure
        due = hold.time + (leg.arrival - leg.departure if leg else UNPLANNED_RUN)
        if link := run_link(desk, side.train, side.target):
            is_reported = bool({hold.turnback, side.target}.intersection(link.reported))
            return is_reported or desk.now >= due + WAIT_FOR_DRIVER
        return desk.now >= due
    if not acts_for(desk, side.origin):
        return False
    if side.index == 0 and _is_abandoned(state, side.train, desk.now):
        return False
    leaves = kind in ("train_out", "depart", "authority")
    return leg is None or desk.now >= leg.departure - (timedelta() if leaves else ASK_AHEAD)


def _is_abandoned(state: State, train: str, now: datetime) -> bool:
    """Nobody sent it off in time, so it does not run today."""
    run = run_in_hand(state, train, now).plan
    if run is None or now < run.stops[0].departure + GIVE_UP:
        return False
    is_known = any(isinstance(r, Hold | Request) and r.train == train for r in state.records())
    return not is_known and not any(has_left(state, leg) for leg in legs_of(state.topology, run))


def _drop_dead_meets(railway: Railway) -> None:
    """A train that never ran would otherwise hold up the opposing ones for ever."""
    state, now = state_of(railway.pk), clock.now()
    for run in runs_between(state, now - GIVE_UP, now + ASK_AHEAD):
        for meet in standing_meets(state, now, run.train):
            if meet.train != run.train or meet.released_by:
                continue
            if _is_abandoned(state, meet.meets, now) and not _is_abandoned(state, run.train, now):
                named = {"train": meet.train, "meets": meet.meets, "place": meet.place}
                order = {"type": "drop_meet", "order": next_number(state_of(railway.pk)), **named}
                _sign(_member(railway, CONTROLLER), order)
