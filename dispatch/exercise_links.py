"""Simulated supervisors and drivers. They take the links that nobody has opened."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from accounts.access import Member, NotLoggedInError
from accounts.enrolment import SIMULATOR
from accounts.holders import certify_holder, holder_for
from accounts.models import Railway
from accounts.signing import new_secret
from dispatch.crew import Data
from journal.folding import StoredWorld
from journal.link_codes import scope_of
from journal.models import LinkCode
from rulebook import State
from rulebook.chapters.field.linked import AnyLink, cause_of, links_in, run_of
from rulebook.chapters.field.positions import blocked_for, km_of
from rulebook.records import RunLink, WorkLink
from rulebook.runs import running_time
from rulebook.views.driving import is_unsigned, orders_of_run, to_report, ways_ahead

# A person gets this long to open a link first.
LEFT_OPEN = timedelta(minutes=1)
WORK_TAKES = timedelta(minutes=5)
# For a train that is in no timetable.
UNPLANNED_RUN = timedelta(minutes=1)

_secrets: dict[tuple[int, int], str] = {}


def holders_steps(railway: Railway, state: State, now: datetime) -> Iterator[tuple[Member, Data]]:
    links = links_in(state)
    opened = LinkCode.objects.filter(railway=railway).exclude(opened=None)
    taken = set(opened.values_list("number", flat=True)) if links else set()
    for link in (link for link in links if link.entry not in taken):
        steps = list(
            _work(state, link, now) if isinstance(link, WorkLink) else _run(state, link, now)
        )
        given = StoredWorld(railway.pk).past(link.entry) if steps else None
        if given and abs(now - given.time) >= LEFT_OPEN:
            yield from ((_holder(railway, link), step) for step in steps)


def _holder(railway: Railway, link: AnyLink) -> Member:
    known = (railway.pk, link.entry)
    try:
        return holder_for(_secrets.get(known, ""), railway.slug)
    except NotLoggedInError:
        secret = _secrets[known] = new_secret()
        certify_holder(secret, railway, link.name, scope_of(railway, link), SIMULATOR)
        return holder_for(secret, railway.slug)


def _work(state: State, link: WorkLink, now: datetime) -> Iterator[Data]:
    cause, named = cause_of(state, link), {"cause": link.cause}
    if cause is None or link.hand_back_entry:
        return
    if link.position is None:
        way, track = next(blocked_for(state, cause))
        posts = km_of(state.layout, way) if way[1:] else []
        where: Data = dict(zip(("place", "toward"), way, strict=False))
        where = {"km": round(sum(posts) / 2, 1)} if posts else where
        yield {"type": "confirm_site", **named, **where, "track": track or None}
    elif cause.started and now >= min(cause.started + WORK_TAKES, cause.until or now + WORK_TAKES):
        yield {"type": "hand_back", **named}


def _run(state: State, link: RunLink, now: datetime) -> Iterator[Data]:
    run, named = run_of(state, link, now), {"train": link.train}
    if run is None:
        return
    if run.place in to_report(run, link):
        stage = run.stages[-1]
        if now >= (stage.left or now) + (running_time(state, stage) or UNPLANNED_RUN):
            yield {"type": "arrival_report", **named, "place": run.place}
        return
    ways = ways_ahead(state, run, link)
    for order in orders_of_run(state, run, ways, now):
        if is_unsigned(state, order, run, link, now):
            is_set = order.signalling == "none"
            yield {"type": "receive_order", **named, "order": order.number, "speed_set": is_set}
