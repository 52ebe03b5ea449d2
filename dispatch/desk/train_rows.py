"""The next step for each train on, or bound for, a section."""

from dataclasses import dataclass
from datetime import timedelta

from django.utils.translation import gettext as _

from dispatch.crew import clear_for
from dispatch.desk.steps import Data, Desk, Row, Step
from journal.forms.wording import CHOICES
from rulebook import Actor, Finding
from rulebook.chapters.general.rules import GEN_1, GEN_3
from rulebook.chapters.meets.reminders import lacks_order
from rulebook.chapters.meets.waiting import meets_on_leaving
from rulebook.chapters.orders.deliveries import orders_lacked
from rulebook.chapters.trains.clear import TAM_1
from rulebook.chapters.trains.holds import hold_of, holds_on, request_of
from rulebook.chapters.trains.out_and_in import BASES
from rulebook.chapters.trains.turnback import distant_end
from rulebook.gate import into_track
from rulebook.plan import Leg
from rulebook.records import Hold, Meet
from rulebook.runs import run_at
from rulebook.staffed import is_external, keeper, mode_of
from rulebook.views.situation import hold_status
from rulebook.views.trains import Move

SOON = timedelta(minutes=20)


@dataclass(frozen=True, slots=True)
class Passing:
    """A train's way over the section, whether it is planned, asked for or under way."""

    move: Move
    leg: Leg | None

    @property
    def named(self) -> Data:
        return {"train": self.move.train, "from": self.move.origin, "to": self.move.target}


def train_row(desk: Desk, passing: Passing) -> Row:
    move = passing.move
    hold = hold_of(desk.state, move.train, move.origin, move.target)
    row = Row(f"{move.train}|{move.origin}", _title(desk, passing, hold), lead=move.train)
    sends = move.origin in desk.places or is_external(desk.state, move.origin)
    receives = move.target in desk.places or is_external(desk.state, move.target)
    if hold and (hold.in_entry or hold.recall_entry):
        row.tone = "calm"
    elif hold and hold.out_entry:
        row.tone = "occupied"
        _on_its_way(desk, row, passing, hold, sends, receives)
    elif hold or move.section.system != "M":
        row.tone = "reserved" if hold else ""
        _may_leave(desk, row, passing, hold, sends)
    else:
        _needs_clear(desk, row, passing, receives)
    if not hold and (row.findings or (passing.leg and passing.leg.departure > desk.now + SOON)):
        row.tone = "later"
    return row


def _title(desk: Desk, passing: Passing, hold: Hold | None) -> str:
    move, leg = passing.move, passing.leg
    leaves = move.origin in desk.places and not (
        move.target in desk.places and hold and hold.is_out
    )
    if leg and leaves:
        parts = [_("Avg. %s") % desk.clock(leg.departure)]
    elif leg:
        parts = [_("Ank. %s") % desk.clock(leg.arrival)]
    else:
        parts = []
    if move.origin in desk.places:
        parts.append(_("mot %s") % desk.name(move.target))
    else:
        parts.append(_("från %s") % desk.name(move.origin))
    title = " ".join(parts)
    if leg:
        left = hold.time if hold and hold.is_out else max(desk.now, leg.departure)
        late = int((left - leg.departure) / timedelta(minutes=1))
        if late > 1:
            title += ", " + _("%d min sent") % late
    meets = (
        meets_on_leaving(desk.state, move.entering(desk.state, desk.now))
        if leaves and not (hold and hold.out_entry)
        else []
    )
    if others := [meet.meets for meet in meets if not meet.released_by]:
        title += " · " + _("k-möte med tåg %s") % ", ".join(others)
    if hold:
        title += " · " + desk.say(hold_status(desk.state, hold))
    return title[:1].upper() + title[1:]


