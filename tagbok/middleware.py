"""What every response gets: its language, its security policy, and a plain answer on an outage."""

from collections.abc import Callable

from django.conf import settings
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils import translation

from journal.api.wire import unavailable
from journal.models import BrokenJournalError

POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'none'"
)


def language_of(request: HttpRequest) -> str:
    """Pages are Swedish until the person chooses otherwise. Programs may ask by header."""
    chosen = request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME)
    if not chosen and "HTTP_AUTHORIZATION" in request.META:
        chosen = request.META.get("HTTP_ACCEPT_LANGUAGE", "")[:2]
    return "en" if chosen == "en" else "sv"


class Site:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        language = language_of(request)
        if translation.get_language() != language:
            translation.activate(language)
        response = self.get_response(request)
        response["Content-Security-Policy"] = POLICY
        return response

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, OperationalError | InterfaceError | BrokenJournalError):
            return None
        problem = unavailable(error)
        if "X-Requested-With" in request.headers:
            return problem
        broken = error if isinstance(error, BrokenJournalError) else None
        # The header tells the browser's worker not to hide this behind the last known situation.
        headers = {"Tagbok-Broken": "1"} if broken else {}
        text = render_to_string("503.html", {"broken": broken})
        return HttpResponse(text, status=503, headers=headers)


def site_context(request: HttpRequest) -> dict[str, object]:
    theme = request.COOKIES.get("tagbok_theme")
    return {"is_demo": settings.DEMO, "theme": theme if theme in ("light", "dark") else ""}
