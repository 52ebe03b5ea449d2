"""Django's WSGI handler behind ASGI. A thread only ever computes, and never waits for a client."""

import asyncio
import contextvars
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from a2wsgi.wsgi import build_environ
from django.core.handlers.wsgi import WSGIRequest
from django.db import connection
from django.http import HttpResponse, parse_cookie

from accounts.access import KEY_COOKIE
from accounts.database import answered_within
from field import phone
from journal.stream import Message, Receive, Send
from tagbok.middleware import body_limit, too_busy
from tagbok.serving.bodies import Body, ClientGoneError, NoRoomError
from tagbok.serving.lanes import lane_of

Wsgi = Callable[[dict[str, Any], Callable[..., Any]], Iterable[bytes]]

# A download is made about this much at a time, as fast as its client takes it.
PIECE = 2**18
# Seconds that a client may leave a piece unread.
LONGEST_PAUSE = 600


class Exchange:
    """One request and its answer."""

    def __init__(self, application: Wsgi, scope: Message, body: Body) -> None:
        self.application, self.body = application, body
        self.environ: dict[str, Any] = dict(build_environ(scope, body))  # type: ignore[arg-type]
        self.lane, self.railway = lane_of(scope["method"], self.environ["PATH_INFO"])
        self.client = (
            self.environ.get("REMOTE_ADDR"),
            self.railway and _credential(self.environ),
        )
        self.status, self.headers = 500, list[tuple[str, str]]()
        self.has_begun = self.is_done = False
        self._context = contextvars.copy_context()
        self._answer: Iterable[bytes] = ()
        self._chunks: Iterator[bytes] | None = None

    async def read(self, receive: Receive) -> None:
        limit, stated = body_limit(self.environ["PATH_INFO"]), self.environ.get("CONTENT_LENGTH")
        if not stated or int(stated) <= limit:
            await self.body.read_from(receive, limit)
            # Django reads no further than this, and a chunked request does not state it.
            self.environ["CONTENT_LENGTH"] = str(self.body.length)

    async def next_piece(self) -> bytes:
        """After TimeoutError, work that has begun goes on, and keeps its turn until it ends."""
        self.has_begun = False
        working = asyncio.create_task(self._in_turn())
        await asyncio.wait([working], timeout=self.lane.deadline)
        if working.done():
            return working.result()
        if not self.has_begun:
            working.cancel()
        _unawaited.add(working)
        working.add_done_callback(_unawaited.discard)
        raise TimeoutError

    async def _in_turn(self) -> bytes:
        async with self.lane.turn(self.railway, self.client):
            self.has_begun = True
            loop = asyncio.get_running_loop()
            return await loop.run_in_executor(self.lane.threads, self._context.run, self._piece)

    def _piece(self) -> bytes:
        with answered_within(self.lane.patience):
            try:
                if self._chunks is None:
                    self._answer = self.application(self.environ, self._start)
                    self._chunks = iter(self._answer)
                piece, is_whole = bytearray(), not getattr(self._answer, "streaming", False)
                for chunk in self._chunks:
                    piece += chunk
                    if len(piece) >= PIECE and not is_whole:
                        return bytes(piece)
                self.is_done = True
                getattr(self._answer, "close", lambda: None)()
                return bytes(piece)
            finally:
                connection.close()

    def _start(self, status: str, headers: list[tuple[str, str]], _error: object = None) -> None:
        self.status, self.headers = int(status[:3]), headers


_unawaited: set[asyncio.Task[bytes]] = set()


def _credential(environ: dict[str, Any]) -> str | None:
    given: str | None = environ.get("HTTP_AUTHORIZATION")
    cookies = {} if given else parse_cookie(environ.get("HTTP_COOKIE", ""))
    return given or cookies.get(phone.COOKIE) or cookies.get(KEY_COOKIE)


async def answer(application: Wsgi, scope: Message, receive: Receive, send: Send) -> None:
    exchange = Exchange(application, scope, Body())
    try:
        with exchange.body.counted():
            await exchange.read(receive)
            piece = await exchange.next_piece()
    except ClientGoneError:
        return
    except (TimeoutError, NoRoomError):
        request = WSGIRequest(dict(exchange.environ))
        await _send_whole(send, too_busy(request, has_begun=exchange.has_begun))
        return
    headers, is_bodiless = exchange.headers, exchange.status in (204, 304)
    if exchange.is_done and not is_bodiless and scope["method"] != "HEAD":
        others = [header for header in headers if header[0].lower() != "content-length"]
        headers = [*others, ("Content-Length", str(len(piece)))]
    await _send_head(send, exchange.status, headers)
    if exchange.is_done:
        await send({"type": "http.response.body", "body": piece})
    else:
        await _stream(exchange, piece, receive, send)


async def _stream(exchange: Exchange, piece: bytes, receive: Receive, send: Send) -> None:
    """If it ends early the connection is cut, so that no client takes a part for the whole."""
    gone = asyncio.ensure_future(receive())
    try:
        while not exchange.is_done:
            async with asyncio.timeout(LONGEST_PAUSE):
                await send({"type": "http.response.body", "body": piece, "more_body": True})
            if gone.done():
                return
            piece = await exchange.next_piece()
        await send({"type": "http.response.body", "body": piece})
    except TimeoutError:
        return
    finally:
        gone.cancel()


async def _send_head(send: Send, status: int, headers: Iterable[tuple[str, str]]) -> None:
    encoded = [(name.lower().encode(), value.strip().encode("latin-1")) for name, value in headers]
    await send({"type": "http.response.start", "status": status, "headers": encoded})


async def _send_whole(send: Send, response: HttpResponse) -> None:
    await _send_head(send, response.status_code, [*response.items(), ("Connection", "close")])
    await send({"type": "http.response.body", "body": response.content})
