"""The next step for each train on, or bound for, a section."""

from collections import defaultdict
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
from rulebook.plan import Leg, legs_of_all, runs_between
from rulebook.records import Hold, Meet, Request, Visit
from rulebook.runs import MOST_LATE, has_left, run_at
from rulebook.staffed import is_external, keeper, mode_of
from rulebook.topology import Section
from rulebook.views.situation import hold_status
from rulebook.views.trains import Move, trains_at

PLANNED_AROUND = timedelta(hours=6)
LOOK_AHEAD = timedelta(minutes=75)
SOON = timedelta(minutes=20)
# A train that nobody has heard of is dropped from the list this long after its time.
GIVE_UP = timedelta(minutes=30)
EXPECTED_SHOWN = 4


@dataclass(frozen=True, slots=True)
class Passing:
    """A train's way over the section, whether it is planned, asked for or under way."""

    move: Move
    leg: Leg | None

    @property
    def named(self) -> Data:
        return {"train": self.move.train, "from": self.move.origin, "to": self.move.target}


class Traffic:
    def __init__(self, desk: Desk) -> None:
        self.desk = desk
        state, now = desk.state, desk.now
        self.under_way = {hold.train for hold in state.all(Hold)}
        self.under_way |= {
            visit.train
            for visit in state.all(Visit)
            if visit.arrived and visit.status != "gone" and now - visit.arrived < MOST_LATE
        }
        self.legs: dict[frozenset[str], list[Leg]] = defaultdict(list)
        self.planned: set[str] = set()
        runs = runs_between(state, now - PLANNED_AROUND, now + PLANNED_AROUND)
        for own in legs_of_all(state.topology, runs):
            self.planned.add(own[0].train)
            # A train that is in the book from halfway on is not still expected at the start.
            reached = max((n for n, leg in enumerate(own) if has_left(state, leg)), default=0)
            for leg in own[reached:]:
                if leg.outward is None:
                    self.legs[frozenset((leg.origin, leg.target))].append(leg)

    def rows(self, section: Section, look_ahead: timedelta = LOOK_AHEAD) -> list[Row]:
        return [self.row(passing) for passing in self.passings(section, look_ahead)]

    def leg_for(self, move: Move) -> Leg | None:
        legs = (x for x in self.legs[frozenset(move.section.ends)] if x.train == move.train)
        return next((leg for leg in legs if leg.origin == move.origin), None)

    def passings(self, section: Section, look_ahead: timedelta = LOOK_AHEAD) -> list[Passing]:
        state, now = self.desk.state, self.desk.now
        legs = sorted(self.legs[frozenset(section.ends)], key=lambda leg: leg.departure)
        known = [(j.train, j.origin) for j in holds_on(state, section)]
        known += [(j.train, j.origin) for j in state.at(Request, section.key)]
        expected = [
            (leg.train, leg.origin)
            for leg in legs
            if not has_left(state, leg)
            and (leg.departure > now - GIVE_UP or leg.train in self.under_way)
            and leg.departure < now + look_ahead
            and (leg.train, leg.origin) not in known
        ]
        ways = dict.fromkeys([*known, *self._going_on(section), *expected[:EXPECTED_SHOWN]])
        moves = [Move(train, section, origin, section.other(origin)) for train, origin in ways]
        return [Passing(move, self.leg_for(move)) for move in moves]

    def _going_on(self, section: Section) -> list[tuple[str, str]]:
        """Trains in no timetable that have come in from elsewhere, or are on their way in."""
        state, found = self.desk.state, []
        for end in section.ends:
            if end not in self.desk.places or section.system == "S":
                continue
            for visit in trains_at(state, end, self.desk.now):
                if (
                    visit.arrived
                    and not visit.is_earlier
                    and visit.came_from != section.toward(end)
                ):
                    found.append((visit.train, end))
            for other in state.topology.ending_at(end):
                coming = (h for h in holds_on(state, other) if h.target == end and h.is_out)
                found += [(h.train, end) for h in coming if other is not section and not h.gone_on]
        return [(train, end) for train, end in found if train not in self.planned]

    def row(self, passing: Passing) -> Row:
        desk, move = self.desk, passing.move
        hold = hold_of(desk.state, move.train, move.origin, move.target)
        row = Row(f"{move.train}|{move.origin}", self._title(passing, hold), lead=move.train)
        sends = move.origin in desk.places or is_external(desk.state, move.origin)
        receives = move.target in desk.places or is_external(desk.state, move.target)
        if hold and (hold.in_entry or hold.recall_entry):
            row.tone = "calm"
        elif hold and hold.out_entry:
            row.tone = "occupied"
            self._on_its_way(row, passing, hold, sends, receives)
        elif hold or move.section.system != "M":
            row.tone = "reserved" if hold else ""
            self._may_leave(row, passing, hold, sends)
        else:
            self._needs_clear(row, passing, receives)
        if not hold and (row.findings or (passing.leg and passing.leg.departure > desk.now + SOON)):
            row.tone = "later"
        return row

    def _title(self, passing: Passing, hold: Hold | None) -> str:
        desk, move, leg = self.desk, passing.move, passing.leg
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

    def _needs_clear(self, row: Row, passing: Passing, receives: bool) -> None:
        desk, move, named = self.desk, passing.move, passing.named
        request = request_of(desk.state, move.train, move.origin, move.target)
        clear = {"type": "line_clear", **named}
        if receives:
            row.step = clear_step(desk, move, passing.leg)
            row.more = [desk.form(_("Klart med fler uppgifter"), clear)]
            if move.target in desk.places:
                row.more.append(desk.form(_("Neka klart"), {"type": "decline_clear", **named}))
                row.more.append(desk.form(_("Tåget har kommit in"), {"type": "train_in", **named}))
        else:
            row.findings = self._as_the_other_end(move, clear)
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
        row.more += self._orders(move)
        row.more.append(desk.form(_("Tåget har gått utan klart"), {"type": "train_out", **named}))

    def _as_the_other_end(self, move: Move, command: Data) -> tuple[Finding, ...]:
        """Why the other end could not say yes just now."""
        desk = self.desk
        actor = Actor(keeper(desk.state, move.target) or "", ("dispatcher",))
        verdict = desk.verdict(command, actor)
        return tuple(f for f in verdict.findings if f.rule not in (GEN_1, GEN_3))

    def _orders(self, move: Move) -> list[Step]:
        """A step for each order that the train must have before it leaves."""
        desk, state = self.desk, self.desk.state
        entering = move.entering(state, desk.now)
        numbers = [lacks_order(state, meet, desk.now) for meet in meets_on_leaving(state, entering)]
        numbers += [order.number for order in orders_lacked(state, entering, desk.now)]
        return [self._delivery(number, move.train) for number in dict.fromkeys(numbers) if number]

    def _may_leave(self, row: Row, passing: Passing, hold: Hold | None, sends: bool) -> None:
        desk, move, named = self.desk, passing.move, passing.named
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
        if orders := self._orders(move):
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
        self, row: Row, passing: Passing, hold: Hold, sends: bool, receives: bool
    ) -> None:
        desk, move, named = self.desk, passing.move, passing.named
        if hold.k16:
            row.details.append(_("K16-nyckel %s medförs") % hold.k16)
        if hold.banker:
            row.details.append(_("Med pålok"))
        if hold.turnback or distant_end(desk.state, move.section) == move.target:
            self._turning(row, passing, hold)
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
                desk.form(_("Körtillstånd in till spår"), admit | self._planned_track(move))
            )
            row.more += self._orders_to_come_in(move)
        if sends and hold.authority == "revoked":
            row.more.append(desk.form(_("Nytt körtillstånd"), {"type": "authority", **named}))
        elif sends:
            row.more.append(
                desk.form(_("Återkalla körtillstånd"), {"type": "revoke_authority", **named})
            )
        if sends:
            recall = {"type": "recall", "what": "out", **named}
            row.more.append(desk.form(_("Återkalla utanmälan"), recall))

    def _planned_track(self, move: Move) -> Data:
        plan = run_at(self.desk.state, move.train, move.target, self.desk.now).plan
        stop = plan.stop_at(move.target) if plan else None
        return {"track": stop.track} if stop and stop.track else {}

    def _orders_to_come_in(self, move: Move) -> list[Step]:
        state, now = self.desk.state, self.desk.now
        lacked = orders_lacked(state, into_track(state, move.train, move.target, None, now), now)
        return [self._delivery(order.number, move.train) for order in lacked]

    def _delivery(self, number: str, train: str) -> Step:
        command = {"type": "deliver_order", "order": number, "train": train}
        return self.desk.form(_("Delge order %s") % number, command)

    def _turning(self, row: Row, passing: Passing, hold: Hold) -> None:
        desk, place = self.desk, hold.turnback or hold.target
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
            row.more += self._orders(move)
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
