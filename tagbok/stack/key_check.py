"""A new installation gets keys. A database that is in use must have its own."""

import os
import sys
from contextlib import suppress
from pathlib import Path

import psycopg

from accounts.keyring import Keyring, NoKeysError, ensure_keys
from tagbok.stack.processes import StackError

_ISSUERS = r"""
    SELECT DISTINCT substring(encode(certificate, 'escape') FROM '"issuer":"([\w:]+)"')
    FROM accounts_signingkey
"""
_REMEDY = "Put the keys back, or restore a backup, which holds them."


class UnreachableError(StackError):
    pass


def provide_keys(folder: Path, database_url: str) -> None:
    needed = _issuers(database_url)
    _check(folder, needed)
    # This must not stop the trains, since new entries can still be signed and checked.
    if needed and not (folder / "django.key").exists():
        warning = f"{folder} lacks django.key. With a new one, logins and one-time codes are void."
        print(f"tagbok: {warning} {_REMEDY}", file=sys.stderr, flush=True)
    ensure_keys(folder)


def check_keys(folder: Path, database_url: str) -> None:
    """For one process of many, which starts even if the database is away just then."""
    with suppress(UnreachableError):
        _check(folder, _issuers(database_url))


def _check(folder: Path, needed: set[str]) -> None:
    try:
        held = {key.id for key in Keyring.load(folder).keys}
    except NoKeysError:
        held = set()
    except (OSError, ValueError, RuntimeError) as error:
        raise StackError(f"A key in {folder} cannot be read: {error}. {_REMEDY}") from None
    if needed and not needed & held:
        raise StackError(f"The database is in use, but its keys are not in {folder}. {_REMEDY}")
    lost = os.environ.get("TAGBOK_LOST_KEYS", "").split(",")
    if lacking := ",".join(sorted(needed - held - {*lost})):
        raise StackError(
            f"{folder} lacks a key that has been used, so the journals would not verify. {_REMEDY} "
            f"If it is gone for good, start with TAGBOK_LOST_KEYS={lacking}"
        )


def _issuers(database_url: str) -> set[str]:
    try:
        with psycopg.connect(database_url, connect_timeout=3) as connection:
            return {issuer for (issuer,) in connection.execute(_ISSUERS) if issuer}
    except psycopg.errors.UndefinedTable:
        return set()
    except psycopg.Error as error:
        raise UnreachableError(f"The database does not answer: {error}") from None
