"""Commands that run the site a process at a time, under a supervisor of the operator's."""

import socket
import sys
import urllib.request
from argparse import Namespace

from tagbok.cli.running import AddParser, migrate, set_up_django, welcome_to


def add_commands(add: AddParser) -> None:
    web = add("web", help="run one web process")
    web.add_argument("--host", default="127.0.0.1")
    web.add_argument("--port", type=int, default=8000)
    web.add_argument("--fd", type=int, help="a socket that is already listening")
    web.set_defaults(run=run_web)
    add("worker", help="run one Celery worker").set_defaults(run=run_worker)
    add("scheduler", help="run the scheduler of periodic tasks").set_defaults(run=run_scheduler)
    prepare = add("prepare", help="make keys and tables, before web, worker and scheduler start")
    prepare.set_defaults(run=run_prepare)
    probe = add("probe", help="exit 0 if the address answers 200, as a health check")
    probe.add_argument("url")
    probe.set_defaults(run=run_probe)


def _check_keys() -> None:
    from tagbok.environment import data_dir, server_url
    from tagbok.stack.key_check import check_keys

    if url := server_url("DATABASE_URL"):
        check_keys(data_dir() / "keys", url)


def run_web(options: Namespace) -> int:
    from tagbok.stack.site import listen
    from tagbok.stack.web import web_server

    _check_keys()
    given = options.fd is not None
    listener = socket.socket(fileno=options.fd) if given else listen(options.host, options.port)
    web_server().run(sockets=[listener])
    return 0


def run_worker(_options: Namespace) -> int:
    from tagbok.stack.background import work

    _check_keys()
    work()
    return 0


def run_scheduler(_options: Namespace) -> int:
    from tagbok.stack.background import schedule

    set_up_django()
    schedule()
    return 0


def run_prepare(_options: Namespace) -> int:
    from django.conf import settings

    from tagbok.environment import data_dir, server_url
    from tagbok.stack.key_check import provide_keys

    provide_keys(data_dir() / "keys", server_url("DATABASE_URL"))
    set_up_django()
    migrate()
    print(welcome_to(is_demo=False).format(url=settings.PUBLIC_URL) + "Tågbok is prepared.")
    return 0


def run_probe(options: Namespace) -> int:
    try:
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(options.url, timeout=5):
            return 0
    except (OSError, ValueError) as error:
        print(f"tagbok: {error}", file=sys.stderr)
        return 1
