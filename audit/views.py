from datetime import timedelta
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from accounts.access import Member, railway_page
from accounts.keys import keyring
from accounts.models import SigningKey
from accounts.signing import b64, is_valid
from audit.archive import day_book
from audit.following import parties, threads
from audit.spreadsheet import spreadsheet
from journal.api.proofs import ExtractForm, checkpoint_document, download, export_response
from journal.book import book_rows
from journal.filters import EntryFilter, is_number
from journal.inspection import inspect
from journal.models import BrokenJournalError, Entry, Inspection, RefusedCommand, StoredCheckpoint
from journal.pages import chosen_day, chosen_place, open_state, page
from journal.proof.checks import Keys, TamperedError
from journal.proof.notes import fingerprint
from journal.templatetags.book import say
from rulebook import COMMANDS, State
from rulebook.text import Text

PAGE = 100
LISTS = {
    "": gettext_lazy("Alla"),
    "deviations": gettext_lazy("Avvikelser"),
    "doubted": gettext_lazy("Ifrågasatta"),
    "corrections": gettext_lazy("Rättelser"),
    "late": gettext_lazy("Införda i efterhand"),
    "slow": gettext_lazy("Långsamma kvitteringar"),
    "reviews": gettext_lazy("Granskningar"),
}


class Search(EntryFilter):
    oldest = forms.BooleanField(label=gettext_lazy("Äldst först"), required=False)

    def __init__(self, data: object, state: State) -> None:
        super().__init__(data)
        layout = state.layout
        sections = [(s.key, layout.span(s.ends)) for s in state.topology.sections.values()]
        asked = self.data.get("section", "")
        if asked and asked not in dict(sections):
            sections.append((asked, layout.span(tuple(asked.split("|")))))
        choices = {
            "place": [(key, layout.name_of(key)) for key in layout.adjacent],
            "section": sections,
            "type": sorted(
                ((n, say(kind.title)) for n, kind in COMMANDS.items()), key=lambda x: x[1]
            ),
        }
        for name, options in choices.items():
            self.fields[name].widget = forms.Select(choices=[("", ""), *options])
        for name in ("since", "until"):
            self.fields[name].widget = forms.DateTimeInput({"type": "datetime-local"})
        for name in ("after", "before", "doubted"):
            self.fields[name].widget = forms.HiddenInput()


def _listed(member: Member, entries: QuerySet[Entry], name: str) -> QuerySet[Entry]:
    limit = timedelta(minutes=member.railway.acknowledge_minutes)
    slow = Entry.objects.filter(
        railway=member.railway,
        refers=OuterRef("number"),
        type="acknowledge",
        time__gt=OuterRef("time") + limit,
    )
    conditions: dict[str, Any] = {
        "deviations": Q(is_deviation=True),
        "doubted": Q(is_doubted=True),
        "corrections": Q(type__in=("correct", "withdraw")),
        "late": Q(is_late=True),
        "slow": Exists(slow),
        "reviews": Q(type="review"),
    }
    return entries.filter(conditions.get(name, Q()))


@railway_page("auditor")
def search(request: HttpRequest, member: Member) -> HttpResponseBase:
    state = open_state(member)
    wanted, name = Search(request.GET, state), request.GET.get("list", "")
    with timezone.override(state.layout.zone):
        is_usable = wanted.is_valid()
    found = wanted.entries(member.railway.pk) if is_usable else Entry.objects.none()
    found = _listed(member, found, name)
    if is_usable and request.GET.get("format") == "csv":
        rows = spreadsheet(found, state.layout)
        return download(rows, "bok.csv", "text/csv; charset=utf-8", member.railway)
    given = wanted.cleaned_data
    if not given.get("person") and not given.get("type"):
        # An acknowledgement is shown with the entry that it answers, but without its doubts.
        found = found.exclude(type="acknowledge", is_doubted=False)
    entries = list(found.order_by("number" if given.get("oldest") else "-number")[:PAGE])
    context = {
        "form": wanted,
        "lists": LISTS,
        "list": name,
        "rows": (rows_found := book_rows(member.railway.pk, state, entries)),
        "parties": parties(rows_found) if given.get("cause") or given.get("order") else [],
        "last": entries[-1].number if len(entries) == PAGE else None,
    }
    return page(request, member, state, "audit/search.html", context)


