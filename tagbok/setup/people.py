"""The administrator's pages for people, their signatures and their roles."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext_lazy as _

from accounts.access import Member, railway_page
from accounts.forms import Username
from accounts.invitations import invitation_path, may_invite
from accounts.keys import live_keys, revoke_keys
from accounts.models import Membership, Person, Railway, Role
from journal.folding import state_of
from journal.locks import Lock, lock
from journal.pages import open_state, page
from rulebook.identifiers import normal
from rulebook.staffed import places_of


def signature_field(label: Any) -> forms.RegexField:
    return forms.RegexField(
        r"^[^\W_]+\Z",
        label=label,
        max_length=10,
        strip=True,
        help_text=_("Initialer. De går inte att ändra, och ges aldrig till någon annan."),
        error_messages={"invalid": _("Bara bokstäver och siffror.")},
    )


def roles_field(**options: Any) -> forms.MultipleChoiceField:
    return forms.MultipleChoiceField(
        label=_("Roller"), choices=Role, widget=forms.CheckboxSelectMultiple, **options
    )


class NewMember(forms.Form):
    name = forms.CharField(label=_("Fullständigt namn"), max_length=120)
    username = Username()
    signature = signature_field(_("Signatur"))
    roles = roles_field()
    exists = forms.BooleanField(label=_("Har redan ett konto här"), required=False)

    def __init__(self, railway: Railway, data: Any) -> None:
        super().__init__(data)
        self.members = railway.memberships

    def clean(self) -> None:
        given = self.cleaned_data
        taken = {normal(each) for each in self.members.values_list("signature", flat=True)}
        if normal(given.get("signature", "")) in taken:
            self.add_error("signature", _("Signaturen är upptagen."))
        if "username" not in given:
            return
        is_known = Person.objects.filter(username=given["username"]).exists()
        if self.members.filter(person__username=given["username"]).exists():
            self.add_error("username", _("Personen finns redan på järnvägen."))
        elif is_known != given["exists"]:
            self.add_error("username", _("Namnet är upptaget.") if is_known else _("Okänt konto."))


class Roles(forms.Form):
    roles = roles_field(required=False)

    def __init__(self, membership: Membership, data: Any) -> None:
        super().__init__(data, initial={"roles": membership.roles})
        self.membership = membership

    def clean_roles(self) -> list[str]:
        roles: list[str] = self.cleaned_data["roles"]
        others = self.membership.railway.memberships.exclude(pk=self.membership.pk)
        if Role.ADMINISTRATOR not in roles and not others.filter(
            roles__contains=[Role.ADMINISTRATOR]
        ):
            raise forms.ValidationError(_("Järnvägen måste ha en administratör."))
        return roles


def _invitation(request: HttpRequest, person: Person) -> dict[str, object]:
    return {"invited": person, "link": request.build_absolute_uri(invitation_path(person))}


@railway_page("administrator")
def people(request: HttpRequest, member: Member) -> HttpResponse:
    railway, context = member.railway, {}
    form = NewMember(railway, request.POST or None)
    with transaction.atomic():
        if form.is_bound:
            lock(Lock.WRITING, railway.pk)
        if form.is_valid():
            given = form.cleaned_data
            if given["exists"]:
                added = Person.objects.get(username=given["username"])
            else:
                added = Person.objects.create_user(given["username"], name=given["name"])
                context = _invitation(request, added)
            railway.memberships.create(
                person=added, signature=given["signature"], roles=given["roles"]
            )
            form = NewMember(railway, None)
    members = railway.memberships.select_related("person").order_by("signature")
    context |= {"members": members, "form": form}
    return page(request, member, open_state(member), "setup/people.html", context)


@railway_page("administrator")
def person(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    railway = member.railway
    membership = get_object_or_404(railway.memberships, pk=number)
    form = Roles(membership, request.POST if "save" in request.POST else None)
    can_invite = may_invite(Person.objects.get(pk=member.person_id), membership.person)
    # A login holds on every railway of the person's, so it is not for one administrator to end.
    ours = Q(railway=railway) | Q(railway=None) if can_invite else Q(railway=railway)
    keys = live_keys(membership.person).filter(ours)
    if form.is_valid():
        _set_roles(request, membership, form.cleaned_data["roles"])
        return redirect(
            "railway" if membership.person_id == member.person_id else "people", railway.slug
        )
    if "revoke" in request.POST:
        revoke_keys(keys.filter(id=request.POST["revoke"]))
    context = {"membership": membership, "form": form, "keys": keys, "can_invite": can_invite}
    if "invite" in request.POST and can_invite:
        context |= _invitation(request, membership.person)
    return page(request, member, open_state(member), "setup/person.html", context)


def _set_roles(request: HttpRequest, membership: Membership, roles: list[str]) -> None:
    membership.roles = roles
    membership.save(update_fields=["roles"])
    if not roles:
        revoke_keys(membership.person.keys.filter(railway=membership.railway))
    state = state_of(membership.railway_id)
    if Role.DISPATCHER not in roles and (places := places_of(state, membership.signature)):
        names = ", ".join(map(state.layout.name_of, places))
        messages.warning(request, _("Tågledaren måste nu flytta tjänsten i %s.") % names)
