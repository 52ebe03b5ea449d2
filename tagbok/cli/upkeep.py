"""Commands that look after an installation, whether or not it is running."""

import os
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

from accounts.keyring import Keyring, add_key
from journal.proof.notes import fingerprint
from tagbok.cli.running import AddParser, add_data_dir, close_database, migrate, set_up_django
from tagbok.stack.processes import StackError


def add_commands(add: AddParser) -> None:
    for name, run, summary in (
        ("rebuild", run_rebuild, "make everything that is derived from the entries anew"),
        ("rotate-key", run_rotate, "start signing with a new installation key"),
    ):
        command = add(name, help=summary)
        add_data_dir(command)
        command.set_defaults(run=run)


def check_is_installation(data_dir: Path) -> None:
    if not any((data_dir / "keys").glob("installation-*.key")):
        raise StackError(f"{data_dir} holds no installation. Try --data-dir.")


@contextmanager
def installation(data_dir: Path) -> Iterator[None]:
    """Set Django up on it, starting its embedded servers for the time if they are not running."""
    from tagbok.environment import server_url
    from tagbok.stack.servers import is_claimed, servers

    os.environ["TAGBOK_DATA_DIR"] = str(data_dir.absolute())
    is_reachable = is_claimed(data_dir) or os.environ.get("DATABASE_URL")
    with nullcontext() if is_reachable else servers(data_dir):
        set_up_django({"DATABASE_URL": server_url("DATABASE_URL")})
        try:
            yield
        finally:
            close_database()


def run_rebuild(options: Namespace) -> int:
    check_is_installation(options.data_dir)
    with installation(options.data_dir):
        from accounts.models import Railway
        from journal.models import BrokenJournalError
        from journal.rebuilding import rebuild

        migrate()
        for railway in Railway.objects.order_by("slug"):
            try:
                print(f"{railway.slug}: rebuilt; {rebuild(railway)} entries had a wrong column")
            except BrokenJournalError as error:
                raise StackError(f"{railway.slug}: {error}") from None
    return 0


def run_rotate(options: Namespace) -> int:
    check_is_installation(options.data_dir)
    add_key(options.data_dir / "keys")
    public = Keyring.load(options.data_dir / "keys").current.public
    print(f"The installation now signs with {fingerprint(public)}. Keep the older key files too.")
    return 0
