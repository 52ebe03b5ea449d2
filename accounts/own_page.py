"""A person's own page: password, one-time codes and API tokens."""

import secrets
from datetime import timedelta
from typing import Any

import segno
from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache

from accounts import throttle, totp
from accounts.access import personal_page
from accounts.forms import NewPassword, code_field, password_field, prove
from accounts.keys import issue_key, live_keys, revoke_keys
from accounts.models import Person
from accounts.sessions import current_key, log_in


class Proved(forms.Form):
    """An open screen in a control room must not be enough to take over the account."""

    current = password_field(_("Ditt lösenord"))

    def __init__(self, request: HttpRequest, person: Person, name: str) -> None:
        super().__init__(request.POST if name in request.POST else None, prefix=name)
        self.request, self.person = request, person
        if not person.has_usable_password():
            del self.fields["current"]

    def clean_current(self) -> None:
        prove(self.request, self.person.username, self.cleaned_data["current"])


class ChangePassword(Proved, NewPassword):
    field_order = ("current",)


class SwitchCodes(Proved):
    code = code_field()

    @property
    def salt(self) -> str:
        proposed: str = self.request.session.setdefault("totp_salt", secrets.token_hex(16))
        return self.person.totp_salt or proposed

    def clean_code(self) -> None:
        if self.errors or not totp.accepts(self.person, self.salt, self.cleaned_data["code"]):
            raise forms.ValidationError(_("Engångskoden saknas, är fel eller redan använd."))


class NewToken(Proved):
    label = forms.CharField(label=_("Vad den ska användas till"), max_length=120)
    days = forms.IntegerField(label=_("Giltig i dagar"), min_value=1, max_value=3660, initial=365)

    def __init__(self, request: HttpRequest, person: Person, name: str) -> None:
        super().__init__(request, person, name)
        own = person.memberships.exclude(roles=[]).select_related("railway")
        self.railways = {membership.railway.slug: membership.railway for membership in own}
        choices = [(slug, railway.name) for slug, railway in self.railways.items()]
        self.fields["railway"] = forms.ChoiceField(label=_("Järnväg"), choices=choices)
        self.order_fields(["railway", "label", "days"])


@never_cache
@personal_page
def account(request: HttpRequest, person: Person) -> HttpResponse:
    password = ChangePassword(request, person, "password")
    codes, token = SwitchCodes(request, person, "codes"), NewToken(request, person, "token")
    context: dict[str, Any] = {"password": password, "codes": codes, "token": token}
    if person.has_usable_password() and password.is_valid():
        person.set_password(password.cleaned_data["password"])
        person.save(update_fields=["password"])
        revoke_keys(person.keys.filter(railway=None))
        throttle.forgive(person.username)
        messages.success(request, _("Lösenordet är bytt, och dina andra inloggningar avslutade."))
        return log_in(request, redirect("account"), person)
    if person.has_usable_password() and codes.is_valid():
        person.totp_salt = "" if person.totp_salt else codes.salt
        person.save(update_fields=["totp_salt"])
        request.session.pop("totp_salt")
        return redirect("account")
    if "revoke" in request.POST:
        revoke_keys(person.keys.filter(id=request.POST["revoke"]))
        return redirect("account")
    if token.is_valid():
        given = token.cleaned_data
        railway, lifetime = token.railways[given["railway"]], timedelta(days=given["days"])
        context["secret"] = issue_key(person, lifetime, railway, given["label"])
    if not person.totp_salt:
        generator = totp.generator(codes.salt)
        picture = segno.make(generator.provisioning_uri(person.username))
        context["picture"] = picture.svg_data_uri(scale=4, light="#fff")
        context["totp_secret"] = generator.secret
    context["keys"] = live_keys(person).exclude(id=current_key(request)).select_related("railway")
    return render(request, "accounts/account.html", context)
