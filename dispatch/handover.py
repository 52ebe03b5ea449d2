"""The handover page, for two computers or for one that both dispatchers share."""

from datetime import timedelta
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts.access import Member, member_for, railway_page
from accounts.forms import code_field, password_field, prove
from accounts.keys import issue_key, revoke_keys
from accounts.models import Membership
from accounts.sessions import log_in
from dispatch import exercise
from dispatch.desk import picture
from dispatch.line.whole import whole_line
from journal import clock
from journal.folding import StoredWorld
from journal.forms.controls import dispatchers
from journal.pages import open_state, page
from journal.templatetags.book import say
from journal.writing import write
from rulebook import Actor, State, Verdict, decide
from rulebook.chapters.duty.handover import AcceptHandover
from rulebook.fields import MAX_NUMBER
from rulebook.records import Offer
from rulebook.staffed import places_of
from rulebook.views.situation import situation


class TakeOverHere(forms.Form):
    """The outgoing dispatcher stays logged in, and responsible, unless the acceptance is signed."""

    confirmed = forms.BooleanField()
    password = password_field(_("Lösenord"))
    code = code_field()
    seen = forms.IntegerField(min_value=0, max_value=MAX_NUMBER, widget=forms.HiddenInput)

    def __init__(self, request: HttpRequest, state: State, incoming: Membership) -> None:
        super().__init__(request.POST or None, initial={"seen": state.number})
        self.request, self.incoming = request, incoming
        actor, world = Actor(incoming.signature, ("dispatcher",)), StoredWorld(incoming.railway_id)
        asked = decide(state, AcceptHandover(seen=state.number), actor, clock.now(), world)
        self.fields["confirmed"].label = ". ".join(map(say, asked.checklist))
        if not incoming.person.totp_salt:
            del self.fields["code"]

    def clean(self) -> None:
        if not self.errors:
            given, person = self.cleaned_data, self.incoming.person
            prove(self.request, person.username, given["password"], given.get("code", ""))

    def sign(self) -> bool:
        person, slug = self.incoming.person, self.incoming.railway.slug
        member = member_for(issue_key(person, timedelta(minutes=1)), slug, as_token=False)
        result = write(member, AcceptHandover(seen=self.cleaned_data["seen"], confirmed=True))
        revoke_keys(person.keys.filter(id=member.key.id))
        for finding in result.findings if isinstance(result, Verdict) else ():
            messages.error(self.request, f"{say(finding.text)} ({finding.rule.id})")
        return not isinstance(result, Verdict)


@railway_page("dispatcher")
def handover(request: HttpRequest, member: Member) -> HttpResponse:
    state, me, slug = open_state(member), member.signature, member.railway.slug
    incoming = [offer for offer in state.all(Offer) if offer.incoming == me]
    outgoing = [offer for offer in state.all(Offer) if offer.outgoing == me]
    places = [offer.place for offer in incoming] or places_of(state, me)
    offers = map(
        StoredWorld(member.railway.pk).past, {offer.entry for offer in incoming + outgoing}
    )
    strips = picture.strips(state, picture.near(state, places), me)
    context: dict[str, Any] = {
        "incoming": incoming,
        "outgoing": outgoing,
        "offers": list(offers),
        "places": places,
        "situation": situation(state, places, clock.now()),
        "drawings": [whole_line(state, strips, clock.now())] * bool(strips),
        "colleagues": dispatchers(member.railway.pk),
    }
    relief = _relief(member, outgoing) if outgoing else None
    if relief and relief.person.has_usable_password():
        here = context["here"] = TakeOverHere(request, state, relief)
        if here.is_valid():
            if here.sign():
                return log_in(request, redirect("desk", slug), relief.person)
            return redirect("handover", slug)
    return page(request, member, state, "dispatch/handover.html", context)


def _relief(member: Member, outgoing: list[Offer]) -> Membership | None:
    waited_for = member.railway.memberships.filter(
        signature__in=[offer.incoming for offer in outgoing], roles__contains=["dispatcher"]
    )
    return waited_for.order_by("signature").first()


@railway_page("dispatcher")
@require_POST
def relieve(request: HttpRequest, member: Member) -> HttpResponse:
    """Asks a simulated dispatcher to offer the handover."""
    exercise.offer_duty(member, request.POST.get("place", ""))
    return redirect("handover", member.railway.slug)
