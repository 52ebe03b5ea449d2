"""What every page of a railway has in common."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from accounts.access import Member
from journal import clock
from rulebook import State
from rulebook.profile import PROFILES
from rulebook.staffed import places_of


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
        "words": PROFILES[state.layout.rules].words,
        "now": clock.now(),
        "on_duty": places_of(state, member.signature),
    }
    with timezone.override(state.layout.zone):
        response = render(request, template, common | context, status=status)
    response["Cache-Control"] = "no-store"
    return response
