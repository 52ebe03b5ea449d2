"""Adding a railway, and its settings."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.text import slugify
from django.utils.translation import gettext_lazy as _

from accounts.access import Member, personal_page, railway_page
from accounts.models import Person, Railway, Role
from journal import clock, webhooks
from journal.models import Webhook
from journal.pages import open_state, page
from tagbok.setup.people import signature_field

MAX_WEBHOOKS = 10


class NewRailway(forms.Form):
    name = forms.CharField(label=_("Järnvägens namn"), max_length=120)
    signature = signature_field(_("Din signatur"))
    is_exercise = forms.BooleanField(
        label=_("Övningsjärnväg"),
        required=False,
        help_text=_("Kan få simulerade grannar och tåg. Valet går inte att ändra."),
    )


def _free_slug(name: str) -> str:
    taken = set(Railway.objects.values_list("slug", flat=True))
    stem = slugify(name)[:34] or "railway"
    slugs = [stem, *(f"{stem}-{n}" for n in range(2, len(taken) + 2))]
    return next(slug for slug in slugs if slug not in taken)


@personal_page
def new_railway(request: HttpRequest, person: Person) -> HttpResponse:
    if not person.is_superuser:
        raise PermissionDenied(_("Bara installationens administratör lägger till järnvägar."))
    form = NewRailway(request.POST or None)
    if not form.is_valid():
        context = {"form": form, "title": _("Ny järnväg"), "submit": _("Skapa järnvägen")}
        return render(request, "accounts/form.html", context)
    given = form.cleaned_data
    with transaction.atomic():
        railway = Railway.objects.create(
            slug=_free_slug(given["name"]),
            name=given["name"],
            is_exercise=given["is_exercise"],
            is_simulated=given["is_exercise"],
        )
        railway.memberships.create(
            person=person, signature=given["signature"], roles=[Role.ADMINISTRATOR]
        )
    return redirect("layout", railway.slug)


class Settings(forms.Form):
    name = forms.CharField(label=_("Järnvägens namn"), max_length=120)
    acknowledge_minutes = forms.IntegerField(
        label=_("Larma om okvitterad anmälan efter (min)"), min_value=1, max_value=120
    )
    receipt_minutes = forms.IntegerField(
        label=_("Larma om okvitterad order efter (min)"), min_value=1, max_value=120
    )
    overdue_minutes = forms.IntegerField(
        label=_("Larma om uteblivet tåg efter (min)"),
        min_value=1,
        max_value=120,
        required=False,
        help_text=_("Utöver den planerade gångtiden."),
    )
    is_simulated = forms.BooleanField(
        label=_("Simulera grannar och tåg där ingen är i tjänst"), required=False
    )

    def __init__(self, railway: Railway, data: Any) -> None:
        super().__init__(data, initial={name: getattr(railway, name) for name in self.base_fields})
        if not railway.is_exercise:
            del self.fields["is_simulated"]

    def clean_overdue_minutes(self) -> int:
        """Left out, it stays as it is."""
        minutes: int = self.cleaned_data["overdue_minutes"] or self.initial["overdue_minutes"]
        return minutes


class NewWebhook(forms.Form):
    url = forms.CharField(label=_("Adress"), max_length=500)
    kind = forms.ChoiceField(label=_("Sänd"), choices=Webhook.Kind)

    def clean_url(self) -> str:
        url: str = self.cleaned_data["url"]
        try:
            webhooks.allowed_address(url)
        except webhooks.AddressError as error:
            raise forms.ValidationError(str(error)) from None
        return url


@railway_page("administrator")
def railway_settings(request: HttpRequest, member: Member) -> HttpResponse:
    railway, state = Railway.objects.get(pk=member.railway.pk), open_state(member)
    form = Settings(railway, request.POST if "save" in request.POST else None)
    hook = NewWebhook(request.POST if "add" in request.POST else None)
    if hook.is_valid() and railway.webhooks.count() >= MAX_WEBHOOKS:
        hook.add_error(None, _("En järnväg har högst %d adresser.") % MAX_WEBHOOKS)
    if form.is_valid():
        Railway.objects.filter(pk=railway.pk).update(**form.cleaned_data)
        messages.success(request, _("Sparat."))
    elif hook.is_valid():
        railway.webhooks.create(
            **hook.cleaned_data,
            secret=webhooks.new_secret(),
            sent=max(state.number - 1, 0),
            next_try=clock.now(),
        )
    elif (number := request.POST.get("remove", "")[:15]).isdecimal():
        railway.webhooks.filter(pk=int(number)).delete()
    else:
        context = {"form": form, "hook": hook, "webhooks": railway.webhooks.order_by("pk")}
        return page(request, member, state, "setup/settings.html", context)
    return redirect("settings", railway.slug)