@railway_page("auditor")
def refusals(request: HttpRequest, member: Member) -> HttpResponse:
    found = RefusedCommand.objects.filter(railway=member.railway).order_by("-id")
    before = request.GET.get("before", "")
    if is_number(before):
        found = found.filter(id__lt=before)
    rows = [
        (row, [(f["id"], Text(f["sv"], f["en"])) for f in row.findings]) for row in found[:PAGE]
    ]
    last = rows[-1][0].pk if len(rows) == PAGE else None
    context = {"rows": rows, "last": last, "lists": LISTS, "list": "refused"}
    return page(request, member, open_state(member), "audit/refusals.html", context)


@railway_page("auditor", "controller", "dispatcher")
def entry(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    """One exchange as a thread: the entry, and all that answers or amends it."""
    state, entries = open_state(member), Entry.objects.filter(railway=member.railway)
    found = get_object_or_404(entries, number=number)
    first = found.refers if found.type in ("acknowledge", "correct") and found.refers else number
    thread = list(entries.filter(Q(number=first) | Q(refers=first)).order_by("number")[:PAGE])
    rows = book_rows(member.railway.pk, state, thread)
    context = {
        "number": number,
        "thread": [(row, _signature_of(each)) for row, each in zip(rows, thread, strict=True)],
        "threads": list(threads(thread[0], state)) if "auditor" in member.roles else [],
    }
    return page(request, member, state, "audit/entry.html", context)


def _signature_of(signed: Entry) -> dict[str, Any]:
    keys, data = Keys(key.public for key in keyring().keys), bytes(signed.data)
    try:
        for key in SigningKey.objects.filter(id=signed.body.key):
            for statement in key.statements:
                keys.add(*statement)
        holds = is_valid(keys.public_for(signed.body), data, bytes(signed.signature))
    except (ValueError, TamperedError):
        holds = False
    return {
        "holds": holds,
        "name": keys.people[signed.body.key][0].name if holds else "",
        "signature": b64(bytes(signed.signature)),
        "hash": bytes(signed.hash).hex(),
        "data": data.decode(errors="replace"),
    }


@railway_page("auditor")
def proof(request: HttpRequest, member: Member) -> HttpResponseBase:
    try:
        state = open_state(member)
    except BrokenJournalError:
        # This is the page that says what is wrong, so it must open all the same.
        state = State()
    wanted = ExtractForm(request.GET if "export" in request.GET else None, member.railway)
    with timezone.override(state.layout.zone):
        if wanted.is_valid():
            return export_response(member.railway, wanted)
    context = {
        "form": wanted,
        "books": chosen_place(request, member, state)[1],
        "inspection": Inspection.objects.filter(railway=member.railway).first(),
        "checkpoints": StoredCheckpoint.objects.filter(railway=member.railway).order_by("-size")[
            :20
        ],
        "fingerprints": [fingerprint(key.public) for key in reversed(keyring().keys)],
    }
    return page(request, member, state, "audit/proof.html", context)


@require_POST
@railway_page("auditor")
def inspect_now(request: HttpRequest, member: Member) -> HttpResponse:
    if inspect(member.railway, afresh=True).progress:
        messages.info(request, _("Kontrollen har börjat om, och fortsätter i bakgrunden."))
    return redirect("proof", member.railway.slug)


@railway_page("auditor", "controller", "dispatcher", "administrator")
def checkpoint(request: HttpRequest, member: Member, size: int = 0) -> HttpResponseBase:
    if size:
        note = get_object_or_404(StoredCheckpoint, railway=member.railway, size=size).note
    else:
        document = checkpoint_document(member.railway)
        note, size = document.checkpoint, document.size
    name = f"kontrollpunkt-{size}.txt"
    return download(iter([note.encode()]), name, "text/plain; charset=utf-8", member.railway)


@railway_page("auditor", "controller", "dispatcher")
def archive(request: HttpRequest, member: Member) -> HttpResponseBase:
    state = open_state(member)
    place, day = chosen_place(request, member, state)[0], chosen_day(request, state)
    # Signed after the state was read, so that it covers every row.
    content = day_book(member.railway, state, place, day, checkpoint_document(member.railway))
    return download(iter([content]), f"{place}-{day}.pdf", "application/pdf", member.railway)
