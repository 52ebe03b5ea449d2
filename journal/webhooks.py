"""Posting entries and checkpoints to other systems, signed as Standard Webhooks."""

import hmac
import ipaddress
import secrets
import socket
import ssl
import time
from collections.abc import Iterator
from contextlib import closing
from datetime import timedelta
from http.client import HTTPConnection, HTTPException
from urllib.parse import urlsplit

import msgspec
from django.conf import settings
from django.utils.translation import gettext as _

from accounts.signing import b64, from_b64
from journal import clock
from journal.api.documents import entry_document
from journal.models import Entry, StoredCheckpoint, Webhook
from journal.writing import sealed

TIMEOUT = 5
# One turn at a slow address takes no longer than this, and no other worker takes it meanwhile.
TURN = 20
LEASE = timedelta(seconds=60)
LONGEST_PAUSE = 3600
BATCH = 200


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


def _post(hook: Webhook, position: int, body: bytes, media_type: str) -> None:
    parts, timestamp = urlsplit(hook.url), int(time.time())
    message_id = f"{hook.railway.slug}-{hook.kind}-{position}"
    headers = {
        "Host": parts.netloc,
        "Content-Type": media_type,
        "webhook-id": message_id,
        "webhook-timestamp": str(timestamp),
        "webhook-signature": signature(hook.secret, message_id, timestamp, body),
    }
    # To the very address that was checked, and with no redirects, so the check cannot be dodged.
    with closing(HTTPConnection(*allowed_address(hook.url), timeout=TIMEOUT)) as connection:
        connection.connect()
        if parts.scheme == "https":
            context = ssl.create_default_context()
            connection.sock = context.wrap_socket(connection.sock, server_hostname=parts.hostname)
        target = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
        connection.request("POST", target, body, headers)
        if not 200 <= (status := connection.getresponse().status) < 300:
            raise HTTPException(f"HTTP {status}")


def _unsent(hook: Webhook) -> Iterator[tuple[int, bytes, str]]:
    if hook.kind == Webhook.Kind.CHECKPOINTS:
        checkpoints = StoredCheckpoint.objects.filter(railway=hook.railway, size__gt=hook.sent)
        for checkpoint in checkpoints.order_by("size")[:BATCH]:
            yield checkpoint.size, checkpoint.note.encode(), "text/plain; charset=utf-8"
        return
    entries = Entry.objects.filter(railway=hook.railway, number__gt=hook.sent)
    for entry in entries.order_by("number")[:BATCH]:
        yield entry.number, msgspec.json.encode(entry_document(sealed(entry))), "application/json"


def is_behind(hook: Webhook) -> bool:
    if hook.kind == Webhook.Kind.CHECKPOINTS:
        return StoredCheckpoint.objects.filter(railway=hook.railway, size__gt=hook.sent).exists()
    return Entry.objects.filter(railway=hook.railway, number__gt=hook.sent).exists()


def send(hook_id: int) -> None:
    """In order, and at least once. After a failure it waits twice as long each time."""
    now, stored = clock.now(), Webhook.objects.filter(pk=hook_id)
    if not stored.filter(next_try__lte=now).update(next_try=now + LEASE):
        return
    hook, deadline = stored.select_related("railway").get(), time.monotonic() + TURN
    try:
        for position, body, media_type in _unsent(hook):
            _post(hook, position, body, media_type)
            stored.update(sent=position, failures=0, error="")
            if time.monotonic() > deadline:
                break
        stored.update(next_try=now)
    except (OSError, HTTPException, ValueError) as error:
        pause = timedelta(seconds=min(LONGEST_PAUSE, 2 ** min(hook.failures + 1, 12)))
        stored.update(
            next_try=clock.now() + pause, failures=hook.failures + 1, error=str(error)[:200]
        )
