"""All else that can be done for a train. It is offered once the train is chosen."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from dispatch.desk.linked import run_link_step
from dispatch.desk.steps import Data, Desk, Step
from dispatch.desk.traffic import Traffic
from dispatch.desk.train_steps import acts_for, orders_owed
from rulebook.chapters.orders.deliveries import orders_lacked
from rulebook.chapters.trains.tracks import tracks_held
from rulebook.gate import into_track
from rulebook.records import Hold, Stabled, Visit
from rulebook.topology import Section
from rulebook.views.calls import Call, Side


def train_menu(traffic: Traffic, call: Call) -> list[Step]:
    desk, steps = traffic.desk, list[Step]()
    for side in call.sides:
        section = side.section(traffic.state)
        if section and not side.is_over and not side.is_return:
            steps += _on_section(traffic, side, section)
        elif side.is_return and side.hold:
            steps += _returning(traffic, side, side.hold)
    visit = traffic.state.get(Visit, call.place, call.train)
    departure = call.departure
    if not (departure and (departure.passing or departure.request or departure.run)):
        # The way that is on the sheet has its own cell.
        shown = departure and departure.section(traffic.state)
        ways = traffic.state.topology.ending_at(call.place) if visit else traffic.ways_on(call)
        steps[:0] = [
            send(desk, call, way) for way in ways if way is not shown and way.system != "S"
        ]
    if visit and visit.status != "gone":
        steps += visit_menu(desk, visit)
    if not call.is_over:
        steps.append(desk.form(_("Försening"), {"type": "report_delay", "train": call.train}))
        steps.append(run_link_step(desk, call.train, call.place))
    return steps + list(_amendments(desk, call))


def send(desk: Desk, call: Call, section: Section) -> Step:
    far = section.other(call.place)
    named, name = {"train": call.train, "from": call.place, "to": far}, desk.name(far)
    if section.system != "M":
        return desk.step(_("Avgått mot %s") % name, {"type": "depart", **named}, is_due=False)
    if acts_for(desk, far):
        return desk.step(_("Klart till %s") % name, {"type": "line_clear", **named}, is_due=False)
    return desk.step(_("Begär klart mot %s") % name, {"type": "request_clear", **named})


def _on_section(traffic: Traffic, side: Side, section: Section) -> list[Step]:
    hold = side.hold
    if hold and (hold.in_entry or hold.recall_entry):
        return []
    if hold and hold.out_entry:
        return list(_on_its_way(traffic.desk, side, hold, section))
    sends = side.origin in traffic.desk.mine
    owed = orders_owed(traffic, side) if sends else []
    steps = [delivery(traffic.desk, number, side.train) for number in owed]
    if hold or section.system != "M":
        return [*steps, *_may_leave(traffic.desk, side, section)]
    return [*steps, *_needs_clear(traffic.desk, side)]


def _needs_clear(desk: Desk, side: Side) -> Iterator[Step]:
    named = side.named
    if acts_for(desk, side.target):
        yield desk.form(_("Klart med fler uppgifter"), {"type": "line_clear", **named})
    else:
        spoken = {"type": "line_clear", **named, "ask": "oral"}
        yield desk.form(_("Klart har lämnats muntligt"), spoken)
    if side.target in desk.mine:
        yield desk.form(_("Neka klart"), {"type": "decline_clear", **named})
        yield desk.form(_("Tåget har kommit utan klart"), {"type": "train_in", **named})
    if side.origin in desk.mine:
        if side.request:
            yield desk.step(_("Stryk begäran"), {"type": "cancel_request", **named})
        yield desk.form(_("Tåget har gått utan klart"), {"type": "train_out", **named})


def _may_leave(desk: Desk, side: Side, section: Section) -> Iterator[Step]:
    named, hold, in_m = side.named, side.hold, section.system == "M"
    out = {"type": "train_out" if in_m else "depart", **named}
    if not acts_for(desk, side.origin):
        label = _("Tåget har anmälts ut muntligt") if in_m else _("Avgången har meddelats muntligt")
        yield desk.form(label, out | {"ask": "oral"})
    else:
        if not hold or hold.authority != "given":
            yield desk.step(_("Körtillstånd"), {"type": "authority", **named})
        if not in_m:
            yield desk.form(_("Körtillstånd på annat spår"), {"type": "authority", **named})
        label = _("Utanmälan med fler uppgifter") if in_m else _("Avgång med fler uppgifter")
        yield desk.form(label, out)
        if hold:
            yield desk.step(_("Återkalla körtillstånd"), {"type": "revoke_authority", **named})
    if in_m:
        yield desk.step(_("Återkalla klart"), {"type": "recall", "what": "clear", **named})


def _on_its_way(desk: Desk, side: Side, hold: Hold, section: Section) -> Iterator[Step]:
    named, state, in_m = side.named, desk.state, section.system == "M"
    arrive = {"type": "train_in" if in_m else "arrive", **named}
    if side.target in desk.mine and not hold.turnback:
        admit: Data = {"type": "authority", "train": side.train, "place": side.target}
        stop = side.run and side.run.plan.stop_at(side.target)
        yield desk.form(_("Körtillstånd in till spår"), admit | {"track": stop and stop.track})
        entering = into_track(state, side.train, side.target, None, desk.now)
        for order in orders_lacked(state, entering, desk.now):
            yield delivery(desk, order.number, side.train)
    if not acts_for(desk, side.origin if hold.turnback else side.target):
        label = (
            _("Tåget har anmälts in muntligt") if in_m else _("Ankomsten har meddelats muntligt")
        )
        yield desk.form(label, arrive | {"ask": "oral"})
    else:
        label = _("Inanmälan med fler uppgifter") if in_m else _("Ankomst med fler uppgifter")
        yield desk.form(label, arrive)
    if acts_for(desk, side.origin):
        if hold.authority == "revoked":
            renewal = {"type": "authority", **named, "ask": "past_fault"}
            yield desk.form(_("Nytt körtillstånd"), renewal)
        else:
            yield desk.step(_("Återkalla körtillstånd"), {"type": "revoke_authority", **named})
        label = _("Återkalla utanmälan") if in_m else _("Återkalla avgång")
        yield desk.step(label, {"type": "recall", "what": "out", **named})


def _returning(traffic: Traffic, side: Side, hold: Hold) -> Iterator[Step]:
    desk = traffic.desk
    if hold.in_entry or not hold.reported_at:
        return
    if hold.return_authority:
        back = {"train": side.train, "from": hold.turnback, "to": hold.origin}
        yield desk.step(_("Återkalla körtillstånd"), {"type": "revoke_authority", **back})
    else:
        yield from (delivery(desk, number, side.train) for number in orders_owed(traffic, side))


def delivery(desk: Desk, number: str, train: str) -> Step:
    command = {"type": "deliver_order", "order": number, "train": train}
    return desk.form(_("Delge order %s") % number, command)


def _amendments(desk: Desk, call: Call) -> Iterator[Step]:
    names = (_("klart"), _("ut"), _("in"))
    for side in call.sides:
        for name, mark in zip(names, side.marks(call.place), strict=True):
            is_own = mark and (mark.at in desk.mine or mark.signature == desk.member.signature)
            if not (mark and mark.time and is_own):
                continue
            what = f"{name} {desk.clock(mark.time)}"
            yield desk.form(_("Rätta %s") % what, {"type": "correct", "entry": mark.entry})
            if side.passing and mark is side.passing.came:
                withdrawal = {"type": "withdraw", "entry": mark.entry}
                yield desk.form(_("Ta tillbaka %s") % what, withdrawal)


def visit_menu(desk: Desk, visit: Visit) -> list[Step]:
    named, steps = {"train": visit.train, "place": visit.place}, []
    if visit.status == "admitted":
        revoke = {"type": "revoke_authority", **named}
        steps.append(desk.step(_("Återkalla körtillstånd in"), revoke))
    stable: Data = {"type": "stable", **named, "track": visit.is_earlier and visit.track}
    steps += [desk.step(_("Uppställt"), stable), desk.form(_("Blir annat tåg"), stable)]
    held = tracks_held(visit) if visit.arrived else ()
    return steps + [_track_is_clear(desk, visit.place, track) for track in held]


def stabled_menu(desk: Desk, stabled: Stabled) -> list[Step]:
    named = {"train": stabled.train, "place": stabled.place, "track": stabled.track}
    return [
        _track_is_clear(desk, stabled.place, stabled.track),
        desk.form(_("Blir annat tåg"), {"type": "stable", **named}),
    ]


def _track_is_clear(desk: Desk, place: str, track: str) -> Step:
    command = {"type": "clear_track", "place": place, "track": track}
    return desk.step(_("Spår %s är fritt") % track, command)
