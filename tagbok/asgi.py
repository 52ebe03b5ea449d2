"""The web application. Requests go to Django's WSGI handler, which is the faster of its two."""

import gc
import os
import re
import warnings
from typing import Any

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

# A live page makes thousands of objects that die with it, and need no collector.
COLLECT_AFTER = 20_000
_STREAM = re.compile(r"/api/v1/railways/([-\w]+)/stream")


def application() -> Any:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tagbok.settings")
    warnings.filterwarnings("ignore", "No directory at", module="django.core.handlers.base")
    django: Any = get_wsgi_application()
    # All views are imported now, so that the first request does not wait for that.
    _ = get_resolver().url_patterns

    # These need Django to be set up.
    from journal import stream
    from tagbok.demo.seats import with_seats
    from tagbok.serving.bridge import answer

    hub = stream.Hub()
    gc.set_threshold(COLLECT_AFTER)

    async def route(scope: stream.Message, receive: stream.Receive, send: stream.Send) -> None:
        if scope["type"] != "websocket":
            await answer(django, scope, receive, send)
        elif found := _STREAM.fullmatch(scope["path"].removeprefix(scope.get("root_path", ""))):
            await stream.serve(hub, found[1], scope, receive, send)
        else:
            await send({"type": "websocket.close"})

    return with_seats(route) if settings.DEMO else route
