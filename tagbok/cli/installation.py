"""What the commands that work on an installation have in common."""

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING

from tagbok.cli.running import AddParser, add_data_dir, close_database, set_up_django
from tagbok.stack.processes import StackError

if TYPE_CHECKING:
    from accounts.models import Railway

# The exit status when the work is done, but a journal does not verify.
DAMAGED = 1


def add_command(
    add: AddParser, name: str, run: Callable[[Namespace], int], summary: str
) -> ArgumentParser:
    command = add(name, help=summary)
    add_data_dir(command)
    command.set_defaults(run=run)
    return command


def add_clock_was_wrong(command: ArgumentParser) -> None:
    command.add_argument(
        "--clock-was-wrong",
        action="store_true",
        help="accept entries by the first release that are stamped long after a logout",
    )


def check_is_installation(data_dir: Path) -> None:
    if not any((data_dir / "keys").glob("installation-*.key")):
        if (data_dir / "postgres").exists():
            raise StackError(f"{data_dir} has a database but no keys. Put them back in keys/.")
        raise StackError(f"{data_dir} holds no installation. Try --data-dir.")


@contextmanager
def installation(data_dir: Path, *, needs_keys: bool = True) -> Iterator[None]:
    """Set Django up on it, starting its embedded servers for the time if they are not running."""
    from django.db import OperationalError

    from tagbok.environment import server_url
    from tagbok.stack.servers import is_claimed, servers

    os.environ["TAGBOK_DATA_DIR"] = str(data_dir.absolute())
    is_reachable = is_claimed(data_dir) or os.environ.get("DATABASE_URL")
    with nullcontext() if is_reachable else servers(data_dir, needs_keys=needs_keys):
        set_up_django({"DATABASE_URL": server_url("DATABASE_URL")})
        from dispatch.nudge import leave_to_the_sweep

        leave_to_the_sweep()
        try:
            yield
        except OperationalError as error:
            raise StackError(f"The database does not answer: {error}") from None
        finally:
            close_database()


def railway_called(slug: str) -> "Railway":
    from accounts.models import Railway

    railways = {railway.slug: railway for railway in Railway.objects.order_by("slug")}
    if slug not in railways:
        known = ", ".join(railways) or "none"
        raise StackError(f"There is no railway called {slug}. There are: {known}")
    return railways[slug]
