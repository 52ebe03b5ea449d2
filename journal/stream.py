"""The live stream: a WebSocket that says when a railway has new entries.

It runs beside Django's request handling, so an open desk holds no thread and no database
connection. Redis only wakes it. What it reports always comes from the database, which it also
asks once a second, so a dead broker slows the news and loses nothing.
"""

import asyncio
import contextlib
import logging
from collections import defaultdict
from collections.abc import Awaitable, Callable, MutableMapping
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any, TypeVar
from urllib.parse import urlsplit

import msgspec
import redis.asyncio
from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import Error as DatabaseError
from django.db import connection
from django.http import parse_cookie
from django.utils import timezone

from accounts.access import KEY_COOKIE, Member, NotLoggedInError, member_for
from accounts.api_auth import bearer_token
from accounts.database import answered_within
from journal import clock

T = TypeVar("T")
Message = MutableMapping[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]

CHANNEL = "tagbok:news"
TICK = 1.0
# Seconds, for each answer from the database.
PATIENCE = 3
BACKLOG = 100
NEWS_LIMIT = 500
STREAMS_PER_KEY = 250
NOT_ALLOWED = 4403

_NEWS = """
    SELECT c.railway, e.number, e.places
    FROM unnest(%s::bigint[], %s::bigint[]) AS c (railway, known), LATERAL (
        SELECT number, places FROM journal_entry WHERE railway_id = c.railway AND number >= c.known
        ORDER BY number DESC LIMIT %s
    ) e
"""
_STILL_ALLOWED = """
    SELECT k.id, m.railway_id, m.roles FROM accounts_signingkey k
    JOIN accounts_person p ON p.id = k.person_id AND p.is_active
    JOIN accounts_membership m ON m.person_id = p.id
    WHERE k.id = ANY(%s) AND k.revoked IS NULL AND (k.expires IS NULL OR k.expires > %s)
"""

logger = logging.getLogger(__name__)
# Apart, so that those who knock never hold up the news for those who are in.
_reporting, _admitting = ThreadPoolExecutor(1), ThreadPoolExecutor(2)


@dataclass(eq=False)
class Listener:
    member: Member
    # None in the queue ends the stream.
    queue: asyncio.Queue[str | None] = field(default_factory=asyncio.Queue)

    def tell(self, text: str | None) -> None:
        self.queue.put_nowait(text if self.queue.qsize() < BACKLOG else None)


async def in_database(threads: Executor, work: Callable[..., T], *arguments: Any) -> T:
    def run() -> T:
        try:
            with answered_within(PATIENCE):
                return work(*arguments)
        finally:
            connection.close()

    return await asyncio.get_running_loop().run_in_executor(threads, run)


def _rows(sql: str, *parameters: Any) -> list[tuple[Any, ...]]:
    with connection.cursor() as cursor:
        cursor.execute(sql, parameters)
        return list(cursor.fetchall())


class Hub:
    """One for each process. It asks the database once for all of its listeners."""

    def __init__(self) -> None:
        self.listeners: set[Listener] = set()
        self.known: dict[int, int] = {}
        self.woken = asyncio.Event()
        self.tasks: list[asyncio.Task[None]] = []

    def join(self, listener: Listener) -> None:
        self.listeners.add(listener)
        if not self.tasks:
            self.tasks = [asyncio.create_task(work) for work in (self._run(), self._subscribe())]
        self.woken.set()

    async def _subscribe(self) -> None:
        while True:
            try:
                async with redis.asyncio.from_url(settings.REDIS_URL) as client:
                    subscription = client.pubsub()
                    await subscription.subscribe(CHANNEL)
                    while True:
                        if await subscription.get_message(timeout=TICK):
                            self.woken.set()
            except (redis.RedisError, OSError):
                await asyncio.sleep(TICK)

    async def _run(self) -> None:
        loop, next_tick = asyncio.get_running_loop(), 0.0
        while True:
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(self.woken.wait(), max(0.0, next_tick - loop.time()))
            self.woken.clear()
            is_tick = loop.time() >= next_tick - 0.01
            if is_tick:
                next_tick = loop.time() + TICK
            try:
                if is_tick and self.listeners:
                    await self._cut_off_the_revoked()
                if self.listeners:
                    await self._report(is_tick)
            except DatabaseError as error:
                # No heartbeat goes out, so every desk soon says that it has lost contact.
                logger.warning("The live stream cannot reach the database: %s", error)

    async def _cut_off_the_revoked(self) -> None:
        listeners = list(self.listeners)
        keys = list({listener.member.key.id for listener in listeners})
        rows = await in_database(_reporting, _rows, _STILL_ALLOWED, keys, timezone.now())
        roles = {(key, railway): set(held) for key, railway, held in rows}
        for listener in listeners:
            member = listener.member
            if not roles.get((member.key.id, member.railway.pk), set()) >= set(member.roles):
                self.listeners.discard(listener)
                listener.tell(None)

    async def _report(self, is_tick: bool) -> None:
        railways = list({listener.member.railway.pk for listener in self.listeners})
        known = [self.known.get(railway, 0) for railway in railways]
        news: dict[int, dict[int, list[str]]] = defaultdict(dict)
        for railway, number, places in await in_database(
            _reporting, _rows, _NEWS, railways, known, NEWS_LIMIT
        ):
            news[railway][number] = places
        texts = {}
        for railway, before in zip(railways, known, strict=True):
            number = self.known[railway] = max(news[railway], default=0)
            fresh = [places for n, places in news[railway].items() if n > before]
            # Null means that anything may have changed.
            whole = before in news[railway] and all(fresh)
            places = sorted({place for found in fresh for place in found}) if whole else None
            if is_tick or number != before:
                message = {"number": number, "after": before, "places": places, "time": clock.now()}
                texts[railway] = msgspec.json.encode(message).decode()
        for listener in self.listeners:
            if text := texts.get(listener.member.railway.pk):
                listener.tell(text)


def _identify(headers: dict[str, str], slug: str) -> Member:
    if "authorization" in headers:
        return member_for(bearer_token(headers["authorization"]), slug, as_token=True)
    # A browser sends its cookies with a WebSocket from any site, and says which site it was.
    if urlsplit(headers.get("origin", "")).netloc != headers.get("host"):
        raise NotLoggedInError
    secret = parse_cookie(headers.get("cookie", "")).get(KEY_COOKIE, "")
    return member_for(secret, slug, as_token=False)


async def serve(hub: Hub, slug: str, scope: Message, receive: Receive, send: Send) -> None:
    headers = {name.decode("latin-1"): value.decode("latin-1") for name, value in scope["headers"]}
    await receive()
    try:
        member = await in_database(_admitting, _identify, headers, slug)
        if sum(x.member.key.id == member.key.id for x in hub.listeners) >= STREAMS_PER_KEY:
            raise PermissionDenied
    except (NotLoggedInError, PermissionDenied, DatabaseError, ValueError):
        await send({"type": "websocket.close", "code": NOT_ALLOWED})
        return
    await send({"type": "websocket.accept"})
    listener = Listener(member)
    hub.join(listener)
    speaking = asyncio.create_task(_speak(listener, send))
    try:
        while (await receive())["type"] != "websocket.disconnect":
            pass
    finally:
        hub.listeners.discard(listener)
        speaking.cancel()


async def _speak(listener: Listener, send: Send) -> None:
    with contextlib.suppress(OSError, RuntimeError):
        while (text := await listener.queue.get()) is not None:
            await send({"type": "websocket.send", "text": text})
        await send({"type": "websocket.close", "code": NOT_ALLOWED})
