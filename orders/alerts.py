"""What needs the controller: alarms, silence, and meets that should be ordered."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from dispatch.desk.inbox import overdue_rows
from dispatch.desk.steps import Desk, Row
from dispatch.exercise import simulated
from dispatch.models import SILENT_AFTER, DeskContact, Notification
from rulebook.chapters.blocks.sites import label
from rulebook.chapters.orders.issuing import next_number
from rulebook.records import Cause, Deviation, Doubt, Duty, Emergency, Exchange, Order, Receipt
from rulebook.staffed import is_external, is_staffed
from rulebook.views.forecast import Proposal, proposals
from rulebook.views.todo import todos

NAMES_SHOWN = 6


def alerts(desk: Desk) -> list[Row]:
    return [
        *_alarms(desk),
        *overdue_rows(desk),
        *_unanswered(desk),
        *_silent_desks(desk),
        *_loose_ends(desk),
    ]


def _alarms(desk: Desk) -> Iterator[Row]:
    for emergency in desk.state.all(Emergency):
        step = desk.form(_("Avsluta"), {"type": "end_emergency", "entry": emergency.entry})
        yield Row(f"emergency|{emergency.entry}", emergency.phrase, step=step, tone="alarm")
    if doubts := [
        desk.name(doubt.place)
        for doubt in desk.state.all(Doubt)
        if is_staffed(desk.state, doubt.place)
    ]:
        title = _("Boken är återställd. Läget är inte bekräftat i %s") % ", ".join(doubts)
        yield Row("restored", title, tone="alarm")
    for deviation in desk.state.all(Deviation):
        names = {"span": desk.state.layout.span(deviation.stretch), "reason": deviation.reason}
        yield Row(
            f"deviation|{deviation.entry}",
            _("Avvikelse på %(span)s: %(reason)s") % names,
            details=[", ".join(deviation.rules)],
            step=desk.form(_("Avsluta"), {"type": "resolve_deviation", "entry": deviation.entry}),
            tone="alarm",
        )


def _unanswered(desk: Desk) -> Iterator[Row]:
    state = desk.state
    orders = {order.entry: order for order in state.all(Order)}
    late = Notification.objects.filter(railway=desk.member.railway, due__isnull=False)
    for told in late.exclude(escalated=None).order_by("number", "place"):
        waiting, order = state.get(Exchange, told.place, str(told.number)), orders.get(told.number)
        if waiting:
            what, since = f"”{waiting.phrase}”", waiting.time
        elif order and not state.get(Receipt, order.number, told.place):
            what, since = _("order %s") % order.number, order.time
        else:
            continue
        title = _("%(place)s har inte kvitterat %(what)s") % {
            "place": desk.name(told.place),
            "what": what,
        }
        place = state.layout.places.get(told.place)
        yield Row(
            f"late|{told.number}|{told.place}",
            title,
            since=since,
            phone=place.phone if place else None,
        )


def _silent_desks(desk: Desk) -> Iterator[Row]:
    state = desk.state
    contacts = DeskContact.objects.filter(railway=desk.member.railway)
    heard = dict(contacts.values_list("place", "time"))
    played = simulated(desk.member.railway, state)
    silent: dict[str | None, list[str]] = {}
    for place in state.layout.adjacent:
        duty = state.get(Duty, place)
        if duty and duty.dispatcher in played:
            continue
        if duty and max(duty.time, heard.get(place, duty.time)) < desk.now - SILENT_AFTER:
            silent.setdefault(duty.dispatcher, []).append(place)
        elif not duty and is_staffed(state, place) and not is_external(state, place):
            silent.setdefault(None, []).append(place)
    for dispatcher, places in silent.items():
        names = ", ".join(map(desk.name, places[:NAMES_SHOWN])) + " …" * (len(places) > NAMES_SHOWN)
        row = Row(f"silent|{dispatcher}", _("Ingen är i tjänst i %s") % names, tone="calm")
        if dispatcher:
            row.title = _("Bordet i %(names)s (%(who)s) saknar kontakt") % {
                "names": names,
                "who": dispatcher,
            }
            row.since, row.tone = heard.get(places[0]), ""
        row.phone = state.layout.places[places[0]].phone
        reassign = {"type": "reassign_duty", "place": places[0], "ask": "place"}
        row.more = [desk.form(_("Flytta tjänsten"), reassign)]
        yield row


def _loose_ends(desk: Desk) -> Iterator[Row]:
    state = desk.state
    for cause in state.all(Cause):
        if cause.is_under_way and cause.until and cause.until < desk.now:
            names = {"cause": desk.say(label(state, cause)), "time": desk.clock(cause.until)}
            title = _("%(cause)s skulle ha slutat klockan %(time)s") % names
            yield Row(f"overrun|{cause.name}", title, phone=cause.phone)
    for order in state.all(Order):
        if order.valid_until and order.valid_until < desk.now and not order.day:
            step = desk.form(_("Annullera"), {"type": "annul_order", "annuls": order.number})
            title = _("Giltighetstiden för order %s är ute") % order.number
            yield Row(f"expired|{order.number}", title, step=step)
    wanted = {t.text: t for t in todos(state, desk.now) if t.command["type"] == "issue_order"}
    for todo in wanted.values():
        step = desk.form(_("Skriv order"), todo.command)
        yield Row(f"todo|{step.key}", desk.say(todo.text), step=step)


def meet_rows(desk: Desk) -> list[Row]:
    """Each is an order that is ready to sign. Nothing is ordered by itself."""
    number = next_number(desk.state)
    return [_meet_row(desk, proposal, number) for proposal in proposals(desk.state, desk.now)]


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
    row = Row(f"{proposal.train}|{proposal.meets}", titles[proposal.change] % names)
    if proposal.minutes > 0:
        late = {"train": proposal.because, "minutes": proposal.minutes}
        row.details.append(_("Tåg %(train)s är %(minutes)d min sent") % late)
    if proposal.then:
        row.details.append(_("Steg 1 av 2: mötet flyttas sedan till %s") % desk.name(proposal.then))
    row.step = desk.step(_("Signera order"), proposal.command | {"order": number})
    row.more = [desk.form(_("Ändra först"), proposal.command | {"ask": ["place", "moved_from"]})]
    return row
