"""Several logins in one browser, so that one visitor can sit at two desks.

Windows of a browser share their cookies. In the demo, the site is also served under
/seat/<name>/, and each seat has cookies of its own.
"""

import re
from collections.abc import Awaitable, Callable

from journal.stream import Message, Receive, Send

Application = Callable[[Message, Receive, Send], Awaitable[None]]

_SEAT = re.compile(r"/seat/([a-z0-9]{1,12})(?=/)")
_OWN = rb"(tagbok_session|tagbok_key|messages)"


def with_seats(application: Application) -> Application:
    async def seated(scope: Message, receive: Receive, send: Send) -> None:
        found = _SEAT.match(scope.get("path", ""))
        if found is None:
            await application(scope, receive, send)
            return
        suffix = b"_" + found[1].encode()

        def unwrapped(cookies: bytes) -> bytes:
            others_hidden = re.sub(rb"\b" + _OWN + b"=", rb"_\1=", cookies)
            return re.sub(rb"\b" + _OWN + suffix + b"=", rb"\1=", others_hidden)

        async def wrapping(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [
                    (name, re.sub(b"^ ?" + _OWN + b"=", rb"\1" + suffix + b"=", value))
                    if name == b"set-cookie"
                    else (name, value)
                    for name, value in message["headers"]
                ]
            await send(message)

        headers = [(k, unwrapped(v) if k == b"cookie" else v) for k, v in scope["headers"]]
        await application({**scope, "root_path": found[0], "headers": headers}, receive, wrapping)

    return seated
