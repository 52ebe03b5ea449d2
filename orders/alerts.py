"""What needs the controller: alarms, silence, and meets that should be ordered."""

from collections.abc import Iterator
from functools import partial

from django.utils.translation import gettext as _

from dispatch.desk.inbox import overdue_rows
from dispatch.desk.steps import Desk, Row
from dispatch.exercise import simulated
from dispatch.notifications import Told, last_contacts, lately
from rulebook.chapters.blocks.sites import label
from rulebook.chapters.orders.emergency import places_alarmed
from rulebook.chapters.orders.issuing import next_number
from rulebook.records import (
    Cause,
    Deviation,
    Doubt,
    Duty,
    Emergency,
    Exchange,
    Matter,
    Order,
    Receipt,
)
from rulebook.staffed import is_external, is_staffed, keeper
from rulebook.text import Text
from rulebook.views.forecast import Proposal, proposals
from rulebook.views.todo import Todo, todos
from rulebook.views.todo.blocks import is_overrun

NAMES_SHOWN = 6


def alerts(desk: Desk, told: dict[tuple[int, str], Told]) -> list[Row]:
    pending = todos(desk.state, desk.now)
    return [
        *_alarms(desk),
        *matter_rows(desk),
        *overdue_rows(desk),
        *_without_their_orders(desk, pending),
        *meet_rows(desk),
        *_unanswered(desk, told),
        *_silent_desks(desk),
        *_loose_ends(desk, pending),
    ]


def _without_their_orders(desk: Desk, pending: list[Todo]) -> Iterator[Row]:
    places: dict[Text, list[str]] = {}
    for todo in pending:
        if todo.urgent and todo.command["type"] == "deliver_order":
            places.setdefault(todo.text, []).append(todo.place)
    for text, own in places.items():
        detail = _("Ring %s") % " / ".join(map(desk.name, own))
        phone = desk.state.layout.places[own[0]].phone
        yield Row(f"lacks|{text.en}", desk.say(text), details=[detail], phone=phone, tone="alarm")


def _names(desk: Desk, places: list[str]) -> str:
    return ", ".join(map(desk.name, places[:NAMES_SHOWN])) + " …" * (len(places) > NAMES_SHOWN)


def _alarms(desk: Desk) -> Iterator[Row]:
    state = desk.state
    for emergency in desk.state.all(Emergency):
        step = desk.form(_("Avsluta"), {"type": "end_emergency", "entry": emergency.entry})
        keepers = (keeper(state, place) for place in places_alarmed(state, emergency))
        sender = desk.world.past(emergency.entry)
        unheard = {who for who in keepers if who} - {
            *emergency.heard_by,
            sender and sender.signature,
        }
        detail = (
            _("Inte kvitterat av %s") % ", ".join(sorted(unheard))
            if unheard
            else _("Kvitterat av alla")
        )
        yield Row(
            f"emergency|{emergency.entry}",
            emergency.phrase,
            details=[detail],
            step=step,
            tone="alarm",
        )
    doubts = [doubt for doubt in state.all(Doubt) if is_staffed(state, doubt.place)]
    if restored := [doubt.place for doubt in doubts if not doubt.since]:
        title = _("Boken är återställd. Läget är inte bekräftat i %s") % _names(desk, restored)
        yield Row("restored", title, tone="alarm")
    if on_paper := [doubt.place for doubt in doubts if doubt.since]:
        title = _("Papperet från ett avbrott är inte infört i %s") % _names(desk, on_paper)
        yield Row("outage", title, tone="alarm")
    for deviation in desk.state.all(Deviation):
        names = {"span": desk.state.layout.span(deviation.stretch), "reason": deviation.reason}
        event = desk.world.past(deviation.entry)
        yield Row(
            f"deviation|{deviation.entry}",
            _("Avvikelse på %(span)s: %(reason)s") % names,
            details=[f"{event.signature}: {event.phrase}" if event else "", *deviation.rules],
            step=desk.form(_("Avsluta"), {"type": "resolve_deviation", "entry": deviation.entry}),
            tone="alarm",
        )


def matter_rows(desk: Desk) -> Iterator[Row]:
    state = desk.state
    for matter in sorted(state.all(Matter), key=lambda each: (not each.is_of_safety, each.entry)):
        if not (event := desk.world.past(matter.entry)):
            continue
        names = {"place": desk.name(matter.place), "signature": event.signature}
        row = Row(f"matter|{matter.entry}", f"”{event.phrase}”", since=event.time)
        row.details, row.tone = (
            [_("%(place)s, sign. %(signature)s") % names],
            "alarm" * matter.is_of_safety,
        )
        row.phone = state.layout.places[matter.place].phone
        answer, stretch = {"type": "answer_report", "entry": matter.entry}, matter.stretch
        row.step = desk.form(_("Besvara"), answer)
        where = {"from": stretch[0], "to": stretch[-1]} if stretch[1:] else {"place": stretch[0]}
        reported = desk.world.past(matter.entry)
        where |= {"text": text} if reported and (text := reported.command.get("text")) else {}
        ordering = desk.form(_("Skriv order"), {"type": "issue_order", **where, "ask": [*where]})
        row.more = partial(list, [ordering])
        yield row


