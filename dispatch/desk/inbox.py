"""What waits for the dispatcher: alarms, messages to answer, and things that must be done."""

from collections.abc import Collection, Iterator
from datetime import timedelta
from functools import partial

from django.utils.translation import gettext as _

from dispatch.desk.in_force import order_in_short
from dispatch.desk.linked import run_link, sites_refused
from dispatch.desk.steps import Desk, Row
from dispatch.desk.traffic import Traffic
from dispatch.desk.train_menus import delivery
from dispatch.desk.train_steps import clear_step, orders_owed
from rulebook import COMMANDS
from rulebook.records import Deviation, Exchange, Offer, Order, Request
from rulebook.staffed import is_answerable, is_external, keeper
from rulebook.views.calls import Call, Side
from rulebook.views.todo import Todo, todos
from rulebook.views.trains import overdue

# These ask for something that only the dispatcher can fill in, or weigh.
THROUGH_A_FORM = {"deliver_order", "issue_order"}


def inbox(traffic: Traffic, calls: list[Call]) -> list[Row]:
    """`calls` are those at which the dispatcher's trains have their next step."""
    desk = traffic.desk
    pending = [todo for todo in todos(desk.state, desk.now) if todo.place in desk.mine]
    # One entry answers for all of a dispatcher's places.
    doubted = [todo.place for todo in pending if todo.command["type"] == "confirm_situation"]
    rows = [
        *overdue_rows(desk, desk.mine),
        *sites_refused(desk),
        *(_todo_row(desk, todo, doubted) for todo in pending if todo.urgent),
        *_exchanges(desk),
        *_requests(traffic),
        *_offers(desk),
        *(_todo_row(desk, todo, doubted) for todo in pending if not todo.urgent),
        *_deliveries(traffic, calls),
        *_deviations(desk),
    ]
    first: dict[str, Row] = {}
    for row in rows:
        first.setdefault(row.key, row)
    return list(first.values())


def overdue_rows(desk: Desk, places: Collection[str] | None = None) -> Iterator[Row]:
    """On the sections that end at these places, or on all."""
    margin = timedelta(minutes=desk.member.railway.overdue_minutes)
    for late in overdue(desk.state, desk.now, margin):
        if places is None or any(end in places for end in late.section.ends):
            detail = _("Ta reda på var tåget är. Sträckan är upptagen tills det har anmälts in.")
            key = f"overdue|{late.train}|{late.section.key}"
            yield Row(key, desk.say(late.text), details=[detail], tone="alarm")


def _deviations(desk: Desk) -> Iterator[Row]:
    for deviation in desk.state.all(Deviation):
        if desk.mine.intersection(desk.state.topology.ends_along(deviation.stretch)):
            span = desk.state.layout.span(deviation.stretch)
            yield Row(
                f"deviation|{deviation.entry}",
                _("Avvikelse på %(span)s: %(reason)s") % {"span": span, "reason": deviation.reason},
                details=[
                    ", ".join(deviation.rules),
                    _("Inga tillstånd lämnas förrän tågledaren har avslutat avvikelsen"),
                ],
                tone="alarm",
            )


def _exchanges(desk: Desk) -> Iterator[Row]:
    state = desk.state
    for waiting in sorted(state.all(Exchange), key=lambda exchange: exchange.entry):
        on_paper = is_external(state, waiting.place) and waiting.sender in desk.mine
        if not (waiting.place in desk.mine or on_paper) or not is_answerable(state, waiting):
            continue
        names = {"place": desk.name(waiting.sender), "signature": waiting.signature}
        row = Row(f"exchange|{waiting.entry}", f"”{waiting.phrase}”", since=waiting.time)
        row.details = [_("%(place)s, sign. %(signature)s") % names]
        label, event = _("Kvittera"), desk.world.past(waiting.entry)
        row.train = (event and event.outcome.train) or ""
        if waiting.sender == waiting.place:
            row.details = [_("Tågledaren, sign. %s") % waiting.signature]
        command = {"type": "acknowledge", "entry": waiting.entry}
        if waiting.place not in desk.mine:
            row.key, command["at"] = f"{row.key}|{waiting.place}", waiting.place
            row.lead, label = _("Ring %s:") % desk.name(waiting.place), _("Uppfattat")
            row.details, row.phone = [], state.layout.places[waiting.place].phone
        elif waiting.countersign and not waiting.is_report and event and event.command.get("oral"):
            label, row.lead = _("Kontrasignera"), _("Muntligt:")
            row.details = [_("Skrivet av %(signature)s i %(place)s efter samtal med dig") % names]
            dispute = {"type": "dispute", "entry": waiting.entry}
            row.more = partial(list, [desk.form(_("Bestrid: så sades det inte"), dispute)])
        elif waiting.type == "lift" and not waiting.countersign:
            label = _("Svara")
        if waiting.superseded:
            row.details.insert(0, _("Gäller inte längre"))
            row.tone = "void"
        row.step = desk.step(label, command)
        yield row


