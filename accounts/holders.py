"""Supervisors and drivers. They have no account, only a key that is certified for one link."""

import msgspec
from django.db.models import QuerySet

from accounts.access import Member, NotLoggedInError
from accounts.keys import certify
from accounts.models import Person, Railway, SigningKey
from accounts.signing import Certificate, PrivateKey, Scope
from rulebook.event import holder_of

# No username that a person chooses can hold a slash, and no signature a bar.
_ACCOUNT = "{}/|link"


def certify_holder(secret: str, railway: Railway, name: str, scope: Scope, label: str = "") -> None:
    nobody, _ = Person.objects.get_or_create(
        username=_ACCOUNT.format(railway.slug), defaults={"password": "!", "is_active": False}
    )
    certify(secret, nobody, None, railway, label, (name, scope))


def holders_keys(slug: str) -> QuerySet[SigningKey]:
    return SigningKey.objects.filter(person__username=_ACCOUNT.format(slug), revoked=None)


def certificate_of(key: SigningKey) -> Certificate:
    return msgspec.json.decode(bytes(key.certificate), type=Certificate)


def holder_for(secret: str, slug: str) -> Member:
    """Whether the link still lasts is for the rules to say."""
    key = PrivateKey.derived_from(secret)
    stored = holders_keys(slug).select_related("railway").filter(id=key.id).first()
    if stored is None or stored.railway is None or bytes(stored.public) != key.public:
        raise NotLoggedInError
    certificate = certificate_of(stored)
    if certificate.scope is None:
        raise NotLoggedInError
    actor = holder_of(certificate.scope.role, certificate.scope.link, certificate.name)
    return Member(stored.railway, stored.person_id, certificate.person, actor, key)
