"""Writing and opening a backup. The tables are in COPY's text form, so any PostgreSQL will do."""

import hashlib
import os
import re
import shutil
import tarfile
import tempfile
import zlib
from contextlib import suppress
from datetime import datetime
from pathlib import Path

import msgspec
from django.conf import settings
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from accounts.models import Railway
from journal.inspection import check_whole, kept_by
from journal.proof.checks import TamperedError
from journal.proof.notes import Checkpoint
from tagbok.stack.processes import StackError

FORMAT = 1
MANIFEST = "manifest.json"

# Logins do not outlive a restore, and the others are made again by Django.
_LEFT_OUT = ("sessions", "contenttypes", "auth")
_UNREADABLE = (OSError, EOFError, ValueError, tarfile.TarError, zlib.error)
_MEMBER = re.compile(r"manifest\.json|keys/[\w-]+\.key|tables/\w+")


class Manifest(msgspec.Struct):
    format: int
    time: datetime
    migrations: list[tuple[str, str]]
    columns: dict[str, list[str]]
    sha256: dict[str, str]
    # Whether the journals were verified as they were saved, and what was wrong, by railway.
    is_checked: bool = False
    damaged: dict[str, str] = {}


def copy_statement(table: str, columns: list[str], direction: str) -> str:
    if not all(re.fullmatch(r"\w+", name) for name in (table, *columns)):
        raise StackError(f"The backup names a table that is none of ours: {table}")
    quoted = ", ".join(f'"{column}"' for column in columns)
    return f'COPY "{table}" ({quoted}) {direction}'


def _digests(folder: Path) -> dict[str, str]:
    found = {}
    for path in sorted(folder.glob("*/*")):
        with path.open("rb") as file:
            found[str(path.relative_to(folder))] = hashlib.file_digest(file, "sha256").hexdigest()
    return found


def _columns(migrations: list[tuple[str, str]]) -> dict[str, list[str]]:
    """As the database has them: after an upgrade, it may not have been migrated yet."""
    loader = MigrationLoader(None)
    if not set(migrations) <= loader.graph.nodes.keys():
        raise StackError("The database belongs to a later version of Tågbok")
    return {
        model._meta.db_table: [str(field.column) for field in model._meta.concrete_fields]
        for model in loader.project_state(migrations).apps.get_models()
        if model._meta.app_label not in _LEFT_OUT
    }


def _kept_checkpoints() -> dict[str, Checkpoint | TamperedError | None]:
    found: dict[str, Checkpoint | TamperedError | None] = {}
    for railway in Railway.objects.only("slug"):
        try:
            found[railway.slug] = kept_by(railway)
        except TamperedError as failure:
            found[railway.slug] = failure
    return found


def _damaged(kept: dict[str, Checkpoint | TamperedError | None]) -> dict[str, str]:
    found = {}
    for railway in Railway.objects.order_by("slug"):
        try:
            if isinstance(checkpoint := kept.get(railway.slug), TamperedError):
                raise checkpoint
            check_whole(railway, checkpoint)
        except TamperedError as failure:
            found[railway.slug] = str(failure)
    return found


def _dump(folder: Path) -> Manifest:
    """All from one snapshot, so that it can be taken while dispatchers write."""
    (folder / "tables").mkdir()
    executor = MigrationExecutor(connection)
    is_migrated = not executor.migration_plan(executor.loader.graph.leaf_nodes())
    # Before the snapshot, so that none is newer than the entries that it is compared with.
    kept = _kept_checkpoints() if is_migrated else {}
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        time, migrations = timezone.now(), list(MigrationRecorder(connection).applied_migrations())
        columns = _columns(migrations)
        for table, names in columns.items():
            statement = copy_statement(table, names, "TO STDOUT")
            with (folder / "tables" / table).open("wb") as file, cursor.copy(statement) as rows:
                file.writelines(rows)
        damaged = _damaged(kept) if is_migrated else {}
    # After the tables, so that no key that they were signed with can be missing.
    (folder / "keys").mkdir()
    for key in settings.KEYS_DIR.glob("*.key"):
        (folder / "keys" / key.name).write_bytes(key.read_bytes())
    return Manifest(FORMAT, time, migrations, columns, _digests(folder), is_migrated, damaged)


def _is_of_damage(backup: Path) -> bool:
    with suppress(*_UNREADABLE), tarfile.open(backup, "r:gz") as archive:
        first = archive.next()
        if first and first.name == MANIFEST and (content := archive.extractfile(first)):
            return bool(msgspec.json.decode(content.read(), type=Manifest).damaged)
    return False


def write_backup(target: Path) -> Manifest:
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".tagbok-") as name:
        folder = Path(name)
        manifest = _dump(folder)
        (folder / MANIFEST).write_bytes(msgspec.json.encode(manifest))
        draft = folder / "draft"
        draft.touch(0o600)
        with draft.open("wb") as file:
            with tarfile.open(fileobj=file, mode="w:gz", compresslevel=1) as archive:
                for member in (MANIFEST, *manifest.sha256):
                    archive.add(folder / member, member)
            file.flush()
            os.fsync(file.fileno())
        if manifest.damaged and target.is_file() and not _is_of_damage(target):
            # A nightly job must not write over the last sound copy.
            target.replace(target.with_name(f"{target.name}.earlier"))
        draft.replace(target)
    return manifest


def unpack(source: Path, folder: Path) -> Manifest:
    try:
        with tarfile.open(source, "r:gz") as archive:
            for member in archive:
                content = archive.extractfile(member) if member.isfile() else None
                if content is None or not _MEMBER.fullmatch(member.name):
                    raise ValueError(f"it holds {member.name}")
                path = folder / member.name
                path.parent.mkdir(mode=0o700, exist_ok=True)
                path.touch(0o600)
                with path.open("wb") as file:
                    shutil.copyfileobj(content, file)
        manifest = msgspec.json.decode((folder / MANIFEST).read_bytes(), type=Manifest)
    except _UNREADABLE as error:
        raise StackError(f"{source} is not a whole Tågbok backup: {error}") from None
    if manifest.format != FORMAT:
        raise StackError(f"{source} has format {manifest.format}, and needs a later Tågbok")
    if manifest.sha256 != _digests(folder):
        raise StackError(f"{source} is damaged: its files are not those that were saved")
    return manifest