def _requests(traffic: Traffic) -> Iterator[Row]:
    desk, state = traffic.desk, traffic.state
    for request in sorted(state.all(Request), key=lambda request: request.entry):
        section = state.topology.between(request.origin, request.target)
        if request.target not in desk.mine or request.declined or section is None:
            continue
        names = {"train": request.train, "place": desk.name(request.origin)}
        row = Row(f"request|{request.entry}", _("%(place)s begär klart för tåg %(train)s") % names)
        row.details, row.train = [_("Sign. %s") % keeper(state, request.origin)], request.train
        calls = traffic.of(request.train, request.target)
        sides = (side for call in calls for side in call.sides if side.request is request)
        side = next(sides, None) or Side(request.train, request.origin, request.target)
        row.step = clear_step(desk, side, section)
        declining = desk.form(_("Neka klart"), {"type": "decline_clear", **side.named})
        row.more = partial(list, [declining])
        if row.step.refusal:
            # Nothing can be done about it yet, so it does not call for attention.
            row.tone = "calm"
        yield row


def _offers(desk: Desk) -> Iterator[Row]:
    for offer in desk.state.all(Offer):
        if offer.incoming == desk.member.signature:
            title = _("%s vill lämna över till dig") % offer.outgoing
            yield Row(f"offer|{offer.entry}", title, step=desk.link(_("Läs läget"), "handover"))


def _deliveries(traffic: Traffic, calls: list[Call]) -> Iterator[Row]:
    """To trains that are about to leave."""
    desk = traffic.desk
    for side in (side for call in calls for side in call.sides) if desk.state.groups(Order) else ():
        hold = side.hold
        if side.is_return:
            is_next = bool(hold and hold.reported_at and not hold.return_authority)
        else:
            is_next = not (side.is_over or (hold and hold.out_entry)) and (
                traffic.whereabouts(side) != "away" and bool(hold or traffic.is_due(side))
            )
        for number in orders_owed(traffic, side) if is_next and side.origin in desk.mine else ():
            names = {"order": number, "train": side.train}
            row = Row(
                f"deliver|{number}|{side.train}",
                _("Order %(order)s ska delges tåg %(train)s") % names,
            )
            row.step, row.train = delivery(desk, number, side.train), side.train
            row.step.label = _("Delge")
            row.details = [_("i %s") % desk.name(side.origin)] * (len(desk.places) > 1)
            if run_link(desk, side.train, side.origin):
                row.details.append(_("föraren kan kvittera med sin länk"))
            if side.leg:
                row.details.append(_("före avgång %s") % desk.clock(side.leg.departure))
            yield row


def _todo_row(desk: Desk, todo: Todo, doubted: list[str]) -> Row:
    command, kind = todo.command, todo.command["type"]
    row = Row("", desk.say(todo.text), tone="alarm" * todo.urgent, train=command.get("train", ""))
    row.details = [todo.detail] if todo.detail else []
    if kind == "end_outage":
        row.key, row.step = "outage", desk.link(_("För in"), "outage")
        row.details = [_("För in papperet, eller signera att inget hände")]
        nothing = desk.step(_("Inget hände"), command | {"nothing_happened": True})
        row.more = partial(list, [nothing])
        return row
    if kind == "confirm_situation":
        command = command | {"place": doubted[0], "places": doubted[1:]}
    if kind == "unsecure_order" and "train" in command:
        row.step = desk.form(_("Häv"), command | {"skip": "cause"})
    else:
        row.step = (desk.form if kind in THROUGH_A_FORM else desk.step)(_label(desk, kind), command)
    if kind == "report_passing" or ("train" in command and kind == "unsecure_order"):
        # It waits for the train, and not for the dispatcher.
        row.tone = "calm"
    row.key = f"todo|{row.step.url}"
    if kind == "deliver_order" and row.train:
        row.key = f"deliver|{command['order']}|{row.train}"
    if kind == "receipt_order" and (order := desk.state.named(Order, command["order"])):
        row.title = f"{_('Order %s') % order.number}: {order_in_short(order)}"
        row.since, row.shows = order.time, order.entry
    if kind == "amend_cause":
        declining = {"type": "decline_time", "cause": command["cause"]}
        other = {"type": kind, "cause": command["cause"]}
        row.more = partial(
            list, [desk.form(_("Neka"), declining), desk.form(_("Annan tid"), other)]
        )
    elif kind not in THROUGH_A_FORM:
        row.more = lambda: [desk.form(_("Med fler uppgifter"), command)]
    return row


def _label(desk: Desk, kind: str) -> str:
    match kind:
        case "receipt_order":
            return _("Kvittera")
        case "measure" | "secure_order":
            return _("Utförd")
        case "remove_measure" | "unsecure_order" | "remove_reminder":
            return _("Borttagen")
        case "request_measure":
            return _("Begär")
        case "report_passing":
            return _("Passerat")
        case "pass_on_meet":
            return _("Orderge")
        case "set_reminder":
            return _("Ordnad")
        case "deliver_order":
            return _("Delge")
        case "give_train_order":
            return _("Överlämnad")
        case "permit_without_train_order":
            return _("Ge tillstånd")
        case "amend_cause":
            return _("Bevilja")
        case "issue_order":
            return _("Skriv order")
        case "end":
            return _("Avsluta")
    return desk.say(COMMANDS[kind].title)
