from django.conf import settings
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.models import Membership, Railway
from accounts.sessions import log_in
from journal.folding import state_of
from journal.link_codes import handout
from rulebook.staffed import places_of
from tagbok.demo.cast import CAST, SLUG
from tagbok.demo.on_the_line import LINKS


def lobby(request: HttpRequest) -> HttpResponse:
    state = state_of(get_object_or_404(Railway, slug=SLUG, is_exercise=True).pk)
    accounts = [(account, places_of(state, account.signature)) for account in CAST]
    return render(request, "demo.html", {"accounts": accounts, "layout": state.layout})


@require_POST
def enter(request: HttpRequest, signature: str) -> HttpResponse:
    """One-click entry: in the demo alone, and only to the demo's own accounts."""
    if settings.DEMO and signature in LINKS:
        return _on_the_line(request, signature)
    if not settings.DEMO or signature not in {account.signature for account in CAST}:
        raise Http404
    membership = get_object_or_404(
        Membership,
        railway__slug=SLUG,
        railway__is_exercise=True,
        person__username=f"{SLUG}/{signature}",
    )
    return log_in(request, redirect("railway", SLUG), membership.person)


def _on_the_line(request: HttpRequest, role: str) -> HttpResponse:
    railway = get_object_or_404(Railway, slug=SLUG, is_exercise=True)
    link = LINKS[role](railway)
    given = handout(request, railway, link) if link else None
    if given is None or not given.code:
        messages.error(request, _("Tågklareraren i Alvik kan inte ge någon länk just nu."))
        return redirect("home")
    return redirect(given.url)
