"""Commands that look after an installation, whether or not it is running."""

import sys
from argparse import Namespace
from datetime import date
from pathlib import Path

from accounts.keyring import Keyring, add_key
from journal.proof.notes import fingerprint
from rulebook.command import YEARS
from tagbok.cli.installation import (
    DAMAGED,
    add_clock_was_wrong,
    add_command,
    check_is_installation,
    installation,
    railway_called,
)
from tagbok.cli.running import AddParser, migrate
from tagbok.stack.processes import StackError


def add_commands(add: AddParser) -> None:
    rebuild = add_command(
        add, "rebuild", run_rebuild, "make everything that is derived from the entries anew"
    )
    add_clock_was_wrong(rebuild)
    add_command(add, "rotate-key", run_rotate, "start signing with a new installation key")
    archive = add_command(
        add, "archive", run_archive, "write a period's PDFs, the signed export, checkpoint and key"
    )
    archive.add_argument("railway", metavar="RAILWAY", help="its short name")
    for name, meaning in (("first", "the first day, as 2027-03-01"), ("last", "the last day")):
        archive.add_argument(name, type=day, metavar=name.upper(), help=meaning)
    archive.add_argument("file", type=Path, metavar="FILE")
    add_command(add, "prune", run_prune, "erase old snapshots, notifications and logins now")
    invite = add_command(
        add, "invite", run_invite, "print a link at which someone chooses a new password"
    )
    invite.add_argument("username")


def day(text: str) -> date:
    """Named for argparse, which says "invalid day value"."""
    found = date.fromisoformat(text)
    if found.year not in YEARS:
        raise ValueError(text)
    return found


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


def run_archive(options: Namespace) -> int:
    check_is_installation(options.data_dir)
    if options.last < options.first:
        raise StackError(f"The last day, {options.last}, is before the first, {options.first}")
    with installation(options.data_dir):
        from audit.package import write_package
        from journal.models import BrokenJournalError

        migrate()
        railway = railway_called(options.railway)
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
