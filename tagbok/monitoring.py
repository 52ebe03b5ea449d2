"""What an operator watches: metrics and the request log."""

import hmac
import ipaddress
import logging
import os
import time
from collections.abc import Callable, Iterator

from django.conf import settings
from django.db import connection
from django.http import HttpRequest, HttpResponse
from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, Histogram, generate_latest
from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from journal.api.wire import problem
from journal.clock_watch import last_jump
from tagbok.readiness import free_bytes, lags

_BY_RAILWAY = {
    "entries": ("Entries in the journal", "max(number) FROM journal_entry WHERE"),
    "checkpointed_entries": (
        "Entries that the last checkpoint covers",
        "max(size) FROM journal_storedcheckpoint WHERE",
    ),
    "entry_ahead_seconds": (
        "How far the latest time in the journal is ahead of the database's clock",
        "greatest(0, extract(epoch FROM max(time) - now())) FROM journal_entry WHERE",
    ),
    "outbox_entries": ("Entries not yet delivered", "count(*) FROM journal_outbox WHERE"),
    "overdue_answers": (
        "Acknowledgements and receipts that are overdue",
        "count(*) FROM dispatch_notification WHERE due IS NOT NULL AND escalated IS NOT NULL AND",
    ),
    "failing_webhooks": (
        "Webhooks whose last attempt failed",
        "count(*) FROM journal_webhook WHERE failures > 0 AND",
    ),
    "journal_damaged": (
        "1 if the scheduled check has found a fault",
        "count(*) FROM journal_inspection WHERE failure <> '' AND",
    ),
}


class Journals(Collector):
    """Read from the database, so every web process gives the same answer."""

    def collect(self) -> Iterator[Metric]:
        worker, outbox = lags()
        yield GaugeMetricFamily("tagbok_worker_silent_seconds", "Since the last sweep", worker)
        yield GaugeMetricFamily("tagbok_outbox_lag_seconds", "Of the oldest undelivered", outbox)
        yield GaugeMetricFamily("tagbok_disk_free_bytes", "For the data folder", free_bytes())
        jump = last_jump()
        yield GaugeMetricFamily("tagbok_clock_jump_seconds", "Of a recent jump, or 0", jump)
        for name, (meaning, query) in _BY_RAILWAY.items():
            family = GaugeMetricFamily(f"tagbok_{name}", meaning, labels=["railway"])
            with connection.cursor() as cursor:
                cursor.execute(
                    f"SELECT slug, (SELECT {query} railway_id = r.id) FROM accounts_railway r"
                )
                for slug, value in cursor.fetchall():
                    family.add_metric([slug], value or 0)
            yield family


_registry = CollectorRegistry()
_registry.register(Journals())
_requests = Histogram(
    "tagbok_request_seconds", "Time to answer", ["process", "route", "status"], registry=_registry
)


logger = logging.getLogger("tagbok.requests")


def measured(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        started = time.perf_counter()
        response = get_response(request)
        seconds = time.perf_counter() - started
        # The route and not the path, which may hold an invitation's secret.
        route = (request.resolver_match.url_name or "") if request.resolver_match else "other"
        _requests.labels(os.getpid(), route, response.status_code).observe(seconds)
        if logger.isEnabledFor(logging.INFO):
            fields: dict[str, object] = {
                "method": request.method,
                "route": route,
                "status": response.status_code,
            }
            fields |= {"ms": round(1000 * seconds, 1), "address": request.META.get("REMOTE_ADDR")}
            logger.info("request", extra={"fields": fields})
        return response

    return middleware


def _may_scrape(request: HttpRequest) -> bool:
    if settings.METRICS_TOKEN:
        given = request.headers.get("Authorization", "")
        return hmac.compare_digest(given.encode(), f"Bearer {settings.METRICS_TOKEN}".encode())
    if settings.PUBLIC_URL or "X-Forwarded-For" in request.headers:
        return False
    return ipaddress.ip_address(request.META["REMOTE_ADDR"]).is_loopback


def metrics(request: HttpRequest) -> HttpResponse:
    if not _may_scrape(request):
        return problem(403, "forbidden", "Send TAGBOK_METRICS_TOKEN as a bearer token.")
    return HttpResponse(generate_latest(_registry), content_type=CONTENT_TYPE_LATEST)
