"""A telephone's own secret, from which its key and its end code for each link are derived."""

import hmac

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from accounts.signing import new_secret
from rulebook.chapters.field import end_code

COOKIE = "tagbok_phone"
KEPT_SECONDS = 60 * 24 * 3600


class Phone:
    def __init__(self, request: HttpRequest) -> None:
        given, fresh = request.COOKIES.get(COOKIE, ""), new_secret()
        self.is_known = len(given) == len(fresh)
        self._secret = given if self.is_known else fresh

    def secret_for(self, slug: str, link: int) -> str:
        return f"{self._secret}|{slug}|{link}"

    def end_code(self, slug: str, link: int) -> tuple[str, str]:
        """The code as it is read out, and its seal."""
        drawn = hmac.digest(self.secret_for(slug, link).encode(), b"end code 1", "sha256")
        digits = str(int.from_bytes(drawn[:16]))[-end_code.DIGITS :]
        code = " ".join(digits[n : n + 3] for n in range(0, end_code.DIGITS, 3))
        return code, end_code.seal_of(code, drawn[16:].hex()[: end_code.SALT])

    def keep(self, response: HttpResponse) -> HttpResponse:
        response.set_cookie(
            COOKIE,
            self._secret,
            max_age=KEPT_SECONDS,
            path=reverse("field"),
            secure=settings.SESSION_COOKIE_SECURE,
            httponly=True,
            samesite="Lax",
        )
        return response
