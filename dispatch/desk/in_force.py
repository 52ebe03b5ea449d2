"""What holds just now, and asks for nothing: orders, work, meets, vehicles and notes."""

from collections.abc import Iterator
from functools import partial

from django.utils.translation import gettext as _

from dispatch.desk.steps import Desk, Row, Step
from dispatch.desk.train_menus import stabled_menu, visit_menu
from dispatch.desk.works import cause_name
from journal.templatetags.book import say
from rulebook.chapters.blocks.sites import ends_of
from rulebook.chapters.orders.retiring import orders_in_force
from rulebook.chapters.orders.scope import recipients
from rulebook.chapters.orders.wording import KIND_NAMES
from rulebook.chapters.staffing.changes import stands_in_for
from rulebook.chapters.trains.tracks import tracks_held
from rulebook.records import Cause, Note, Order, OrderMeasure, Passage, Stabled, Visit, Watch
from rulebook.text import capital
from rulebook.views.situation import cause_status


def in_force(desk: Desk, places: list[str], on_the_sheet: set[tuple[str, str]]) -> list[Row]:
    """`on_the_sheet` has the places and trains that have an open row there."""
    here = set(places)
    return [
        *_passages(desk, here),
        *_orders(desk, here),
        *_works(desk, here),
        *_vehicles(desk, here, on_the_sheet),
        *_notes(desk, here),
    ]


def order_in_short(order: Order) -> str:
    kind = capital(say(KIND_NAMES[order.kind]))
    km = "–".join(f"{km:g}".replace(".", ",") for km in order.km)
    what = _("%d km/tim") % order.speed if order.speed else kind
    if order.kind in ("extra_train", "cancel_train", "meet", "drop_meet"):
        what = f"{kind} {'/'.join(order.trains)}"
    elif order.annuls:
        what = _("Annullerar order %s") % order.annuls
    elif order.track_barred:
        what = f"{_('Spår %s spärrat') % order.track}: {what}"
    return f"{what}, km {km}" if km else what


def order_menu(desk: Desk, order: Order) -> list[Step]:
    number = order.number
    steps = [desk.link(_("Skriv ut blankett"), "paper", kind="order", order=number)]
    if desk.places:
        steps.append(desk.form(_("Delge ett tåg"), {"type": "deliver_order", "order": number}))
    if desk.places and not order.annuls:
        request = {"type": "report", "subject": "delivery", "order": number}
        steps.append(desk.form(_("Be en annan driftplats delge"), request))
    for measure in desk.state.at(OrderMeasure, number):
        if measure.place in desk.mine:
            named, here = {"order": number, "at": measure.place}, desk.name(measure.place)
            as_it_is = {"type": "secure_order", "kind": measure.kind, "at_entry": measure.at_entry}
            steps += [
                desk.form(_("Häv spärråtgärd i %s") % here, {"type": "unsecure_order", **named}),
                desk.form(_("Spärråtgärd i %s") % here, as_it_is | named),
            ]
    if "controller" in desk.member.roles and not order.annuls:
        steps.append(desk.form(_("Annullera"), {"type": "annul_order", "annuls": number}))
    return steps


def _orders(desk: Desk, here: set[str]) -> Iterator[Row]:
    for order in orders_in_force(desk.state, desk.now):
        if here.intersection(order.stretch) or here.intersection(recipients(desk.state, order)):
            yield Row(
                f"order|{order.number}",
                order_in_short(order),
                _("Order %s") % order.number,
                [*_measures(desk, order, here), order.text],
                more=partial(order_menu, desk, order),
                tone="order",
            )


def _measures(desk: Desk, order: Order, here: set[str]) -> Iterator[str]:
    for measure in desk.state.at(OrderMeasure, order.number):
        if measure.place in here:
            off_for = measure.off_for
            yield _("Spärråtgärd hävd för %s") % off_for if off_for else _("Spärråtgärd utförd")


def _works(desk: Desk, here: set[str]) -> Iterator[Row]:
    state = desk.state
    for cause in state.all(Cause):
        if cause.is_open and here.intersection(ends_of(cause)):
            yield Row(
                f"work|{cause.name}",
                say(cause_status(state, cause, desk.now)),
                cause_name(desk, cause),
                [_("tillsyningsman %s") % cause.supervisor] if cause.supervisor else [],
                tone="blocked",
                phone=cause.phone,
            )
    stood_in = {contact.place for place in here for contact in stands_in_for(state, place)}
    for watch in state.all(Watch):
        if (here | stood_in).intersection(state.topology.ends_along(watch.stretch)):
            yield Row(
                f"watch|{watch.name}",
                state.layout.span(watch.stretch),
                f"{watch.kind} {watch.name}",
                [_("Ingen avspärrning"), *filter(None, [watch.supervisor])],
                desk.step(_("Avsluta"), {"type": "end_work", "cause": watch.name}, is_due=False),
                tone="blocked",
                phone=watch.phone,
            )


def _passages(desk: Desk, here: set[str]) -> Iterator[Row]:
    for passage in (each for each in desk.state.all(Passage) if each.keeper in here):
        title = _("får passera signal %s i stopp") % passage.signal
        row = Row(f"passage|{passage.entry}", title, passage.train or passage.cause or _("Växling"))
        release = {"type": "release_overlap", "entry": passage.entry}
        if passage.passed is None:
            row.step = desk.step(_("Passerad"), {"type": "signal_passed", "entry": passage.entry})
        else:
            row.details = [_("Passerad klockan %s") % desk.clock(passage.passed)]
            basis = "left" if passage.route else "elapsed"
            row.step = desk.step(_("Frige"), release | {"basis": basis})
        row.more = partial(list, [desk.form(_("Frige på annan grund"), release)])
        yield row


def _vehicles(desk: Desk, here: set[str], on_the_sheet: set[tuple[str, str]]) -> Iterator[Row]:
    """Those that something may be refused for."""
    state, is_one = desk.state, len(desk.places) == 1
    for visit in state.all(Visit):
        is_held = visit.status == "admitted" or (visit.status != "gone" and tracks_held(visit))
        is_shown = (visit.place, visit.train) in on_the_sheet and not visit.is_earlier
        if is_held and visit.place in here and not is_shown:
            title = (
                _("inne sedan %s") % desk.since(visit.arrived) if visit.arrived else _("på väg in")
            )
            where = [_("spår %s") % track for track in tracks_held(visit)]
            yield Row(
                f"visit|{'|'.join(visit.address)}",
                ", ".join([title, *[desk.name(visit.place)] * (not is_one), *where]),
                _("Tåg %s") % visit.train,
                [_("Ett tidigare tåg med samma nummer")] * visit.is_earlier,
                more=partial(visit_menu, desk, visit),
            )
    for stabled in (each for each in state.all(Stabled) if each.place in here):
        yield Row(
            f"stabled|{'|'.join(stabled.address)}",
            _("uppställt på spår %s") % stabled.track,
            _("Tåg %s") % stabled.train,
            [desk.name(stabled.place)] * (not is_one),
            more=partial(stabled_menu, desk, stabled),
        )


def _notes(desk: Desk, here: set[str]) -> Iterator[Row]:
    for note in (each for each in desk.state.all(Note) if each.place in here):
        ending = desk.step(_("Gäller inte längre"), {"type": "end_note", "entry": note.entry})
        yield Row(f"note|{note.entry}", note.text, _("Anteckning"), more=partial(list, [ending]))
