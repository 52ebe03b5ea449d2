"""The ways in and out."""

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts import throttle
from accounts.forms import FirstAdministrator, Login, NewPassword
from accounts.invitations import is_invited, is_unclaimed
from accounts.keys import revoke_keys
from accounts.models import Person
from accounts.sessions import log_in, log_out


def next_page(request: HttpRequest) -> HttpResponse:
    target = request.POST.get("next") or request.GET.get("next", "")
    is_ours = url_has_allowed_host_and_scheme(target, {request.get_host()})
    return HttpResponseRedirect(target if is_ours else reverse("home"))


def login(request: HttpRequest) -> HttpResponse:
    form = Login(request, request.POST or None)
    if form.is_valid():
        return log_in(request, next_page(request), form.person)
    context = {"form": form, "title": _("Logga in"), "submit": _("Logga in")}
    return render(request, "accounts/form.html", context, status=form.status)


@require_POST
def logout(request: HttpRequest) -> HttpResponse:
    return log_out(request, redirect("home"))


def first_administrator(request: HttpRequest) -> HttpResponse:
    if settings.DEMO or not is_unclaimed():
        return redirect("home")
    form = FirstAdministrator(request.POST or None, initial={"code": request.GET.get("code")})
    if form.is_valid():
        given = form.cleaned_data
        person = Person.objects.create_superuser(
            given["username"], password=given["password"], name=given["name"]
        )
        return log_in(request, redirect("new-railway"), person)
    context = {"form": form, "title": _("Första administratören"), "submit": _("Skapa kontot")}
    return render(request, "accounts/form.html", context)


def invitation(request: HttpRequest, number: int, token: str) -> HttpResponse:
    person = Person.objects.filter(pk=number, is_active=True).first()
    if person is None or not is_invited(person, token):
        raise PermissionDenied(_("Länken är använd eller för gammal. Be om en ny."))
    form = NewPassword(request.POST or None)
    if form.is_valid():
        person.set_password(form.cleaned_data["password"])
        person.totp_salt = ""
        person.save()
        revoke_keys(person.keys.all())
        throttle.forgive(person.username)
        return log_in(request, redirect("home"), person)
    title = _("Välj lösenord för %s") % person.username
    return render(
        request, "accounts/form.html", {"form": form, "title": title, "submit": _("Spara")}
    )
