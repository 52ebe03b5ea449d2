"""Commands that look after an installation, whether or not it is running."""

import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from datetime import UTC, date, datetime
from pathlib import Path
from typing import TYPE_CHECKING

from accounts.keyring import Keyring, add_key
from journal.proof.notes import fingerprint
from tagbok.cli.running import AddParser, add_data_dir, close_database, migrate, set_up_django
from tagbok.stack.processes import StackError

if TYPE_CHECKING:
    from accounts.models import Railway

# The exit status when the work is done, but a journal does not verify.
DAMAGED = 1


def add_commands(add: AddParser) -> None:
    made = {}
    for name, run, summary in (
        ("rebuild", run_rebuild, "make everything that is derived from the entries anew"),
        ("rotate-key", run_rotate, "start signing with a new installation key"),
        ("backup", run_backup, "save the database and the keys in one file"),
        ("restore", run_restore, "restore a backup, verify it, and record that in each journal"),
        ("record-restore", run_record, "record that the database was restored by other means"),
        ("archive", run_archive, "write a period's PDFs, the signed export, checkpoint and key"),
        ("prune", run_prune, "erase old snapshots, notifications and logins now"),
        ("invite", run_invite, "print a link at which someone chooses a new password"),
    ):
        command = made[name] = add(name, help=summary)
        add_data_dir(command)
        command.set_defaults(run=run)
    made["archive"].add_argument("railway", metavar="RAILWAY", help="its short name")
    for name, meaning in (("first", "the first day, as 2027-03-01"), ("last", "the last day")):
        made["archive"].add_argument(name, type=day, metavar=name.upper(), help=meaning)
    for name in ("backup", "restore", "archive"):
        made[name].add_argument("file", type=Path, metavar="FILE")
    made["restore"].add_argument(
        "--replace", action="store_true", help="put aside the railways that are there"
    )
    for name in ("rebuild", "restore"):
        made[name].add_argument(
            "--clock-was-wrong",
            action="store_true",
            help="accept entries by the first release that are stamped long after a logout",
        )
    made["record-restore"].add_argument("--railway", metavar="R", help="only this one")
    made["record-restore"].add_argument(
        "time", type=datetime.fromisoformat, metavar="TIME", help="the moment restored to"
    )
    made["invite"].add_argument("username")


def day(text: str) -> date:
    """Named for argparse, which says "invalid day value"."""
    found = date.fromisoformat(text)
    if found.year not in range(1990, 2200):
        raise ValueError(text)
    return found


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


def run_rebuild(options: Namespace) -> int:
    check_is_installation(options.data_dir)
    with installation(options.data_dir):
        from accounts.models import Railway
        from journal.models import BrokenJournalError
        from journal.rebuilding import rebuild
        from journal.restating import restate_revocations

        migrate()
        if options.clock_was_wrong:
            print(f"{restate_revocations(clock_was_wrong=True)} revocations were restated.")
        faults = []
        for railway in Railway.objects.order_by("slug"):
            try:
                print(f"{railway.slug}: rebuilt; {rebuild(railway)} entries had a wrong column")
            except BrokenJournalError as error:
                faults.append(f"{railway.slug}: {error}")
    if faults:
        raise StackError("; ".join(faults))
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
            manifest = write_backup(options.file)
        except OSError as error:
            raise StackError(f"{options.file} cannot be written: {error.strerror}") from None
    print(f"Saved {options.file}. It holds the installation's private keys: keep it safe.")
    warnings = [f"{slug} is DAMAGED: {cause}" for slug, cause in manifest.damaged.items()]
    if manifest.damaged:
        warnings.append("The file holds that damage too. Keep your earlier backups.")
    if not manifest.is_checked:
        warnings.append("The journals were not verified, since the database is not yet migrated.")
    if options.file.resolve().is_relative_to(options.data_dir.resolve()):
        warnings.append("The file is in the data folder, and would be lost with it. Move it.")
    for warning in warnings:
        print(f"tagbok: {warning}", file=sys.stderr)
    return DAMAGED if manifest.damaged else 0


def run_restore(options: Namespace) -> int:
    from tagbok.stack.servers import is_claimed

    if not options.file.is_file():
        raise StackError(f"{options.file} is not a file")
    if is_claimed(options.data_dir):
        raise StackError(f"Tågbok is running on {options.data_dir}. Stop it first.")
    options.data_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
    with installation(options.data_dir, needs_keys=False):
        from journal.models import Inspection
        from tagbok.backup.restoring import restore

        told = restore(
            options.file, replace=options.replace, clock_was_wrong=options.clock_was_wrong
        )
        print(*told, sep="\n")
        is_damaged = Inspection.objects.exclude(failure="").exists()
    print("Everyone must log in again. Roles, passwords and tokens are as in the backup.")
    return DAMAGED if is_damaged else 0


def run_record(options: Namespace) -> int:
    check_is_installation(options.data_dir)
    with installation(options.data_dir):
        from journal.models import Inspection
        from tagbok.backup.restoring import record_outside_restore

        migrate()
        only = _railway_called(options.railway) if options.railway else None
        print(*record_outside_restore(options.time.astimezone(UTC), only), sep="\n")
        owed = Inspection.objects.exclude(unrecorded_restore=None)
        return DAMAGED if (owed.filter(railway=only) if only else owed).exists() else 0


def _railway_called(slug: str) -> "Railway":
    from accounts.models import Railway

    railways = {railway.slug: railway for railway in Railway.objects.order_by("slug")}
    if slug not in railways:
        known = ", ".join(railways) or "none"
        raise StackError(f"There is no railway called {slug}. There are: {known}")
    return railways[slug]


def run_archive(options: Namespace) -> int:
    check_is_installation(options.data_dir)
    if options.last < options.first:
        raise StackError(f"The last day, {options.last}, is before the first, {options.first}")
    with installation(options.data_dir):
        from audit.package import write_package
        from journal.models import BrokenJournalError

        migrate()
        railway = _railway_called(options.railway)
        try:
            books = write_package(railway, options.first, options.last, options.file)
        except OSError as error:
            raise StackError(f"{options.file} cannot be written: {error.strerror}") from None
        except BrokenJournalError as error:
            print(f"tagbok: Nothing was written. The journal is damaged: {error}", file=sys.stderr)
            return DAMAGED
    print(f"Saved {options.file}, with {books} day books. The export in it has been verified.")
    return 0


def run_prune(options: Namespace) -> int:
    check_is_installation(options.data_dir)
    with installation(options.data_dir):
        from dispatch.pruning import prune

        migrate()
        print("Erased:", ", ".join(f"{count} {what}" for what, count in prune().items()))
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
