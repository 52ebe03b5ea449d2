"""What every page of a railway has in common."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone, translation

from accounts.access import Member
from journal import clock
from journal.folding import state_of
from rulebook import State
from rulebook.profile import PROFILES, TTJ
from rulebook.staffed import places_of


def open_state(member: Member) -> State:
    """The railway's state. From here on, Swedish text uses the words of its rules."""
    state = state_of(member.railway.pk)
    if translation.get_language() == "sv" and PROFILES[state.layout.rules] is not TTJ:
        translation.activate(f"sv-{state.layout.rules}")
    return state


def page(
    request: HttpRequest,
    member: Member,
    state: State,
    template: str,
    context: dict[str, Any],
    status: int = 200,
) -> HttpResponse:
    common = {
        "member": member,
        "railway": member.railway,
        "slug": member.railway.slug,
        "state": state,
        "layout": state.layout,
        "now": clock.now(),
        "on_duty": places_of(state, member.signature),
    }
    with timezone.override(state.layout.zone):
        response = render(request, template, common | context, status=status)
    response["Cache-Control"] = "no-store"
    return response
