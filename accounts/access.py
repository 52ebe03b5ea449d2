"""Who is asking, and what they are on the railway that they ask about."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import Any, Concatenate

from django.contrib.auth import HASH_SESSION_KEY, SESSION_KEY
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext as _

from accounts import prepared
from accounts.keys import live_keys
from accounts.models import Person, Railway
from accounts.signing import PrivateKey
from rulebook import Actor

KEY_COOKIE = "tagbok_key"

_LOOK_UP = """
    SELECT k.public, k.railway_id, p.id, p.username, p.password, m.signature, m.roles,
           r.id, r.slug, r.name, r.is_exercise, r.is_simulated,
           r.receipt_minutes, r.acknowledge_minutes, r.overdue_minutes
    FROM accounts_signingkey k
    JOIN accounts_person p ON p.id = k.person_id AND p.is_active
    LEFT JOIN accounts_railway r ON r.slug = %s
    LEFT JOIN accounts_membership m ON m.person_id = p.id AND m.railway_id = r.id
    WHERE k.id = %s AND k.revoked IS NULL AND (k.expires IS NULL OR k.expires > %s)
"""
_RAILWAY_FIELDS = (
    "id",
    "slug",
    "name",
    "is_exercise",
    "is_simulated",
    "receipt_minutes",
    "acknowledge_minutes",
    "overdue_minutes",
)


class NotLoggedInError(Exception):
    pass


@dataclass(frozen=True, slots=True)
class Member:
    """A person on one railway, with the key that they sign with."""

    railway: Railway
    person_id: int
    username: str
    actor: Actor
    key: PrivateKey

    is_authenticated = True

    @property
    def signature(self) -> str:
        return self.actor.signature

    @property
    def roles(self) -> tuple[str, ...]:
        return self.actor.roles


def member_for(secret: str, slug: str, *, as_token: bool) -> Member:
    return _look_up(secret, slug, as_token=as_token)[0]


def _look_up(secret: str, slug: str, *, as_token: bool) -> tuple[Member, str]:
    """With their password's hash. One query, since every request and every write begins here."""
    key = PrivateKey.derived_from(secret)
    row = next(iter(prepared.rows(_LOOK_UP, [slug, key.id, timezone.now()])), None)
    if row is None or bytes(row[0]) != key.public or as_token != (row[1] is not None):
        raise NotLoggedInError
    _public, token_railway, person_id, username, password, signature, roles, *railway = row
    if not roles or token_railway not in (None, railway[0]):
        raise PermissionDenied(_("Du har ingen roll på den här järnvägen."))
    found = Railway.from_db("default", _RAILWAY_FIELDS, railway)
    return Member(found, person_id, username, Actor(signature, tuple(roles)), key), password


def member_in_session(request: HttpRequest, slug: str) -> Member:
    secret, session = request.COOKIES.get(KEY_COOKIE), request.session
    if not secret or SESSION_KEY not in session:
        raise NotLoggedInError
    member, password = _look_up(secret, slug, as_token=False)
    expected = Person(password=password).get_session_auth_hash()
    is_theirs = session[SESSION_KEY] == str(member.person_id) and constant_time_compare(
        session.get(HASH_SESSION_KEY, ""), expected
    )
    # Django's own check costs one more query. It also ends a session whose password has changed.
    if not is_theirs and request.user.pk != member.person_id:
        raise NotLoggedInError
    return member


RailwayView = Callable[Concatenate[HttpRequest, Member, ...], HttpResponseBase]


def railway_page(*roles: str) -> Callable[[RailwayView], Callable[..., HttpResponseBase]]:
    """A page of one railway, for any of these roles; with none named, for anyone who has a role."""

    def decorate(view: RailwayView) -> Callable[..., HttpResponseBase]:
        @wraps(view)
        def guarded(request: HttpRequest, slug: str, **arguments: Any) -> HttpResponseBase:
            try:
                member = request.member = member_in_session(request, slug)  # type: ignore[attr-defined]
                if roles and set(roles).isdisjoint(member.roles):
                    raise PermissionDenied(_("Din roll har inte tillgång till den här sidan."))
                return view(request, member, **arguments)
            except NotLoggedInError:
                # A key that was revoked during the request is not traded for a new one.
                vars(request).pop("member", None)
                if request.headers.get("X-Requested-With"):
                    return HttpResponse(_("Du är inte inloggad."), status=401)
                return redirect_to_login(request.get_full_path())

        return guarded

    return decorate


def personal_page(
    view: Callable[[HttpRequest, Person], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    """A session is not enough: it is a row that whoever reads the database could copy."""

    @wraps(view)
    def guarded(request: HttpRequest) -> HttpResponse:
        person, key = request.user, PrivateKey.derived_from(request.COOKIES.get(KEY_COOKIE, ""))
        if isinstance(person, Person) and live_keys(person).filter(id=key.id, railway=None):
            return view(request, person)
        return redirect_to_login(request.get_full_path())

    return guarded