def _unanswered(desk: Desk, told: dict[tuple[int, str], Told]) -> Iterator[Row]:
    """One row for each entry and dispatcher, however many places that dispatcher has."""
    state, late = desk.state, dict[tuple[int, str], list[str]]()
    orders = {order.entry: order for order in state.all(Order)}
    for number, place in sorted(key for key, each in told.items() if each.escalated):
        order = orders.get(number)
        is_owed = order and not state.get(Receipt, order.number, place)
        if is_owed or state.get(Exchange, place, str(number)):
            late.setdefault((number, keeper(state, place) or place), []).append(place)
    for (number, _who), places in late.items():
        waiting = state.get(Exchange, places[0], str(number))
        what = f"”{waiting.phrase}”" if waiting else _("order %s") % orders[number].number
        names = {"place": _names(desk, places), "what": what}
        place_called = state.layout.places.get(places[0])
        yield Row(
            f"late|{number}|{places[0]}",
            _("%(place)s har inte kvitterat %(what)s") % names,
            since=(waiting or orders[number]).time,
            phone=place_called.phone if place_called else None,
        )


def _silent_desks(desk: Desk) -> Iterator[Row]:
    state = desk.state
    earliest, latest = lately(desk.now)
    heard = last_contacts(desk.member.railway, desk.now)
    played = simulated(desk.member.railway, state)
    silent: dict[str | None, list[str]] = {}
    for place in state.layout.adjacent:
        duty = state.get(Duty, place)
        if duty and duty.dispatcher in played:
            continue
        if duty and not earliest <= duty.time <= latest and heard.get(place, duty.time):
            silent.setdefault(duty.dispatcher, []).append(place)
        elif not duty and is_staffed(state, place) and not is_external(state, place):
            silent.setdefault(None, []).append(place)
    for dispatcher, places in silent.items():
        names = _names(desk, places)
        row = Row(f"silent|{dispatcher}", _("Ingen är i tjänst i %s") % names, tone="calm")
        if dispatcher:
            row.title = _("Bordet i %(names)s (%(who)s) saknar kontakt") % {
                "names": names,
                "who": dispatcher,
            }
            row.since, row.tone = heard.get(places[0]), ""
        row.phone = state.layout.places[places[0]].phone
        reassign = {
            "type": "reassign_duty",
            "place": places[0],
            "places": places[1:],
            "ask": "place",
        }
        row.more = partial(list, [desk.form(_("Flytta tjänsten"), reassign)])
        yield row


def _loose_ends(desk: Desk, pending: list[Todo]) -> Iterator[Row]:
    state = desk.state
    for cause in state.all(Cause):
        if cause.until and is_overrun(state, cause, desk.now):
            names = {"cause": desk.say(label(state, cause)), "time": desk.clock(cause.until)}
            title = _("%(cause)s skulle ha slutat klockan %(time)s") % names
            yield Row(f"overrun|{cause.name}", title, phone=cause.phone)
    for order in state.all(Order):
        if order.valid_until and order.valid_until < desk.now and not order.day:
            step = desk.form(_("Annullera"), {"type": "annul_order", "annuls": order.number})
            title = _("Giltighetstiden för order %s är ute") % order.number
            yield Row(f"expired|{order.number}", title, step=step)
    wanted = {t.text: t for t in pending if t.command["type"] == "issue_order"}
    for todo in wanted.values():
        step = desk.form(_("Skriv order"), todo.command)
        yield Row(f"todo|{step.url}", desk.say(todo.text), step=step)


def meet_rows(desk: Desk) -> list[Row]:
    """Each is an order that is ready to sign. Nothing is ordered by itself."""
    found = proposals(desk.state, desk.now)
    return [_meet_row(desk, proposal, next_number(desk.state)) for proposal in found]


def _meet_row(desk: Desk, proposal: Proposal, number: str) -> Row:
    names = {
        "train": proposal.train,
        "meets": proposal.meets,
        "place": desk.name(proposal.place),
        "old": desk.name(proposal.moved_from or ""),
    }
    titles = {
        "new": _("Nytt k-möte: tåg %(train)s med tåg %(meets)s i %(place)s"),
        "moved": _("Flyttat k-möte: tåg %(train)s med tåg %(meets)s, från %(old)s till %(place)s"),
        "dropped": _("Slopat k-möte: tåg %(train)s med tåg %(meets)s i %(place)s"),
    }
    row = Row(f"meet|{proposal.train}|{proposal.meets}", titles[proposal.change] % names)
    if proposal.minutes > 0:
        late = {"train": proposal.because, "minutes": proposal.minutes}
        row.details.append(_("Tåg %(train)s är %(minutes)d min sent") % late)
    if proposal.then:
        row.details.append(_("Steg 1 av 2: mötet flyttas sedan till %s") % desk.name(proposal.then))
    row.step = desk.step(_("Beordra"), proposal.command | {"order": number})
    changing = proposal.command | {"ask": ["place", "moved_from"]}
    row.more = lambda: [desk.form(_("Ändra först"), changing)]
    return row
