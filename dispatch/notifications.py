"""Telling the adjacent places, and keeping track of who has answered."""

import contextlib
from datetime import datetime, timedelta
from functools import cache

import redis
from django.conf import settings
from django.db import connection, transaction
from django.db.models import Q
from redis.backoff import NoBackoff
from redis.retry import Retry

from accounts.models import Railway
from dispatch.models import DeskContact, Notification
from journal import clock
from journal.folding import state_of
from journal.locks import Lock, lock
from journal.proof.entries import Body, read_body
from journal.stream import CHANNEL
from rulebook import State
from rulebook.chapters.orders.scope import missing_receipts
from rulebook.records import Exchange, Order, Receipt
from rulebook.staffed import is_answerable, is_open, keeper

BATCH = 500

_TAKE = """
    WITH taken AS (
        DELETE FROM journal_outbox WHERE railway_id = %(railway)s AND number IN (
            SELECT number FROM journal_outbox WHERE railway_id = %(railway)s
            ORDER BY number LIMIT %(batch)s
        ) RETURNING number
    )
    SELECT (SELECT data FROM journal_entry WHERE railway_id = %(railway)s AND number = t.number)
    FROM taken t ORDER BY t.number
"""
_TELL = """
    INSERT INTO dispatch_notification (railway_id, number, place, delivered, due, acknowledged_by)
    SELECT %s, number, place, %s, due, ''
    FROM unnest(%s::bigint[], %s::text[], %s::timestamptz[]) AS told (number, place, due)
    ON CONFLICT (railway_id, number, place) DO UPDATE SET delivered = excluded.delivered
"""
_ANSWERED = """
    UPDATE dispatch_notification n
    SET acknowledged = a.time, acknowledged_by = a.signature, due = NULL,
        seen = coalesce(n.seen, a.time)
    FROM unnest(%s::bigint[], %s::text[], %s::timestamptz[], %s::text[])
        AS a (number, place, time, signature)
    WHERE n.railway_id = %s AND n.number = a.number AND n.place = a.place
"""


@cache
def _redis(url: str) -> redis.Redis:
    return redis.Redis.from_url(
        url, socket_timeout=1, socket_connect_timeout=1, retry=Retry(NoBackoff(), 0)
    )


def redis_client() -> redis.Redis:
    return _redis(settings.REDIS_URL)


def deliver(railway: Railway) -> int:
    """Empty a railway's outbox. A row leaves it only with the commit that records its delivery."""
    # The desks need not wait for the bookkeeping, and poll anyway if this fails.
    with contextlib.suppress(redis.RedisError):
        redis_client().publish(CHANNEL, railway.pk)
    total = 0
    while True:
        with transaction.atomic(), connection.cursor() as cursor:
            # In order, so that an acknowledgement never overtakes what it answers.
            lock(Lock.DELIVERY, railway.pk)
            cursor.execute(_TAKE, {"railway": railway.pk, "batch": BATCH})
            bodies = [read_body(bytes(data)) for (data,) in cursor.fetchall() if data]
            if told := [row for body in bodies for row in _told(railway, body)]:
                cursor.execute(
                    _TELL, [railway.pk, clock.now(), *map(list, zip(*told, strict=True))]
                )
            if answers := [row for body in bodies for row in _answers(body)]:
                cursor.execute(_ANSWERED, [*map(list, zip(*answers, strict=True)), railway.pk])
        total += len(bodies)
        if len(bodies) < BATCH:
            return total


def _told(railway: Railway, body: Body) -> list[tuple[int, str, datetime | None]]:
    awaited = body.outcome.awaits
    due = body.time + timedelta(minutes=railway.acknowledge_minutes)
    is_order = any(isinstance(r, Order) and r.entry == body.number for r in body.outcome.put)
    places = [p for p in body.books if p != body.outcome.at or p in awaited or is_order]
    if is_order:
        awaited, due = tuple(places), body.time + timedelta(minutes=railway.receipt_minutes)
    return [(body.number, place, due if place in awaited else None) for place in places]


def _answers(body: Body) -> list[tuple[int, str, datetime, str]]:
    outcome = body.outcome
    if body.type == "acknowledge":
        answered = [(int(key), place) for kind, place, key in outcome.drop if kind == "Exchange"]
    elif body.type == "receipt_order":
        answered = [(r.order_entry, r.place) for r in outcome.put if isinstance(r, Receipt)]
    else:
        return []
    return [(number, place, body.time, body.signature) for number, place in answered]


def owed_answers(state: State) -> dict[tuple[int, str], bool]:
    """Each acknowledgement and receipt that is owed, and whether its place can give it now."""
    owed = {(x.entry, x.place): is_answerable(state, x) for x in state.all(Exchange)}
    for order in state.all(Order):
        owed |= {(order.entry, p): is_open(state, p) for p in missing_receipts(state, order)}
    return owed


def escalate(railway: Railway) -> int:
    """Mark what is overdue, for the controller's board. Deadlines live here, not in the broker."""
    now = clock.now()
    rows = Notification.objects.filter(railway=railway)
    tracked = {(row.number, row.place): row for row in rows.exclude(due=None)}
    state = state_of(railway.pk)
    owed, count = owed_answers(state), 0
    grace = now + timedelta(minutes=railway.receipt_minutes)
    for (number, place), row in tracked.items():
        same = rows.filter(number=number, place=place).exclude(due=None)
        if (number, place) not in owed:
            same.update(due=None)
        elif not owed[number, place]:
            # A closed place is given its time from when it reopens.
            same.update(due=grace, escalated=None)
        elif row.due and row.due <= now and not row.escalated:
            count += same.update(escalated=now)
    for order in state.all(Order):
        # A change of staffing can make a place a recipient long after the order was issued.
        for place in missing_receipts(state, order):
            if (order.entry, place) not in tracked and order.time < now - timedelta(seconds=30):
                rows.update_or_create(
                    railway=railway,
                    number=order.entry,
                    place=place,
                    defaults={"due": grace},
                    create_defaults={"due": grace, "delivered": now},
                )
    return count


def mark_seen(railway: Railway, state: State, signature: str, places: list[str]) -> None:
    """The desk of these places has just been shown the state."""
    now = clock.now()
    own = [place for place in places if keeper(state, place) == signature]
    unseen = Q(railway=railway, place__in=own, seen=None, number__lte=state.number)
    Notification.objects.filter(unseen).update(seen=now)
    note_contact(railway, own)


def note_contact(railway: Railway, places: list[str]) -> None:
    now = clock.now()
    DeskContact.objects.bulk_create(
        [DeskContact(railway=railway, place=place, time=now) for place in sorted(places)],
        update_conflicts=True,
        unique_fields=["railway", "place"],
        update_fields=["time"],
    )
