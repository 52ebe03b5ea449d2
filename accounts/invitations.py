"""Links that let someone choose a password: the first administrator's, and everyone else's."""

from django.contrib.auth.tokens import default_token_generator
from django.urls import reverse
from django.utils.crypto import salted_hmac
from django.utils.http import base36_to_int

from accounts.clocks import CLOCKS_DIFFER
from accounts.models import Membership, Person, Role


def is_unclaimed() -> bool:
    return not Person.objects.exclude(username__contains="/").exists()


def setup_code() -> str:
    """Known only to whoever can read the installation's keys, or its console."""
    return salted_hmac("tagbok first administrator", "", algorithm="sha256").hexdigest()[:16]


def setup_path() -> str:
    return f"{reverse('first-administrator')}?code={setup_code()}"


def invitation_path(person: Person) -> str:
    return reverse("invitation", args=[person.pk, default_token_generator.make_token(person)])


def is_invited(person: Person, token: str) -> bool:
    """Django would take a link that was made by a fast clock until long after that time."""
    if not default_token_generator.check_token(person, token):
        return False
    made, now = (
        base36_to_int(each.partition("-")[0])
        for each in (token, default_token_generator.make_token(person))
    )
    return made <= now + CLOCKS_DIFFER.total_seconds()


def may_invite(administrator: Person, person: Person) -> bool:
    """The link gives the whole account, so it takes an administrator of all its railways."""
    if person.is_stand_in or (person.is_superuser and not administrator.is_superuser):
        return False
    own = Membership.objects.filter(person=administrator, roles__contains=[Role.ADMINISTRATOR])
    return not person.memberships.exclude(railway__in=own.values("railway")).exists()
