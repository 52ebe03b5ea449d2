"""One web process."""

from typing import Any

import uvicorn

from tagbok.asgi import application


def web_server(**options: Any) -> uvicorn.Server:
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
