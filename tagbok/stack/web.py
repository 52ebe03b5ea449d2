"""One web process."""

import sys
from typing import Any

import uvicorn

from tagbok.asgi import application


def web_server(**options: Any) -> uvicorn.Server:
    # The thread that holds a railway's lock must not wait 5 ms for the interpreter at each query.
    sys.setswitchinterval(0.0005)
    config = uvicorn.Config(
        application(),
        lifespan="off",
        log_config=None,
        access_log=False,
        server_header=False,
        ws_max_size=1024,
        ws_per_message_deflate=False,
        timeout_keep_alive=75,
        timeout_graceful_shutdown=3,
        **options,
    )
    return uvicorn.Server(config)
