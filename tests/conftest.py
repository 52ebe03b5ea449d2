"""Tests commit for real, to one throw-away PostgreSQL. Each keeps to a railway of its own."""

import os

import pytest
from django.conf import settings
from django.db import connection

from tagbok.celery import app as celery
from tagbok.cli.running import close_database, migrate
from tagbok.environment import broker_url, database_settings
from tagbok.stack.servers import throwaway_servers
from tagbok.stack.site import listen, running_site
from tests.support import SHARED

# Playwright's synchronous API leaves an event loop running in this thread.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"


@pytest.fixture(scope="session")
def servers(django_db_blocker):
    with throwaway_servers() as started, django_db_blocker.unblock():
        connection.settings_dict.update(database_settings(started.database_url))
        settings.KEYS_DIR = started.data_dir / "keys"
        settings.REDIS_URL = started.redis_url
        celery.conf.update(CELERY_BROKER_URL=broker_url(started.redis_url))
        migrate()
        yield started
        close_database()


@pytest.fixture(scope="module")
def site(servers):
    """The real web server, worker and scheduler, as processes of their own."""
    environment = {
        "DJANGO_SETTINGS_MODULE": "tagbok.settings",
        "TAGBOK_INTERNAL_WEBHOOK_HOSTS": "127.0.0.1",
    }
    with (
        listen("127.0.0.1", 0) as listener,
        running_site(servers, listener, environment) as running,
    ):
        yield running


@pytest.fixture
def line(servers):
    from tests.railway import TestRailway

    return TestRailway()


@pytest.fixture(scope="session")
def shared():
    if not (SHARED / "data").is_dir():
        pytest.skip("the reference data in ../shared is not here")
    return SHARED / "data"


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    if report.skipped and os.environ.get("TAGBOK_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"CI skips nothing: {report.longrepr}"
    return report
