"""The next step of each train, each in a cell of its own."""

from django.utils.translation import gettext as _

from dispatch.crew import clear_for
from dispatch.desk.linked import run_link
from dispatch.desk.steps import Desk, Step
from dispatch.desk.traffic import Traffic
from dispatch.sheet.rows import Cell, Half, TrainRow
from rulebook import Verdict
from rulebook.chapters.meets.reminders import lacks_order
from rulebook.chapters.meets.waiting import awaited, meets_on_leaving
from rulebook.chapters.orders.deliveries import orders_lacked
from rulebook.chapters.trains.holds import holds_on
from rulebook.chapters.trains.out_and_in import BASES
from rulebook.chapters.trains.turnback import distant_end
from rulebook.gate import Entering
from rulebook.records import Hold, Meet
from rulebook.staffed import is_external, mode_of
from rulebook.topology import Section
from rulebook.views.calls import Side
from rulebook.views.outlook import MINUTE
from rulebook.views.trains import Move

# A train out or a train in answers to its letter from this long before it is expected.
NOW = 5 * MINUTE


def acts_for(desk: Desk, place: str) -> bool:
    """What an external place says is written down by its neighbour."""
    return place in desk.mine or is_external(desk.state, place)


def offer_steps(traffic: Traffic, row: TrainRow) -> None:
    for half in row.halves:
        section = half.side.section(traffic.state)
        if section and not half.side.is_over and section.system != "S":
            Next(traffic, row, half, section).offer()
    if len(traffic.ways_on(row.call)) > 1:
        row.tone = "due"
    elif any(half.side.hold and half.side.hold.is_out for half in row.halves):
        row.tone = "out"
    elif not row.call.is_over:
        has_step = any(cell.step for half in row.halves for cell in half.cells)
        row.tone = "due" if has_step or row.call.is_begun else "quiet"
    if row.departure and not row.departure.cells[1].entry:
        row.remarks[:0] = _meets(traffic, row.departure.side)


def _leaving(traffic: Traffic, side: Side, section: Section) -> Entering:
    """As the gate will be asked. A run that is known need not be looked for again."""
    if side.run and not (side.hold and side.hold.turnback) and not side.is_return:
        track = side.hold.track if side.hold else section.normal_track(side.origin)
        way = section.seen_from(side.origin)
        return Entering(step="leave", way=way, section=section, track=track, run=side.run.run)
    ends = (side.target, side.origin) if side.is_return else (side.origin, side.target)
    return Move(side.train, section, *ends).entering(traffic.state, traffic.desk.now)


def _meets(traffic: Traffic, side: Side) -> list[str]:
    section = side.section(traffic.state)
    if section is None or section.system != "M" or side.is_over:
        return []
    meets = meets_on_leaving(traffic.state, _leaving(traffic, side, section))
    others = dict.fromkeys(meet.meets for meet in meets if not meet.released_by)
    owed = dict.fromkeys(lacks_order(traffic.state, meet, traffic.desk.now) for meet in meets)
    remarks = [_("k-möte %s") % ", ".join(others)] if others else []
    return remarks + [_("order %s först") % number for number in owed if number]


def before_leaving(traffic: Traffic, side: Side) -> list[str]:
    """All that the rules would stop the train for. On paper nothing else will."""
    orders = [_("order %s först") % number for number in orders_owed(traffic, side)]
    return list(dict.fromkeys([*_meets(traffic, side), *orders]))


def orders_owed(traffic: Traffic, side: Side) -> list[str]:
    """The numbers of those that the train must have before it leaves."""
    state, now, section = traffic.state, traffic.desk.now, side.section(traffic.state)
    if section is None or (section.system != "M" and traffic.ordered.isdisjoint(section.path)):
        return []
    entering = _leaving(traffic, side, section)
    numbers = [lacks_order(state, meet, now) for meet in meets_on_leaving(state, entering)]
    numbers += [order.number for order in orders_lacked(state, entering, now)]
    return [number for number in dict.fromkeys(numbers) if number]


