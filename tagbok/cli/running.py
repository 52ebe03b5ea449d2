"""Commands that run the whole site."""

import os
import signal
import sys
import threading
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Mapping
from pathlib import Path
from types import FrameType

from tagbok.stack.processes import StackError

AddParser = Callable[..., ArgumentParser]

# The exit status for input that cannot be used.
UNUSABLE = 2


def add_commands(add: AddParser) -> None:
    demo = add("demo", help="run everything, with an exercise railway")
    demo.add_argument("--port", type=int, default=8000)
    demo.add_argument("--data-dir", type=Path, default=Path("tagbok-demo"), metavar="D")
    demo.set_defaults(run=run_site, host="127.0.0.1", is_demo=True, web_processes=1)

    serve = add("serve", help="run everything, with no demo data")
    serve.add_argument("--host", default="127.0.0.1")
    serve.add_argument("--port", type=int, default=8000)
    add_data_dir(serve)
    serve.add_argument("--web-processes", type=int, choices=range(1, 9), default=1, metavar="N")
    serve.set_defaults(run=run_site, is_demo=False)


def add_data_dir(command: ArgumentParser) -> None:
    default = Path(os.environ.get("TAGBOK_DATA_DIR") or "tagbok-data")
    command.add_argument("--data-dir", type=Path, default=default, metavar="D")


def set_up_django(environment: dict[str, str] | None = None) -> None:
    import django

    os.environ.update(environment or {})
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tagbok.settings")
    django.setup()


def django_command(arguments: list[str]) -> None:
    from django.core.exceptions import ImproperlyConfigured
    from django.core.management import execute_from_command_line
    from django.db import OperationalError

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tagbok.settings")
    try:
        execute_from_command_line(["tagbok", *arguments])
    except (OperationalError, ImproperlyConfigured) as error:
        raise StackError(
            f"{error}\nStart `tagbok serve` first, or set TAGBOK_DATA_DIR and DATABASE_URL."
        ) from None


def migrate() -> None:
    from django.core.management import call_command
    from django.db import OperationalError

    try:
        call_command("migrate", verbosity=0, skip_checks=True)
    except OperationalError as error:
        raise StackError(f"The database does not answer: {error}") from None


def close_database() -> None:
    from django.db import connection

    connection.close()
    connection.close_pool()  # type: ignore[attr-defined]


def interrupt_on_signals() -> None:
    """The first signal starts an orderly stop, and later ones must not cut it short."""
    numbers = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)

    def interrupt(_number: int, _frame: FrameType | None) -> None:
        for number in numbers:
            signal.signal(number, signal.SIG_IGN)
        raise KeyboardInterrupt

    def listen() -> None:
        for number in numbers:
            signal.signal(number, interrupt)

    def try_again(lost: "sys.UnraisableHookArgs") -> None:
        """Python drops what is raised in a finalizer, and the signal may have come in one."""
        if lost.exc_type is not KeyboardInterrupt:
            report(lost)
            return
        listen()
        # Sent at once, it would be raised in here and be dropped too.
        threading.Timer(0.05, signal.pthread_kill, (threading.get_ident(), signal.SIGTERM)).start()

    report, sys.unraisablehook = sys.unraisablehook, try_again
    listen()


def run_site(options: Namespace) -> int:
    from tagbok.environment import public_url
    from tagbok.stack.servers import servers
    from tagbok.stack.site import listen, running_site

    given: Mapping[str, str] = {} if options.is_demo else os.environ
    database, redis = given.get("DATABASE_URL", ""), given.get("REDIS_URL", "")
    extra = {"TAGBOK_DEMO": "1", "TAGBOK_URL": ""} if options.is_demo else {"TAGBOK_DEMO": ""}
    if not options.is_demo and not os.environ.get("TAGBOK_ALLOWED_HOSTS"):
        is_open = options.host in ("0.0.0.0", "::") and not os.environ.get("TAGBOK_URL")
        extra["TAGBOK_ALLOWED_HOSTS"] = "*" if is_open else options.host
    interrupt_on_signals()
    try:
        with (
            listen(options.host, options.port) as listener,
            servers(options.data_dir, database, redis) as started,
        ):
            set_up_django(started.environment | extra)
            migrate()
            welcome = welcome_to(options.is_demo)
            close_database()
            with running_site(started, listener, web_processes=options.web_processes) as site:
                print(f"Tågbok is running at {site.url}/", flush=True)
                public = public_url() or site.url
                print(welcome.format(url=public) + "Ctrl-C stops it.", flush=True)
                while True:
                    time.sleep(0.2)
                    site.restart_the_dead(lambda text: print(text, file=sys.stderr, flush=True))
    except KeyboardInterrupt:
        return 0


def welcome_to(is_demo: bool) -> str:
    if is_demo:
        from tagbok.demo.seed import seed

        seed()
        return "Open it, and pick two neighbouring desks.\n"
    from accounts.invitations import is_unclaimed, setup_path

    return f"Create the first administrator at {{url}}{setup_path()}\n" if is_unclaimed() else ""