def _needs_clear(desk: Desk, row: Row, passing: Passing, receives: bool) -> None:
    move, named = passing.move, passing.named
    request = request_of(desk.state, move.train, move.origin, move.target)
    clear = {"type": "line_clear", **named}
    if receives:
        row.step = clear_step(desk, move, passing.leg)
        row.more = [desk.form(_("Klart med fler uppgifter"), clear)]
        if move.target in desk.places:
            row.more.append(desk.form(_("Neka klart"), {"type": "decline_clear", **named}))
            row.more.append(desk.form(_("Tåget har kommit in"), {"type": "train_in", **named}))
    else:
        row.findings = _as_the_other_end(desk, move, clear)
        row.more = [desk.form(_("Klart har lämnats muntligt"), clear | {"ask": "oral"})]
    if move.origin not in desk.places:
        return
    if request and request.declined:
        row.details.append(": ".join(filter(None, [_("Klart nekades"), request.reason])))
    if request and not request.declined:
        row.details.append(_("Klart är begärt"))
    elif not receives:
        row.step = desk.step(_("Begär klart"), {"type": "request_clear", **named})
    if request:
        row.more.append(desk.step(_("Stryk begäran"), {"type": "cancel_request", **named}))
    row.more += _orders(desk, move)
    row.more.append(desk.form(_("Tåget har gått utan klart"), {"type": "train_out", **named}))


def _as_the_other_end(desk: Desk, move: Move, command: Data) -> tuple[Finding, ...]:
    """Why the other end could not say yes just now."""
    actor = Actor(keeper(desk.state, move.target) or "", ("dispatcher",))
    verdict = desk.verdict(command, actor)
    return tuple(f for f in verdict.findings if f.rule not in (GEN_1, GEN_3))


def _orders(desk: Desk, move: Move) -> list[Step]:
    """A step for each order that the train must have before it leaves."""
    state = desk.state
    entering = move.entering(state, desk.now)
    numbers = [lacks_order(state, meet, desk.now) for meet in meets_on_leaving(state, entering)]
    numbers += [order.number for order in orders_lacked(state, entering, desk.now)]
    return [_delivery(desk, number, move.train) for number in dict.fromkeys(numbers) if number]


def _may_leave(desk: Desk, row: Row, passing: Passing, hold: Hold | None, sends: bool) -> None:
    move, named = passing.move, passing.named
    in_m = move.section.system == "M"
    out = {"type": "train_out" if in_m else "depart", **named}
    recall = desk.form(_("Återkalla klart"), {"type": "recall", "what": "clear", **named})
    if not sends:
        spoken = desk.form(_("Tåget har anmälts ut muntligt"), out | {"ask": "oral"})
        row.more = [spoken, *[recall] * in_m]
        return
    label = _("Utanmälan") if in_m else _("Avgått")
    row.step = desk.step(label, out)
    authority = desk.step(_("Körtillstånd"), {"type": "authority", **named})
    if hold and hold.authority == "revoked":
        row.step = authority
    if orders := _orders(desk, move):
        row.findings = tuple(f for f in row.step.findings if f.rule is not TAM_1)
        row.step = orders[0]
    if not hold or hold.authority != "given":
        row.more.append(authority)
    row.more.append(desk.form(_("%s med fler uppgifter") % label, out))
    if not in_m:
        row.more.append(desk.form(_("Körtillstånd på annat spår"), authority.command))
    if hold:
        revoke = {"type": "revoke_authority", **named}
        row.more += [desk.form(_("Återkalla körtillstånd"), revoke), *[recall] * in_m]


def _on_its_way(
    desk: Desk, row: Row, passing: Passing, hold: Hold, sends: bool, receives: bool
) -> None:
    move, named = passing.move, passing.named
    if hold.k16:
        row.details.append(_("K16-nyckel %s medförs") % hold.k16)
    if hold.banker:
        row.details.append(_("Med pålok"))
    if hold.turnback or distant_end(desk.state, move.section) == move.target:
        _turning(desk, row, passing, hold)
        return
    if move.section.system != "M":
        arrive = {"type": "arrive", **named}
    else:
        arrive = {
            "type": "train_in",
            **named,
            "basis": BASES[mode_of(desk.state, move.target)][0],
        }
    if receives:
        label = _("Inanmälan") if "basis" in arrive else _("Ankommit")
        to_check = hold.k16 or hold.banker == "through"
        row.step = desk.form(label, arrive) if to_check else desk.step(label, arrive)
        if "basis" in arrive and not row.step.url:
            row.details.append(_("Grund: %s") % str(CHOICES[arrive["basis"]]).lower())
        row.more.append(desk.form(_("%s med fler uppgifter") % label, arrive))
    else:
        row.more.append(desk.form(_("Tåget har anmälts in muntligt"), arrive | {"ask": "oral"}))
    if move.target in desk.places:
        admit = {"type": "authority", "train": move.train, "place": move.target}
        row.more.append(
            desk.form(_("Körtillstånd in till spår"), admit | _planned_track(desk, move))
        )
        row.more += _orders_to_come_in(desk, move)
    if sends and hold.authority == "revoked":
        row.more.append(
            desk.form(_("Nytt körtillstånd"), {"type": "authority", **named, "ask": "past_fault"})
        )
    elif sends:
        row.more.append(
            desk.form(_("Återkalla körtillstånd"), {"type": "revoke_authority", **named})
        )
    if sends:
        recall = {"type": "recall", "what": "out", **named}
        row.more.append(desk.form(_("Återkalla utanmälan"), recall))


