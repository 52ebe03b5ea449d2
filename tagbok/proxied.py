"""Behind a TLS proxy. One that does not say so would have its browsers redirected for ever."""

import logging
from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from tagbok.middleware import PROBES

# Marks a request that has already been sent on once.
MARK = "over-https"
_PROXIES_SAY = ("X-Forwarded-For", "X-Forwarded-Host", "X-Real-IP", "Forwarded", "Via")
_EXPLANATION = (
    "Tågbok is set up for {url}, but cannot tell that this request came over HTTPS. "
    "Open that address. If you did, the proxy must send the header X-Forwarded-Proto: https.\n"
)

logger = logging.getLogger(__name__)


def explaining(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        is_untold = settings.SECURE_SSL_REDIRECT and "X-Forwarded-Proto" not in request.headers
        if not is_untold or request.is_secure() or request.path_info in PROBES:
            return get_response(request)
        text = _EXPLANATION.format(url=settings.PUBLIC_URL)
        response = HttpResponse(text, "text/plain; charset=utf-8", status=400)
        if MARK in request.GET or any(name in request.headers for name in _PROXIES_SAY):
            logger.error("A proxy sends no X-Forwarded-Proto, so its requests are refused.")
        else:
            query = "&".join(filter(None, [request.META.get("QUERY_STRING"), MARK]))
            path = request.get_full_path().partition("?")[0]
            response.status_code, response["Location"] = 302, f"{settings.PUBLIC_URL}{path}?{query}"
        return response

    return middleware
