"""Other people's software: the database's defaults, a TLS broker and a proxy."""

import socket
import ssl
import subprocess
import threading
from contextlib import suppress

import psycopg
import pytest
import redis
from celery import Celery
from django.db import connection, transaction
from django.test import Client
from kombu.exceptions import OperationalError

from dispatch.notifications import _redis
from tagbok.cli.running import close_database
from tagbok.environment import broker_url, database_settings


def test_our_settings_hold_whatever_the_databases_defaults(servers):
    theirs = {"default_transaction_isolation": "serializable", "synchronous_commit": "off"}
    with psycopg.connect(servers.database_url, autocommit=True) as owner:
        try:
            for name, value in theirs.items():
                owner.execute(f"ALTER DATABASE tagbok SET {name} = '{value}'")
            close_database()
            with transaction.atomic(), connection.cursor() as cursor:
                names = ("transaction_isolation", "synchronous_commit", "lock_timeout")
                cursor.execute("SELECT " + ", ".join(f"current_setting('{n}')" for n in names))
                assert cursor.fetchone() == ("read committed", "on", "10s")
        finally:
            owner.execute("ALTER DATABASE tagbok RESET ALL")


def test_nothing_is_asked_for_at_the_start_that_a_pooler_would_refuse():
    assert "options" not in database_settings("postgresql://a@b/c")["OPTIONS"]


@pytest.fixture
def tls(tmp_path):
    """A server on loopback with a certificate for localhost, and whether anyone spoke to it."""
    key, certificate, heard = tmp_path / "key", tmp_path / "certificate", threading.Event()
    command = ["openssl", "req", "-x509", "-newkey", "ed25519", "-nodes", "-subj", "/CN=localhost"]
    command += ["-addext", "subjectAltName=DNS:localhost", "-keyout", key, "-out", certificate]
    subprocess.run(command, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)

    def serve():
        with suppress(OSError):
            while client := listener.accept()[0]:
                with suppress(OSError), context.wrap_socket(client, server_side=True) as secured:
                    if secured.recv(1):
                        heard.set()

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=serve, daemon=True).start()
        yield listener.getsockname()[1], certificate, heard
        listener.shutdown(socket.SHUT_RDWR)


@pytest.mark.parametrize(
    ("host", "is_trusted", "is_spoken_to"),
    [("localhost", False, False), ("127.0.0.1", True, False), ("localhost", True, True)],
)
def test_the_brokers_certificate_and_name_are_verified(tls, host, is_trusted, is_spoken_to):
    port, certificate, heard = tls
    url = f"rediss://:secret@{host}:{port}/0" + f"?ssl_ca_certs={certificate}" * is_trusted
    broker = Celery(set_as_current=False).connection_for_write(broker_url(url))
    with pytest.raises(OperationalError):
        broker.ensure_connection(max_retries=0)
    assert heard.is_set() == is_spoken_to
    heard.clear()
    with pytest.raises(redis.ConnectionError):
        _redis(url).ping()
    assert heard.is_set() == is_spoken_to


def test_a_proxy_that_does_not_say_https_gets_an_explanation_and_no_loop(servers, settings):
    settings.PUBLIC_URL, settings.SECURE_SSL_REDIRECT = "https://testserver", True
    settings.SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    told = Client().get("/login", headers={"X-Forwarded-For": "192.0.2.1"})
    assert (told.status_code, "X-Forwarded-Proto: https" in told.text) == (400, True)
    sent_on = Client().get("/login")["Location"].removeprefix(settings.PUBLIC_URL)
    assert Client().get(sent_on).status_code == 400
    assert Client().get(sent_on, headers={"X-Forwarded-Proto": "https"}).status_code == 200
    assert Client().get("/login", headers={"X-Forwarded-Proto": "http"}).status_code == 301
    assert Client().get("/healthz").status_code == 200