class Next:
    def __init__(self, traffic: Traffic, row: TrainRow, half: Half, section: Section) -> None:
        self.traffic, self.desk, self.state = traffic, traffic.desk, traffic.state
        self.row, self.side, self.section = row, half.side, section
        self.clear, self.out, self.came = half.cells
        self.is_chosen = traffic.chosen == row.train
        self.sends = acts_for(self.desk, self.side.origin)
        self.receives = acts_for(self.desk, self.side.target)

    def offer(self) -> None:
        hold = self.side.hold
        if hold and (hold.in_entry or hold.recall_entry):
            self.clear.note = _("återkallat") * bool(hold.recall_entry)
        elif hold and hold.out_entry:
            if hold.turnback or distant_end(self.state, self.section) == hold.target:
                self._turning(hold)
            else:
                self._coming_in(hold)
        elif self.side.is_return:
            return
        elif hold or self.section.system != "M":
            self._leaving(hold)
        else:
            self._clearing()

    def _clearing(self) -> None:
        side, desk, request = self.side, self.desk, self.side.request
        is_near = self.traffic.is_due(side) and self.traffic.whereabouts(side) != "away"
        if request and request.declined:
            self.clear.note = _("nekat")
        is_asked = bool(request and not request.declined)
        # Unless the train is one's own to send, it is a request that makes clear due.
        if not ((is_near and self.sends) or is_asked or self.is_chosen):
            return
        if self.receives:
            self.clear.step = clear_step(desk, side, self.section)
        elif is_asked:
            self.clear.note = _("begärt")
        else:
            is_due = self.is_chosen or not request
            command = {"type": "request_clear", **side.named}
            self.clear.step = desk.step(_("Begär"), command, is_due=is_due)

    def _leaving(self, hold: Hold | None) -> None:
        side, traffic = self.side, self.traffic
        if not self.sends:
            return
        is_here = traffic.whereabouts(side) == "here"
        if not (self.is_chosen or (is_here and (hold or traffic.is_due(side)))):
            return
        if hold and hold.authority == "revoked":
            self.out.note = _("återkallat")
            self.row.step = self.desk.step(_("Körtillstånd"), {"type": "authority", **side.named})
            return
        in_m = self.section.system == "M"
        command = {"type": "train_out" if in_m else "depart", **side.named}
        is_due = is_here and (self.is_chosen or traffic.is_due(side, NOW))
        self.out.step = self.desk.step(_("Ut") if in_m else _("Avgått"), command, is_due=is_due)
        if hold or is_due:
            self._judge(self.out)

    def _judge(self, cell: Cell) -> None:
        if cell.step and (verdict := self.desk.verdict(cell.step.command)).findings:
            cell.step.refusal = self._in_short(verdict)

    def _in_short(self, verdict: Verdict) -> str:
        if orders := orders_owed(self.traffic, self.side):
            return _("order %s först") % orders[0]
        entering = _leaving(self.traffic, self.side, self.section)
        if "KM-2" in verdict.rules and (meets := awaited(self.state, entering, self.desk.now)):
            return _("väntar på %s") % meets[0].meets
        return _("kvittering först") if self.clear.is_waiting else in_short(verdict)

    def _coming_in(self, hold: Hold) -> None:
        if hold.authority == "revoked":
            self.row.remarks.insert(0, _("körtillstånd återkallat"))
        if hold.k16:
            self.row.remarks.append(f"K16 {hold.k16}")
        if hold.banker:
            self.row.remarks.append(_("pålok"))
        link = run_link(self.desk, hold.train, hold.target)
        is_reported = link is not None and hold.target in link.reported
        if link:
            self.row.remarks.insert(0, _("föraren: inne") if is_reported else _("länk"))
        if self.receives:
            step = self.came.step = in_step(self.desk, hold, self.section)
            step.is_due = is_reported or self._may_have_come()

    def _may_have_come(self) -> bool:
        run, expected = self.side.run, self.side.expected
        is_near = expected is None or expected.arrival <= self.traffic.seconds + NOW
        return is_near or self.is_chosen or run is None or run.is_lost

    def _turning(self, hold: Hold) -> None:
        desk, place, is_return = self.desk, hold.turnback or hold.target, self.side.is_return
        if hold.origin not in desk.mine or self.row.call.place != hold.origin:
            return
        if hold.authority == "revoked" and not is_return:
            self.row.step = desk.step(_("Körtillstånd"), {"type": "authority", **self.side.named})
        elif not hold.reported_at and not is_return:
            report = {"type": "arrival_report", "train": hold.train, "place": place}
            link = run_link(desk, hold.train, place)
            if is_reported := link is not None and place in link.reported:
                self.row.remarks.insert(0, _("föraren: inne"))
            is_due = is_reported or self._may_have_come()
            self.came.step = desk.step(_("Framme"), report, is_due=is_due)
        elif is_return and hold.reported_at and not hold.return_authority:
            back = {"train": hold.return_train, "from": place, "to": hold.origin}
            is_due = self.is_chosen or self.traffic.is_due(self.side, NOW)
            self.out.step = desk.step(_("Kör"), {"type": "authority", **back}, is_due=is_due)
            self._judge(self.out)
        elif is_return and hold.return_authority:
            self.came.step = in_step(desk, hold, self.section)


