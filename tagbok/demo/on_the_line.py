"""A link for a visitor who wants to be the supervisor or the driver."""

from datetime import timedelta

from accounts.models import Railway
from dispatch.exercise import sign_for
from journal import clock
from journal.folding import state_of
from orders.papers import beginning_at
from rulebook.chapters.field.linked import AnyLink
from rulebook.records import Cause, RunLink, WorkLink

PLACE, TRACK = "Av", "3"
WORK_LASTS = timedelta(minutes=30)


def supervisors_link(railway: Railway) -> AnyLink | None:
    """On a side track, so that a visitor who walks away holds up no train."""
    state = state_of(railway.pk)
    left = (x for x in state.all(WorkLink) if x.cause.startswith("D") and not x.hand_back_entry)
    name = next((link.cause for link in left), f"D{state.number}")
    if state.named(Cause, name) is None:
        site = {"place": PLACE, "tracks": [TRACK], "until": (clock.now() + WORK_LASTS).isoformat()}
        block = {"type": "block", "cause": name, "kind": "a_skydd", "supervisor": "TS"}
        sign_for(railway, PLACE, block | site)
    sign_for(railway, PLACE, {"type": "link", "cause": name, "name": "TS"})
    return state_of(railway.pk).named(WorkLink, name)


def drivers_link(railway: Railway) -> AnyLink | None:
    state, now = state_of(railway.pk), clock.now()
    today = state.layout.day_of(now)
    days = (today, today + timedelta(days=1))
    coming = (p for day in days for p in beginning_at(state, PLACE, day, now))
    plan = next((plan for plan in coming if plan.stops[0].departure > now), None)
    if plan is None:
        return None
    sign_for(
        railway, PLACE, {"type": "link", "train": plan.train, "day": str(plan.day), "name": "LF"}
    )
    return state_of(railway.pk).get(RunLink, plan.train, str(plan.day))


LINKS = {"supervisor": supervisors_link, "driver": drivers_link}
