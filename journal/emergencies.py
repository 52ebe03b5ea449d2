"""The emergency messages that a person is to see, on whatever page they are."""

from typing import NamedTuple

from accounts.access import Member
from journal.folding import StoredWorld, known_head
from rulebook import Event, State
from rulebook.chapters.orders.emergency import places_alarmed
from rulebook.records import Emergency
from rulebook.staffed import books_of


class Alarm(NamedTuple):
    event: Event
    # It covers the page until the person has acknowledged it.
    is_unheard: bool


def alarms_for(member: Member, state: State) -> list[Alarm]:
    found = []
    for emergency in state.all(Emergency):
        own = set(books_of(state, member.signature))
        if "controller" in member.roles or own.intersection(places_alarmed(state, emergency)):
            world = StoredWorld(member.railway.pk, known_head(member.railway.pk).recent)
            if event := world.past(emergency.entry):
                is_heard = member.signature in (event.signature, *emergency.heard_by)
                found.append(Alarm(event, not is_heard))
    return found
