"""Commands that look after an installation, whether or not it is running."""

import os
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from datetime import UTC, datetime
from pathlib import Path

from accounts.keyring import Keyring, add_key
from journal.proof.notes import fingerprint
from tagbok.cli.running import AddParser, add_data_dir, close_database, migrate, set_up_django
from tagbok.stack.processes import StackError


def add_commands(add: AddParser) -> None:
    made = {}
    for name, run, summary in (
        ("rebuild", run_rebuild, "make everything that is derived from the entries anew"),
        ("rotate-key", run_rotate, "start signing with a new installation key"),
        ("backup", run_backup, "save the database and the keys in one file"),
        ("restore", run_restore, "restore a backup, verify it, and record that in each journal"),
        ("record-restore", run_record, "record that the database was restored by other means"),
        ("invite", run_invite, "print a link at which someone chooses a new password"),
    ):
        command = made[name] = add(name, help=summary)
        add_data_dir(command)
        command.set_defaults(run=run)
    for name in ("backup", "restore"):
        made[name].add_argument("file", type=Path, metavar="FILE")
    made["restore"].add_argument(
        "--replace", action="store_true", help="put aside the railways that are there"
    )
    made["record-restore"].add_argument(
        "time", type=datetime.fromisoformat, metavar="TIME", help="the moment restored to"
    )
    made["invite"].add_argument("username")


def check_is_installation(data_dir: Path) -> None:
    if not any((data_dir / "keys").glob("installation-*.key")):
        raise StackError(f"{data_dir} holds no installation. Try --data-dir.")


@contextmanager
def installation(data_dir: Path) -> Iterator[None]:
    """Set Django up on it, starting its embedded servers for the time if they are not running."""
    from django.db import OperationalError

    from tagbok.environment import server_url
    from tagbok.stack.servers import is_claimed, servers

    os.environ["TAGBOK_DATA_DIR"] = str(data_dir.absolute())
    is_reachable = is_claimed(data_dir) or os.environ.get("DATABASE_URL")
    with nullcontext() if is_reachable else servers(data_dir):
        set_up_django({"DATABASE_URL": server_url("DATABASE_URL")})
        from dispatch.nudge import leave_to_the_sweep

        leave_to_the_sweep()
        try:
            yield
        except OperationalError as error:
            raise StackError(f"The database does not answer: {error}") from None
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


def run_backup(options: Namespace) -> int:
    check_is_installation(options.data_dir)
    with installation(options.data_dir):
        from tagbok.backup.archive import write_backup

        try:
            write_backup(options.file)
        except OSError as error:
            raise StackError(f"{options.file} cannot be written: {error.strerror}") from None
    print(f"Saved {options.file}. It holds the installation's private keys: keep it safe.")
    return 0


def run_restore(options: Namespace) -> int:
    from tagbok.stack.servers import is_claimed

    if not options.file.is_file():
        raise StackError(f"{options.file} is not a file")
    if is_claimed(options.data_dir):
        raise StackError(f"Tågbok is running on {options.data_dir}. Stop it first.")
    options.data_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
    with installation(options.data_dir):
        from tagbok.backup.restoring import restore

        print(*restore(options.file, replace=options.replace), sep="\n")
    print("Everyone must log in again. Roles, passwords and tokens are as in the backup.")
    return 0


def run_record(options: Namespace) -> int:
    check_is_installation(options.data_dir)
    with installation(options.data_dir):
        from tagbok.backup.restoring import record_outside_restore

        migrate()
        print(*record_outside_restore(options.time.astimezone(UTC)), sep="\n")
    return 0


def run_invite(options: Namespace) -> int:
    check_is_installation(options.data_dir)
    with installation(options.data_dir):
        from accounts.invitations import invitation_path
        from accounts.models import Person
        from tagbok.environment import public_url

        person = Person.objects.filter(username=options.username.lower()).first()
        if person is None or person.is_stand_in:
            raise StackError(f"There is no account called {options.username}")
        print(public_url() + invitation_path(person))
    return 0
