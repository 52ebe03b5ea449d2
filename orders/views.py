"""Delivering an order, and the papers that are printed."""

from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from accounts.access import Member, railway_page
from journal import clock
from journal.folding import StoredWorld
from journal.forms.views import form_context, submit
from journal.link_codes import Handout, handout, may_hand_out
from journal.pages import chosen_day, chosen_place, open_state, page
from orders import papers
from orders.screens import TRAFFIC_ROLES
from rulebook import State
from rulebook.chapters.blocks.sites import label, site_name
from rulebook.chapters.field.linked import link_of
from rulebook.chapters.orders.deliveries import DeliverOrder
from rulebook.chapters.orders.scope import control_places
from rulebook.identifiers import normal
from rulebook.profile import PROFILES
from rulebook.records import Cause, Order
from rulebook.runs import Run, run_to_come
from rulebook.spoken import aloud, train_number
from rulebook.staffed import mode_of, places_of, waiting_for
from rulebook.ways import ways_between


def _as_identified(state: State, member: Member, order: Order) -> str:
    own = places_of(state, member.signature)
    place = next((p for p in control_places(state, order) if p in own), own[0] if own else None)
    if place is None or mode_of(state, place) == "local":
        return f"tågklareraren {state.layout.name_of(place) if place else '…'}"
    known = state.layout.places[place]
    return f"fjärren {known.centre}" if known.centre else f"fjärren, tågklareraren för {known.name}"


@railway_page()
def dictation(request: HttpRequest, member: Member) -> HttpResponse:
    """The form for delivering an order, which also leads through the call."""
    state, now = open_state(member), clock.now()
    if request.method == "POST":
        return submit(request, member, state, DeliverOrder)
    order, train = (
        state.named(Order, request.GET.get("order")),
        normal(request.GET.get("train", "")),
    )
    given = request.GET.copy()
    given.setdefault("method", "dictation")
    if train or given.get("cause"):
        given.appendlist("skip", "cause" if train else "train")
    if order and order.signalling != "none":
        given.appendlist("skip", "speed_set")
    context = form_context(member, state, DeliverOrder, given)
    if order:
        profile = PROFILES[state.layout.rules]
        way = papers.way_of(state, train, now)
        if (cause := state.named(Cause, given.get("cause"))) and cause.sites:
            way = cause.sites[0].ends
        text = papers.text_for(state, order, way, train)
        texts = [text] if text else [order.text, order.reverse_text or ""]
        supervisor = cause and f"tillsyningsmannen {profile.words(label(state, cause).sv)}"
        context |= {
            "order": order,
            "train": train,
            "me": _as_identified(state, member, order),
            "party": f"tåg {train_number(train)}" if train else supervisor or "tåg …",
            "form_name": profile.order_form(order.kind),
            "date": aloud(str(run_to_come(state, train, now).day)),
            "texts": [
                (each, aloud(f"{each.rstrip('.')}. Ordernummer {order.number}")) for each in texts
            ],
        }
    return page(request, member, state, "orders/dictation.html", context)


@railway_page(*TRAFFIC_ROLES)
def paper(request: HttpRequest, member: Member) -> HttpResponse:
    """An order form, a tågorder, a sträckorder or a körplan extract, ready to print."""
    state, now, asked = open_state(member), clock.now(), request.GET
    kind, train = asked.get("kind", "train"), normal(asked.get("train", ""))
    titles = {
        "order": _("Säkerhetsorder"),
        "train": _("Tågorder"),
        "stretch": _("Sträckorder"),
        "plan": _("Utdrag från körplan"),
    }
    if kind == "power_off":
        return _power_off_form(request, member, state)
    if kind == "day":
        return _train_orders_of_the_day(request, member, state)
    if kind not in titles:
        raise Http404
    profile, run = PROFILES[state.layout.rules], run_to_come(state, train, now).plan
    named = ways_between(state.topology, asked.get("from", ""), asked.get("to", ""))
    way = named[0] if named else papers.way_of(state, train, now)
    readings, order = [], state.named(Order, asked.get("order"))
    if kind == "order" and order:
        text = papers.text_for(state, order, way, train)
        texts = [text] if text else [order.text, order.reverse_text or ""]
        readings, way = [papers.Reading(order, each) for each in texts], way or order.stretch
    elif way and kind in ("train", "stretch"):
        readings = papers.orders_along(state, way, train if kind == "train" else None, now)
    context = {
        "kind": kind,
        "titles": titles,
        "title": f"{titles[kind]} {profile.order_form(order.kind) if order else ''}",
        "train": train if kind != "stretch" else "",
        "way": way,
        "run": run,
        "readings": readings,
        "plan": papers.plan_of(state, run, now) if run and kind in ("train", "plan") else [],
        "is_ready": bool(
            order
            if kind == "order"
            else run
            if kind == "plan"
            else way and (train or kind == "stretch")
        ),
        "handout": _handout(request, member, state, run_to_come(state, train, now))
        if kind == "train"
        else None,
        "period": profile.order_period and profile.order_period(now, state.layout.zone),
    }
    return page(request, member, state, "orders/paper.html", context)


def _handout(request: HttpRequest, member: Member, state: State, run: Run) -> Handout | None:
    link = link_of(state, run, now := clock.now())
    may_see = link and may_hand_out(member, state, link, now)
    return handout(request, member.railway, link) if link and may_see else None


def _train_orders_of_the_day(request: HttpRequest, member: Member, state: State) -> HttpResponse:
    now, profile = clock.now(), PROFILES[state.layout.rules]
    place, day = chosen_place(request, member, state)[0], chosen_day(request, state)
    sheets = [
        {
            "run": plan,
            "readings": papers.orders_along(state, plan.path, plan.train, now),
            "plan": papers.plan_of(state, plan, now),
            "handout": _handout(request, member, state, Run(plan.train, plan.day, plan)),
        }
        for plan in papers.beginning_at(state, place, day, now)
    ]
    context = {
        "sheets": sheets,
        "period": profile.order_period and profile.order_period(now, state.layout.zone),
    }
    return page(request, member, state, "orders/papers_of_the_day.html", context)


def _power_off_form(request: HttpRequest, member: Member, state: State) -> HttpResponse:
    cause = state.named(Cause, request.GET.get("cause", ""))
    if cause is None or cause.kind != "power_off":
        raise Http404(_("Det finns ingen sådan frånkoppling."))
    asked = StoredWorld(member.railway.pk).past(cause.entry)
    context = {
        "cause": cause,
        "asked": asked,
        "sites": [site_name(state, site) for site in cause.sites or cause.lifted],
        "waiting": [each.place for each in waiting_for(state, cause.entry)],
    }
    return page(request, member, state, "orders/power_off.html", context)


@railway_page(*TRAFFIC_ROLES)
def train_list(request: HttpRequest, member: Member) -> HttpResponse:
    state = open_state(member)
    day, (place, books) = chosen_day(request, state), chosen_place(request, member, state)
    callings = papers.train_order_of_place(state, place, day)
    context = {"place": place, "books": books, "day": day, "callings": callings}
    return page(request, member, state, "orders/train_list.html", context)
