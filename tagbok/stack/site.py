"""The web server, the worker and the scheduler, kept running beside their servers."""

import os
import socket
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPException
from pathlib import Path

from tagbok.stack.processes import Part, StackError, stop_together
from tagbok.stack.servers import Servers

# Seconds.
RESTART_PAUSE, UNREAD_FOR = 0.5, 660


@dataclass
class Site:
    host: str
    port: int
    parts: list[Part]

    @property
    def url(self) -> str:
        return f"http://{f'[{self.host}]' if ':' in self.host else self.host}:{self.port}"

    def answers(self, path: str = "/healthz") -> bool:
        try:
            with closing(HTTPConnection(self.host, self.port, timeout=1)) as connection:
                connection.request("GET", path, headers={"Host": "localhost"})
                return connection.getresponse().status == 200
        except (OSError, HTTPException):
            return False

    def restart_the_dead(self, report: Callable[[str], object]) -> None:
        for part in self.parts:
            if not part.is_running and time.monotonic() > part.started + RESTART_PAUSE:
                report(f"{part.name} has stopped, and is being started again.")
                part.start()


def listen(host: str, port: int) -> socket.socket:
    """We hold the socket, so requests queue and are not refused while a web process restarts."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=1024)
    except (OSError, OverflowError) as error:
        cause = getattr(error, "strerror", None) or error
        raise StackError(f"Cannot listen on {host}:{port}: {cause}. Try --port.") from None
    if hasattr(socket, "TCP_USER_TIMEOUT"):
        # Closing a socket waits until what was sent has been read, which may be never.
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_USER_TIMEOUT, 1000 * UNREAD_FOR)
    return listener


def program(
    name: str, environment: dict[str, str], *arguments: str, log: Path | None = None
) -> Part:
    options = {"env": os.environ | environment}
    return Part(name, [sys.executable, "-P", "-m", "tagbok", *arguments], options, log)


@contextmanager
def running_site(
    servers: Servers,
    listener: socket.socket,
    environment: dict[str, str] | None = None,
    *,
    web_processes: int = 1,
    workers: int = 1,
    log: Path | None = None,
) -> Iterator[Site]:
    given = servers.environment | (environment or {})
    web = [
        program("The web server", given, "web", "--fd", str(listener.fileno()), log=log)
        for _ in range(web_processes)
    ]
    for part in web:
        part.options["pass_fds"] = [listener.fileno()]
    own = [
        *web,
        *(program("The worker", given, "worker", log=log) for _ in range(workers)),
        program("The scheduler", given, "scheduler", log=log),
    ]
    host, port = listener.getsockname()[:2]
    reachable = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    site = Site(reachable, port, [*servers.parts, *own])
    try:
        for part in own:
            part.start()
        web[0].wait_until(site.answers)
        yield site
    finally:
        stop_together(own)
