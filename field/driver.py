"""The driver's page: the körplan, the meets and the orders. It gives no authority to move."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from django.utils.translation import gettext as _

from field.screen import Screen, Status, emergencies_on, phone_of
from orders.papers import plan_of, text_for
from rulebook import State
from rulebook.chapters.field.driver import AT_A_STAND, WHOLLY_IN
from rulebook.chapters.field.linked import places_of_run
from rulebook.chapters.setup.restore import doubts_at
from rulebook.chapters.trains.holds import holds_of
from rulebook.layout import Stretch
from rulebook.plan import cancellation
from rulebook.records import Order, RunLink
from rulebook.runs import Run
from rulebook.views.driving import (
    is_unsigned,
    lacks_clear,
    orders_of_run,
    sent_toward,
    to_report,
    ways_ahead,
)


class Shown(NamedTuple):
    order: Order
    texts: list[str]
    is_signed: bool

    @property
    def needs_speed_set(self) -> bool:
        return self.order.signalling == "none"


def run_screen(state: State, run: Run, link: RunLink, now: datetime) -> Screen:
    ways, title = ways_ahead(state, run, link), _("Tåg %s") % run.train
    orders = [
        Shown(order, _texts(state, order, run), not is_unsigned(state, order, run, link, now))
        for order in orders_of_run(state, run, ways, now)
    ]
    places = state.layout.places
    stops = (p for p in to_report(run, link) if p == run.place or places[p].type == "driftplats")
    arrivals = [(place, places[place].name) for place in stops]
    unsigned = [shown.order.number for shown in orders if not shown.is_signed]
    context = {
        "run": run,
        "orders": sorted(orders, key=lambda shown: shown.is_signed),
        "plan": plan_of(state, run.plan, now, unsigned) if run.plan else [],
        "arrivals": arrivals,
        "reported": run.place and run.place in link.reported and state.layout.name_of(run.place),
        "at_a_stand": AT_A_STAND,
        "wholly_in": WHOLLY_IN,
    }
    phone = phone_of(state, [*filter(None, [run.place]), *places_of_run(state, run)])
    warnings = list(_warnings(state, run, link, ways))
    return Screen(title, warnings, "field/run.html", context, phone)


def _texts(state: State, order: Order, run: Run) -> list[str]:
    """Both, where the direction cannot be told and they differ."""
    way = run.plan.path[run.reached - run.is_out :] if run.plan else ()
    holds = [(hold.origin, hold.target) for hold in holds_of(state, run.train)]
    known = (text_for(state, order, each, run.train) for each in (way, *holds))
    text = next(filter(None, known), None)
    return [text] if text else [order.text, order.reverse_text or ""]


def _warnings(state: State, run: Run, link: RunLink, ways: list[Stretch]) -> Iterator[Status]:
    for emergency in emergencies_on(state, ways, run.train):
        yield Status("stop", _("Nödmeddelande"), (emergency.phrase,))
    if any(doubts_at(state, way) for way in ways):
        headline = _("Boken vet inte säkert läget här.")
        yield Status("stop", headline, (_("Det kan saknas order. Ring tågklareraren."),))
    for way in ways:
        if order := cancellation(state, run.train, run.day, way):
            yield Status("stop", _("Tåget är inställt"), (order.text,))
            break
    if place := lacks_clear(state, run, link):
        headline = _(
            "Boken har inte lämnat sträckan från %s till ditt tåg."
        ) % state.layout.name_of(place)
        yield Status("note", headline, (_("Får du ändå körtillstånd: stå kvar, och ring."),))
    for place in sent_toward(state, run):
        headline = _("Boken väntar ditt tåg mot %s.") % state.layout.name_of(place)
        yield Status("note", headline, (_("Ska du åt ett annat håll: stå kvar, och ring."),))
