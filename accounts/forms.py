import hmac
from typing import Any

from django import forms
from django.contrib.auth import authenticate, password_validation
from django.contrib.auth.forms import UsernameField
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from accounts import throttle, totp
from accounts.invitations import setup_code
from accounts.models import Person


class Username(UsernameField):
    def __init__(self, **options: Any) -> None:
        super().__init__(label=_("Användarnamn"), max_length=150, **options)
        self.validators.append(UnicodeUsernameValidator())

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").lower()


def password_field(label: Any, kind: str = "current", **options: Any) -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": f"{kind}-password"})
    return forms.CharField(label=label, max_length=200, strip=False, widget=widget, **options)


def code_field(**options: Any) -> forms.CharField:
    widget = forms.TextInput({"autocomplete": "one-time-code", "inputmode": "numeric"})
    return forms.CharField(label=_("Engångskod"), max_length=10, widget=widget, **options)


def prove(request: HttpRequest, username: str, password: str, code: str | None = None) -> Person:
    """With no `code`, the password alone is checked: that is for someone already logged in."""
    if not throttle.may_try(request, username):
        message = _("För många misslyckade försök. Vänta en kvart.")
        raise forms.ValidationError(message, "throttled")
    # Django's own createsuperuser keeps the case that was typed.
    stored = Person.objects.filter(username__iexact=username).order_by("pk").first()
    person = authenticate(request, username=stored.username if stored else "", password=password)
    if not isinstance(person, Person):
        raise forms.ValidationError(_("Fel användarnamn eller lösenord."))
    if code is not None and person.totp_salt and not totp.accepts(person, person.totp_salt, code):
        raise forms.ValidationError(_("Engångskoden saknas, är fel eller redan använd."))
    throttle.succeeded(request, username)
    return person


class Login(forms.Form):
    username = Username()
    password = password_field(_("Lösenord"))
    code = code_field(required=False, help_text=_("Bara om du har slagit på det."))

    def __init__(self, request: HttpRequest, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.request = request

    def clean(self) -> None:
        if not self.errors:
            given = self.cleaned_data
            self.person = prove(self.request, given["username"], given["password"], given["code"])

    @property
    def status(self) -> int:
        return 429 if self.has_error("__all__", "throttled") else 200


class NewPassword(forms.Form):
    password = password_field(_("Nytt lösenord"), "new", help_text=_("Minst 10 tecken."))
    again = password_field(_("Upprepa lösenordet"), "new")

    def clean_password(self) -> str:
        password: str = self.cleaned_data["password"]
        password_validation.validate_password(password)
        return password

    def clean_again(self) -> None:
        if self.cleaned_data["again"] != self["password"].data:
            raise forms.ValidationError(_("Lösenorden är olika."))


class FirstAdministrator(NewPassword):
    code = forms.CharField(
        label=_("Installationskod"),
        max_length=40,
        help_text=_("Den står i länken som Tågbok skrev ut när det startade."),
    )
    name = forms.CharField(label=_("Fullständigt namn"), max_length=120)
    username = Username()
    field_order = ("code", "name", "username")

    def clean_code(self) -> None:
        if not hmac.compare_digest(self.cleaned_data["code"].encode(), setup_code().encode()):
            raise forms.ValidationError(_("Fel kod."))

    def clean_username(self) -> str:
        username: str = self.cleaned_data["username"]
        if Person.objects.filter(username=username).exists():
            raise forms.ValidationError(_("Namnet är upptaget."))
        return username
