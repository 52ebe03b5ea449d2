"""Throw-away databases as an operator may set them up. All listen only on sockets of their own."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

import psycopg

from tagbok.stack.postgres import Postgres
from tagbok.stack.processes import Part, StackError

_POOLER = """
[databases]
tagbok = host={sockets} user=tagbok
[pgbouncer]
unix_socket_dir = {sockets}
listen_port = 6432
auth_type = any
pool_mode = {mode}
default_pool_size = 200
max_client_conn = 400
server_login_retry = 1
"""


class Pair(NamedTuple):
    primary: Postgres
    standby: Postgres
    url: str


class Pooled(NamedTuple):
    parts: list[Part]
    url: str


def _postgres(stack: ExitStack, copy_of: Postgres | None = None) -> Postgres:
    runtime = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="tagbok-", dir="/tmp")))
    if copy_of:
        shutil.copytree(copy_of.folder, runtime / "data")
        (runtime / "data" / "standby.signal").touch()
        follows = f"primary_conninfo = 'host={copy_of.sockets} user=tagbok'\n"
        (runtime / "data" / "postgresql.auto.conf").write_text(follows)
    return stack.enter_context(closing(Postgres(runtime / "data", runtime, runtime / "log")))


@contextmanager
def with_standby() -> Iterator[Pair]:
    with ExitStack() as stack:
        primary = _postgres(stack)
        primary.start()
        primary.part.stop()
        standby = _postgres(stack, copy_of=primary)
        primary.part.arguments.append("--synchronous_standby_names=*")
        primary.start()
        standby.start()
        hosts = ",".join(quote(str(each.sockets)) for each in (primary, standby))
        yield Pair(primary, standby, f"postgresql://tagbok@/tagbok?host={hosts}&port=5432,5432")


@contextmanager
def behind_pgbouncer(mode: str) -> Iterator[Pooled]:
    program = shutil.which("pgbouncer") or shutil.which("pgbouncer", path="/usr/sbin")
    if program is None:
        raise StackError("pgbouncer is not installed")
    with ExitStack() as stack:
        postgres = _postgres(stack)
        postgres.start()
        settings = postgres.sockets / "pgbouncer.ini"
        settings.write_text(_POOLER.format(sockets=postgres.sockets, mode=mode))
        log = postgres.sockets.parent / "pgbouncer.log"
        pooler = Part("PgBouncer", [program, str(settings)], postgres.options, log)
        stack.callback(pooler.stop)
        pooler.start()
        url = postgres.url().replace("port=5432", "port=6432")
        pooler.wait_until(lambda: _answers(url))
        yield Pooled([postgres.part, pooler], url)


def _answers(url: str) -> bool:
    try:
        psycopg.connect(url).close()
    except psycopg.OperationalError:
        return False
    return True
