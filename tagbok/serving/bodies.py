"""A request's body is read whole before the request is given a thread."""

import asyncio
import io
from collections.abc import Iterator
from contextlib import contextmanager

from journal.stream import Receive

# Seconds: a minute, and another minute for each 2 MB that the route takes.
LEAST_TIME, BYTES_A_SECOND = 60, 2**21 / 60
# A command is far smaller than this, and is read whatever others are sending.
SMALL = 2**16
ROOM_FOR_LARGE = 2**28


class ClientGoneError(Exception):
    pass


class NoRoomError(Exception):
    pass


class Body(io.BytesIO):
    # Of all bodies in this process.
    _large_bytes = 0

    def __init__(self) -> None:
        super().__init__()
        self.length = self._counted = 0

    async def read_from(self, receive: Receive, limit: int) -> None:
        """It stops just past the limit, which is enough for the request to be refused."""
        async with asyncio.timeout(LEAST_TIME + limit / BYTES_A_SECOND):
            while self.length <= limit:
                message = await receive()
                if message["type"] == "http.disconnect":
                    raise ClientGoneError
                self.length += self.write(message.get("body", b""))
                self._count(max(self.length - SMALL, 0))
                if self._counted and Body._large_bytes > ROOM_FOR_LARGE:
                    raise NoRoomError
                if not message.get("more_body"):
                    break
        self.seek(0)

    def _count(self, size: int) -> None:
        Body._large_bytes += size - self._counted
        self._counted = size

    @contextmanager
    def counted(self) -> Iterator[None]:
        try:
            yield
        finally:
            self._count(0)
