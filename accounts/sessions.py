"""A login, and the signing key that goes with it."""

from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime, timedelta

from django.conf import settings
from django.contrib import auth
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from accounts.access import KEY_COOKIE
from accounts.clocks import has_come
from accounts.keyring import NoKeysError
from accounts.keys import issue_key, revoke_keys
from accounts.models import Person, SigningKey
from accounts.signing import PrivateKey

KEY_LIFETIME = timedelta(days=30)
# A login in use is renewed long before it runs out, so none ends in mid-shift.
RENEW_AFTER = timedelta(days=7)


def log_in(request: HttpRequest, response: HttpResponse, person: Person) -> HttpResponse:
    _revoke_current(request)
    auth.login(request, person, "django.contrib.auth.backends.ModelBackend")
    _give_key(request, response, person)
    return response


def log_out(request: HttpRequest, response: HttpResponse) -> HttpResponse:
    _revoke_current(request)
    auth.logout(request)
    response.delete_cookie(KEY_COOKIE)
    return response


def current_key(request: HttpRequest) -> str:
    return PrivateKey.derived_from(request.COOKIES.get(KEY_COOKIE, "")).id


def _revoke_current(request: HttpRequest) -> None:
    revoke_keys(SigningKey.objects.filter(id=current_key(request), railway=None))


def _give_key(request: HttpRequest, response: HttpResponse, person: Person) -> None:
    response.set_cookie(
        KEY_COOKIE,
        issue_key(person, KEY_LIFETIME),
        max_age=KEY_LIFETIME,
        secure=settings.SESSION_COOKIE_SECURE,
        httponly=True,
        samesite="Lax",
    )
    request.session["renew_at"] = (timezone.now() + RENEW_AFTER).timestamp()


def _is_due_for_renewal(request: HttpRequest) -> bool:
    deadline = datetime.fromtimestamp(request.session.get("renew_at", 0), UTC)
    return has_come(deadline, timezone.now(), RENEW_AFTER)


def renewing(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        # Only a request that has just proved its key may trade it for a new one.
        proved = hasattr(request, "member") and KEY_COOKIE not in response.cookies
        if proved and _is_due_for_renewal(request) and isinstance(request.user, Person):
            # The old key has weeks left, and the answer may be that an entry was written.
            with suppress(NoKeysError, OperationalError, InterfaceError):
                _give_key(request, response, request.user)
        return response

    return middleware
