"""What the scheduler does unasked. Every address here is a server that the test has started."""

import base64
import hmac
import json
import socket
import threading
import time
from contextlib import suppress
from datetime import timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import pytest
from django.utils import timezone

from dispatch.models import Notification
from journal import clock, webhooks
from journal.models import Inspection, StoredCheckpoint, Webhook
from tests.support import ONE_TRAIN, eventually, train


@pytest.fixture
def receiver():
    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body = self.rfile.read(int(self.headers["Content-Length"]))
            status = server.answers.pop(0) if server.answers else 204
            server.received.append((status, self.headers, body))
            self.send_response(status)
            self.end_headers()

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.answers, server.received = [], []
        server.url = f"http://127.0.0.1:{server.server_port}/hook"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


def hook(line, receiver, kind, next_try=None):
    secret = webhooks.new_secret()
    return Webhook.objects.create(
        railway=line.railway,
        url=receiver.url,
        kind=kind,
        secret=secret,
        next_try=next_try or timezone.now(),
    )


def test_a_handover_gets_a_checkpoint_which_is_posted(site, line, receiver):
    made = hook(line, receiver, "checkpoints")
    line.person("NY")
    line.do("A", "offer_handover", to="NY")
    number = line.do("NY", "accept_handover", seen=line.state.number).number
    line.do("B", "write_note", place="B", text="Efteråt")
    checkpoint = eventually(
        StoredCheckpoint.objects.filter(railway=line.railway, size=number).first
    )
    eventually(lambda: checkpoint.note.encode() in [body for *_, body in receiver.received])
    eventually(
        Inspection.objects.filter(railway=line.railway, failure="", entries__gt=0).exists, 90
    )
    made.delete()


def test_entries_are_posted_in_order_signed_and_retried(site, line, receiver):
    receiver.answers += [204, 500, 302]
    made = hook(line, receiver, "entries")
    eventually(Webhook.objects.filter(pk=made.pk, sent=5, failures=0).exists, 60)
    assert [json.loads(body)["number"] for *_, body in receiver.received] == [1, 2, 2, 2, 3, 4, 5]
    _, headers, body = receiver.received[0]
    signed = f"{headers['webhook-id']}.{headers['webhook-timestamp']}.".encode() + body
    digest = hmac.digest(base64.b64decode(made.secret[6:]), signed, "sha256")
    assert headers["webhook-signature"] == "v1," + base64.b64encode(digest).decode()
    made.delete()


def test_a_posted_entry_has_its_doubts(site, line, receiver):
    line.do("ADM", "set_timetable", timetable=ONE_TRAIN)
    number = line.do("B", "line_clear", ack=False, **train("99", "A", "B")).number
    made = hook(line, receiver, "entries")
    eventually(Webhook.objects.filter(pk=made.pk, sent=number).exists, 60)
    *_, plain, doubted = (json.loads(body)["doubts"] for *_, body in receiver.received)
    assert (plain, [doubt["id"] for doubt in doubted]) == ([], ["DBT-4"])
    assert doubted[0]["message"].startswith("Tåg 99 ")
    made.delete()


def test_an_internal_address_needs_the_operators_word(servers, receiver, settings):
    with pytest.raises(webhooks.AddressError, match="TAGBOK_INTERNAL_WEBHOOK_HOSTS"):
        webhooks.allowed_address(receiver.url)
    settings.INTERNAL_WEBHOOK_HOSTS = ["127.0.0.1"]
    assert webhooks.allowed_address(receiver.url) == ("127.0.0.1", receiver.server_port)


def test_a_receiver_that_trickles_is_cut_off(line, settings, monkeypatch):
    def trickle():
        with listener.accept()[0] as client, suppress(OSError):
            client.sendall(b"HTTP/1.1 200 OK\r\nX-Slow: ")
            while True:
                client.sendall(b"x")
                time.sleep(0.05)

    settings.INTERNAL_WEBHOOK_HOSTS = ["127.0.0.1"]
    monkeypatch.setattr(webhooks, "DEADLINE", 0.5)
    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=trickle, daemon=True).start()
        url = f"http://127.0.0.1:{listener.getsockname()[1]}/"
        made = Webhook(railway=line.railway, url=url, kind="entries", secret=webhooks.new_secret())
        with pytest.raises(TimeoutError, match="No whole answer"):
            webhooks._post(made, next(webhooks._unsent(made)))


def test_silent_receivers_hold_up_neither_notifications_nor_other_webhooks(site, line, receiver):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        slow = SimpleNamespace(url=f"http://127.0.0.1:{silent.getsockname()[1]}/")
        hooks = [hook(line, slow, "entries") for _ in range(9)]
        silent.settimeout(30)
        callers = [silent.accept()[0] for _ in hooks]
        # All nine are waited for at once, which is more than the worker has threads.
        assert not line.railway.webhooks.filter(failures__gt=0)
        hooks.append(hook(line, receiver, "entries"))
        number = line.do("B", "line_clear", ack=False, **train("11", "A", "B")).number
        eventually(Notification.objects.filter(railway=line.railway, number=number).exists)
        eventually(Webhook.objects.filter(pk=hooks[-1].pk, sent=number).exists)
        line.railway.webhooks.all().delete()
        for caller in callers:
            caller.close()


def test_a_webhook_that_was_put_off_by_a_fast_clock_is_tried_again(site, line, receiver):
    with clock.replaced_by(lambda: timezone.now() + timedelta(days=365)):
        made = hook(line, receiver, "entries", next_try=clock.now())
    eventually(Webhook.objects.filter(pk=made.pk, sent=5).exists)
    made.delete()
    ids = [headers["webhook-id"] for _, headers, _ in receiver.received]
    # The hash tells an entry from the one that had its number before a restore.
    assert ids == [f"{line.slug}-entries-{e.hash.hex()[:16]}-{e.number}" for e in line.entries]