def in_short(verdict: Verdict) -> str:
    """The signing bar has the whole of it."""
    words = {
        **dict.fromkeys(("SET-3", "SET-4"), _("okänt läge")),
        "ORD-13": _("nödsituation"),
        "GEN-7": _("avvikelse"),
        "KM-4": _("k-möte ej säkrat"),
        **dict.fromkeys(("TAM-2", "SYS-1", "SYS-2"), _("ej fritt")),
        "TAM-3": _("avspärrat"),
        "AVS-4": _("spärråtgärd först"),
        "AVS-7": _("kvittering först"),
        "FLT-2": _("plats först"),
        "FLT-4": _("order först"),
    }
    rules = verdict.rules
    return next((word for rule, word in words.items() if rule in rules), _("nej: %s") % rules[0])


def in_step(desk: Desk, hold: Hold, section: Section) -> Step:
    named = {"train": hold.train, "from": hold.origin, "to": hold.target}
    if section.system != "M":
        return desk.step(_("In"), {"type": "arrive", **named})
    if hold.k16 or hold.banker == "through":
        return desk.form(_("In"), {"type": "train_in", **named})
    # The signing bar shows the basis, and the others to choose from.
    basis = BASES[mode_of(desk.state, hold.origin if hold.turnback else hold.target)][0]
    return desk.step(_("In"), {"type": "train_in", **named, "basis": basis})


def clear_step(desk: Desk, side: Side, section: Section) -> Step:
    """Line clear; or conditional clear, where that is what the rules would accept."""
    clear = {"type": "line_clear", **side.named}
    for meet in desk.state.at(Meet, side.target):
        if meet.kind == "held" and meet.meets == side.train and not meet.released_by:
            is_told = not lacks_order(desk.state, meet, desk.now)
            clear["meet_secured"] = "ordered" if is_told else "reminder"
    if side.leg and side.leg.turnback:
        clear = clear_for(side.leg)
    elif distant_end(desk.state, section) == side.target:
        return desk.form(_("Klart"), clear | {"turnback": side.target, "ask": "return_train"})
    step, verdict = desk.step(_("Klart"), clear), desk.verdict(clear)
    for hold in holds_on(desk.state, section) if verdict.findings else ():
        if desk.verdict(clear | {"after": hold.train}).event:
            return desk.step(_("Då-klart"), clear | {"after": hold.train})
    step.refusal = in_short(verdict) if verdict.findings else ""
    return step
