"""Posting entries and checkpoints to other systems, signed as Standard Webhooks."""

import hashlib
import hmac
import ipaddress
import logging
import secrets
import socket
import ssl
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from datetime import timedelta
from http.client import HTTPConnection, HTTPException
from typing import NamedTuple
from urllib.parse import urlsplit

import msgspec
from django.conf import settings
from django.db import connection as database
from django.utils.translation import gettext as _

from accounts.clocks import has_come
from accounts.database import answered_within
from accounts.signing import b64, from_b64
from journal import clock
from journal.api.documents import entry_document
from journal.models import BrokenJournalError, Entry, StoredCheckpoint, Webhook
from journal.writing import sealed

# Seconds: of silence, and for a whole attempt.
TIMEOUT, DEADLINE = 5, 10
# One turn at a slow address takes no longer than this, and no other worker takes it meanwhile.
TURN = 20
LEASE = timedelta(seconds=60)
LONGEST_PAUSE = 3600
BATCH = 200
# Apart from the worker's own threads, so that no receiver can hold up a notification.
THREADS = 32

logger = logging.getLogger(__name__)
_senders = ThreadPoolExecutor(THREADS, "webhooks")
_queued: set[int] = set()


class Message(NamedTuple):
    # The entry's number, or the checkpoint's size.
    position: int
    body: bytes
    media_type: str
    # After a restore, a position is used again for something else.
    digest: bytes


class AddressError(ValueError):
    pass


def new_secret() -> str:
    return "whsec_" + b64(secrets.token_bytes(32))


def allowed_address(url: str) -> tuple[str, int]:
    """The address to connect to. The installation's own network needs the operator's word."""
    try:
        parts = urlsplit(url)
        port = parts.port or (443 if parts.scheme == "https" else 80)
        if parts.scheme not in ("http", "https") or not parts.hostname or parts.username:
            raise ValueError
        found = [
            str(info[4][0])
            for info in socket.getaddrinfo(parts.hostname, port, type=socket.SOCK_STREAM)
        ]
    except ValueError:
        raise AddressError(_("Ange en adress som börjar med https://, utan lösenord.")) from None
    except OSError:
        raise AddressError(_("Värdnamnet går inte att slå upp.")) from None
    is_public = all(ipaddress.ip_address(address).is_global for address in found)
    if parts.hostname not in settings.INTERNAL_WEBHOOK_HOSTS and not (
        is_public and parts.scheme == "https"
    ):
        raise AddressError(
            _("Interna adresser och http kräver att värden står i TAGBOK_INTERNAL_WEBHOOK_HOSTS.")
        )
    return found[0], port


def signature(secret: str, message_id: str, timestamp: int, body: bytes) -> str:
    key = from_b64(secret.removeprefix("whsec_"))
    return "v1," + b64(hmac.digest(key, f"{message_id}.{timestamp}.".encode() + body, "sha256"))


@contextmanager
def _cut_at(deadline: float, opened: socket.socket) -> Iterator[None]:
    """A socket's own timeout starts again at each byte."""
    # TLS takes the socket over, and a copy still reaches the same connection.
    with opened.dup() as copy:

        def cut() -> None:
            with suppress(OSError):
                copy.shutdown(socket.SHUT_RDWR)

        timer = threading.Timer(deadline - time.monotonic(), cut)
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            timer.join()
            if time.monotonic() >= deadline:
                raise TimeoutError(f"No whole answer within {DEADLINE} s")


def _post(hook: Webhook, message: Message) -> None:
    parts, timestamp, body = urlsplit(hook.url), int(time.time()), message.body
    deadline = time.monotonic() + DEADLINE
    message_id = f"{hook.railway.slug}-{hook.kind}-{message.digest.hex()[:16]}-{message.position}"
    headers = {
        "Host": parts.netloc,
        "Content-Type": message.media_type,
        "webhook-id": message_id,
        "webhook-timestamp": str(timestamp),
        "webhook-signature": signature(hook.secret, message_id, timestamp, body),
    }
    # To the very address that was checked, and with no redirects, so the check cannot be dodged.
    with closing(HTTPConnection(*allowed_address(hook.url), timeout=TIMEOUT)) as connection:
        connection.connect()
        with _cut_at(deadline, connection.sock):
            if parts.scheme == "https":
                tls = ssl.create_default_context()
                connection.sock = tls.wrap_socket(connection.sock, server_hostname=parts.hostname)
            target = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
            connection.request("POST", target, body, headers)
            status = connection.getresponse().status
    if not 200 <= status < 300:
        raise HTTPException(f"HTTP {status}")


def _unsent(hook: Webhook) -> Iterator[Message]:
    if hook.kind == Webhook.Kind.CHECKPOINTS:
        checkpoints = StoredCheckpoint.objects.filter(railway=hook.railway, size__gt=hook.sent)
        for checkpoint in checkpoints.order_by("size")[:BATCH]:
            note = checkpoint.note.encode()
            digest = hashlib.sha256(note).digest()
            yield Message(checkpoint.size, note, "text/plain; charset=utf-8", digest)
        return
    entries = Entry.objects.filter(railway=hook.railway, number__gt=hook.sent)
    for entry in entries.order_by("number")[:BATCH]:
        document = msgspec.json.encode(entry_document(sealed(entry)))
        yield Message(entry.number, document, "application/json", bytes(entry.hash))


def is_behind(hook: Webhook) -> bool:
    if hook.kind == Webhook.Kind.CHECKPOINTS:
        return StoredCheckpoint.objects.filter(railway=hook.railway, size__gt=hook.sent).exists()
    return Entry.objects.filter(railway=hook.railway, number__gt=hook.sent).exists()


def _pause_after(failures: int) -> timedelta:
    return timedelta(seconds=min(LONGEST_PAUSE, 2 ** min(failures, 12)))


def _is_due(hook: Webhook) -> bool:
    return has_come(hook.next_try, clock.now(), max(LEASE, _pause_after(hook.failures)))


def due() -> list[int]:
    hooks = Webhook.objects.select_related("railway").order_by("next_try")
    return [hook.pk for hook in hooks if _is_due(hook) and is_behind(hook)]


def queue(hook_id: int) -> None:
    def take_turn() -> None:
        try:
            with answered_within(TIMEOUT):
                send(hook_id)
        except Exception:
            logger.exception("Webhook %d could not be worked on", hook_id)
        finally:
            _queued.discard(hook_id)
            database.close()

    if hook_id not in _queued:
        _queued.add(hook_id)
        _senders.submit(take_turn)


def send(hook_id: int) -> None:
    """In order, and at least once. After a failure it waits twice as long each time."""
    stored = Webhook.objects.filter(pk=hook_id)
    hook = stored.select_related("railway").first()
    if hook is None or not _is_due(hook):
        return
    leased = clock.now() + LEASE
    if not stored.filter(next_try=hook.next_try, sent=hook.sent).update(next_try=leased):
        return
    # If this worker freezes and another takes over, nothing more is changed from here.
    ours, failures, deadline = (
        stored.filter(next_try=leased),
        hook.failures,
        time.monotonic() + TURN,
    )
    try:
        for message in _unsent(hook):
            # A slow receiver holds no connection to the database.
            database.close()
            _post(hook, message)
            failures = 0
            is_ours = ours.update(sent=message.position, failures=0, error="")
            if not is_ours or time.monotonic() > deadline:
                break
        ours.update(next_try=clock.now())
    except (OSError, HTTPException, ValueError, BrokenJournalError) as error:
        ours.update(
            next_try=clock.now() + _pause_after(failures + 1),
            failures=failures + 1,
            error=str(error)[:200],
        )
