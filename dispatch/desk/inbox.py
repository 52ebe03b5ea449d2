"""What waits for the dispatcher: alarms, messages to answer, and things that must be done."""

from collections.abc import Collection, Iterator
from datetime import timedelta

from django.utils.translation import gettext as _

from dispatch.desk.steps import Desk, Row
from dispatch.desk.train_rows import clear_step
from dispatch.desk.trains import Traffic
from rulebook import COMMANDS
from rulebook.records import Deviation, Emergency, Exchange, Offer, Request
from rulebook.staffed import is_answerable, is_external, keeper
from rulebook.views.todo import Todo, todos
from rulebook.views.trains import Move, overdue

# These ask for something that only the dispatcher can fill in, or weigh.
THROUGH_A_FORM = {"deliver_order", "end", "issue_order"}


def inbox(desk: Desk, traffic: Traffic) -> list[Row]:
    pending = [todo for todo in todos(desk.state, desk.now) if todo.place in desk.places]
    rows = [
        *_emergencies(desk),
        *overdue_rows(desk, desk.places),
        *(_todo_row(desk, todo) for todo in pending if todo.urgent),
        *_exchanges(desk),
        *_requests(desk, traffic),
        *_offers(desk),
        *(_todo_row(desk, todo) for todo in pending if not todo.urgent),
        *_deviations(desk),
    ]
    return list({row.key: row for row in rows}.values())


def _concerns_me(desk: Desk, stretch: tuple[str, ...]) -> bool:
    return not set(desk.state.topology.ends_along(stretch)).isdisjoint(desk.places)


def _emergencies(desk: Desk) -> Iterator[Row]:
    for emergency in desk.state.all(Emergency):
        if any(
            p in desk.places
            for s in emergency.stretches
            for p in desk.state.topology.ends_around(s)
        ):
            detail = _("Nödmeddelande nr %d. Tågledaren avslutar det.") % emergency.entry
            yield Row(
                f"emergency|{emergency.entry}", emergency.phrase, details=[detail], tone="alarm"
            )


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
        if _concerns_me(desk, deviation.stretch):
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
        on_paper = is_external(state, waiting.place) and waiting.sender in desk.places
        if not (waiting.place in desk.places or on_paper) or not is_answerable(state, waiting):
            continue
        sender = _("Tågklareraren %(place)s, sign. %(signature)s") % {
            "place": desk.name(waiting.sender),
            "signature": waiting.signature,
        }
        row = Row(f"exchange|{waiting.entry}", f"”{waiting.phrase}”", details=[sender])
        row.since = waiting.time
        if waiting.superseded:
            row.details.append(_("Gäller inte längre"))
            row.tone = "void"
        label = _("Kontrasignera") if waiting.countersign else _("Rätt uppfattat")
        if waiting.type == "lift" and not waiting.countersign:
            label = _("Ja, upphäv")
        command = {"type": "acknowledge", "entry": waiting.entry}
        row.step = (
            desk.form(label, command | {"ask": "oral"}) if on_paper else desk.step(label, command)
        )
        row.step.phrase = ""
        yield row


def _requests(desk: Desk, traffic: Traffic) -> Iterator[Row]:
    state = desk.state
    for request in sorted(state.all(Request), key=lambda request: request.entry):
        section = state.topology.between(request.origin, request.target)
        if request.target not in desk.places or request.declined or section is None:
            continue
        names = {"train": request.train, "place": desk.name(request.origin)}
        row = Row(f"request|{request.entry}", _("%(place)s begär klart för tåg %(train)s") % names)
        row.details = [_("Sign. %s") % keeper(state, request.origin)]
        move = Move(request.train, section, request.origin, request.target)
        row.step = clear_step(desk, move, traffic.leg_for(move))
        named = {"train": request.train, "from": request.origin, "to": request.target}
        row.more = [desk.form(_("Neka klart"), {"type": "decline_clear", **named})]
        if row.step.findings:
            # Nothing can be done about it yet, so it does not call for attention.
            row.tone = "calm"
        yield row


def _offers(desk: Desk) -> Iterator[Row]:
    for offer in desk.state.all(Offer):
        if offer.incoming == desk.member.signature:
            title = _("%s vill lämna över till dig") % offer.outgoing
            yield Row(f"offer|{offer.entry}", title, step=desk.link(_("Läs läget"), "handover"))


def _todo_row(desk: Desk, todo: Todo) -> Row:
    kind = todo.command["type"]
    labels = {
        "measure": _("Utförd"),
        "remove_measure": _("Borttagen"),
        "receipt_order": _("Kvittera"),
        "secure_order": _("Utförd"),
        "unsecure_order": _("Borttagen"),
        "set_reminder": _("Ordnad"),
        "remove_reminder": _("Borttagen"),
        "give_train_order": _("Överlämnad"),
        "permit_without_train_order": _("Ge tillstånd"),
    }
    label = labels.get(kind) or desk.say(COMMANDS[kind].title)
    step = (desk.form if kind in THROUGH_A_FORM else desk.step)(label, todo.command)
    row = Row(f"todo|{step.key}", desk.say(todo.text), step=step, tone="alarm" * todo.urgent)
    row.details = [todo.detail] if todo.detail else []
    if kind == "receipt_order":
        step.phrase = ""
    if not step.url:
        row.more = [desk.form(_("Med fler uppgifter"), todo.command)]
    return row
