"""One web process."""

import resource
import sys
from contextlib import suppress
from typing import Any

import uvicorn

from tagbok.asgi import application


def web_server(**options: Any) -> uvicorn.Server:
    # The thread that holds a railway's lock must not wait 5 ms for the interpreter at each query.
    sys.setswitchinterval(0.0005)
    # A client that has stalled costs only its socket, and the usual limit on those is a thousand.
    with suppress(ValueError, OSError):
        most = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
        resource.setrlimit(resource.RLIMIT_NOFILE, (most, most))
    config = uvicorn.Config(
        application(),
        lifespan="off",
        log_config=None,
        access_log=False,
        server_header=False,
        ws_max_size=1024,
        ws_per_message_deflate=False,
        # Longer than a proxy keeps an idle connection, or it may send on one that we are closing.
        timeout_keep_alive=620,
        timeout_graceful_shutdown=3,
        **options,
    )
    return uvicorn.Server(config)
