"""Accounts that no person logs in to: those of scenarios, exercises and the demo."""

from datetime import timedelta

from accounts.keys import issue_key
from accounts.models import Membership, Person, Railway

# The label of the keys that programs of our own sign with.
SIMULATOR = "simulator"


def stand_in(railway: Railway, signature: str, roles: list[str], name: str = "") -> Person:
    person, is_new = Person.objects.get_or_create(
        username=f"{railway.slug}/{signature}", defaults={"name": name}
    )
    if is_new:
        person.set_unusable_password()
        person.save()
    Membership.objects.get_or_create(
        railway=railway, person=person, defaults={"signature": signature, "roles": roles}
    )
    return person


def enrol(
    railway: Railway,
    signature: str,
    roles: list[str],
    name: str = "",
    lifetime: timedelta | None = None,
) -> str:
    """Returns an API token for the account."""
    return issue_key(stand_in(railway, signature, roles, name), lifetime, railway, SIMULATOR)