def _planned_track(desk: Desk, move: Move) -> Data:
    plan = run_at(desk.state, move.train, move.target, desk.now).plan
    stop = plan.stop_at(move.target) if plan else None
    return {"track": stop.track} if stop and stop.track else {}


def _orders_to_come_in(desk: Desk, move: Move) -> list[Step]:
    state, now = desk.state, desk.now
    lacked = orders_lacked(state, into_track(state, move.train, move.target, None, now), now)
    return [_delivery(desk, order.number, move.train) for order in lacked]


def _delivery(desk: Desk, number: str, train: str) -> Step:
    command = {"type": "deliver_order", "order": number, "train": train}
    return desk.form(_("Delge order %s") % number, command)


def _turning(desk: Desk, row: Row, passing: Passing, hold: Hold) -> None:
    place = hold.turnback or hold.target
    if hold.turnback:
        names = {"place": desk.name(place), "train": hold.return_train}
        row.details.append(_("Vänder i %(place)s som tåg %(train)s") % names)
    if hold.origin not in desk.places:
        return
    back = {"train": hold.return_train, "from": place, "to": hold.origin}
    if hold.authority == "revoked":
        row.step = desk.step(_("Körtillstånd"), {"type": "authority", **passing.named})
    elif not hold.reported_at:
        report = {"type": "arrival_report", "train": hold.train, "place": place}
        row.step = desk.step(_("Ankomstanmälan"), report)
    elif hold.turnback and not hold.return_authority:
        row.step = desk.step(_("Körtillstånd"), {"type": "authority", **back})
        move = Move(hold.return_train or "", passing.move.section, hold.target, hold.origin)
        row.more += _orders(desk, move)
    elif hold.turnback:
        arrive = {"type": "train_in", **passing.named}
        arrive["basis"] = BASES[mode_of(desk.state, hold.origin)][0]
        row.step = (desk.form if hold.k16 else desk.step)(_("Inanmälan"), arrive)
        revoke = {"type": "revoke_authority", **back}
        row.more.append(desk.form(_("Återkalla körtillstånd"), revoke))
    recall = {"type": "recall", "what": "out", **passing.named}
    row.more.append(desk.form(_("Återkalla utanmälan"), recall))


def clear_step(desk: Desk, move: Move, leg: Leg | None = None) -> Step:
    """Line clear; or conditional clear, where that is what the rules would accept."""
    clear = {"type": "line_clear", "train": move.train, "from": move.origin, "to": move.target}
    for meet in desk.state.at(Meet, move.target):
        if meet.kind == "held" and meet.meets == move.train and not meet.released_by:
            clear["meet_secured"] = (
                "reminder" if lacks_order(desk.state, meet, desk.now) else "ordered"
            )
    if leg and leg.turnback:
        return desk.step(_("Lämna klart"), clear_for(leg))
    if distant_end(desk.state, move.section) == move.target:
        return desk.form(_("Lämna klart"), clear | {"turnback": move.target, "ask": "return_train"})
    step = desk.step(_("Lämna klart"), clear)
    for hold in holds_on(desk.state, move.section) if step.findings else ():
        conditional = desk.step(_("Lämna då-klart"), clear | {"after": hold.train})
        if not conditional.findings:
            return conditional
    return step
