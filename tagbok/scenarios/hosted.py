"""A throw-away site inside this process, whose clock the scenarios can set."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from tagbok.cli.running import close_database, interrupt_on_signals, migrate, set_up_django
from tagbok.scenarios.files import Scenario
from tagbok.scenarios.runner import Backend
from tagbok.stack.servers import throwaway_servers
from tagbok.stack.site import listen


@contextmanager
def web_thread() -> Iterator[int]:
    """Serve the site from a thread of this process. Gives its port."""
    from tagbok.stack.web import web_server

    with listen("127.0.0.1", 0) as listener:
        server = web_server()
        thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
        thread.start()
        try:
            yield listener.getsockname()[1]
        finally:
            server.should_exit = True
            thread.join()


@contextmanager
def throwaway_site() -> Iterator[Callable[[Scenario], Backend]]:
    interrupt_on_signals()
    with throwaway_servers() as servers:
        own = {"DJANGO_SETTINGS_MODULE": "tagbok.settings", "TAGBOK_URL": "", "TAGBOK_DEMO": ""}
        set_up_django(servers.environment | own)
        migrate()
        from tagbok.scenarios.over_http import OverHttp

        try:
            with web_thread() as port:
                yield lambda scenario: OverHttp(port, scenario)
        finally:
            close_database()
