from typing import Any, cast

from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import get_language
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.exceptions import ValidationError
from rest_framework.pagination import CursorPagination
from rest_framework.request import Request
from rest_framework.views import APIView

from accounts.access import Member
from journal.api.documents import (
    EntryDocument,
    EntryPage,
    LinkToOpen,
    broken_rule,
    entry_document,
    event_document,
)
from journal.api.schema import query, responses
from journal.api.wire import answer, malformed, problem
from journal.filters import EXACT, EntryFilter, is_number
from journal.folding import state_of
from journal.link_codes import handout
from journal.models import Entry
from journal.writing import Written, sealed, try_out, write
from rulebook import Verdict, parse
from rulebook.chapters.field.linked import link_numbered
from rulebook.typed import NO, YES
from rulebook.views.overview import Overview, overview


class RailwayView(APIView):
    @property
    def member(self) -> Member:
        return cast("Member", self.request.user)

    def finalize_response(self, request: Request, response: Any, *args: Any, **kwargs: Any) -> Any:
        done: HttpResponseBase = super().finalize_response(request, response, *args, **kwargs)
        done["Cache-Control"] = "no-store"
        return done


def refusal(verdict: Verdict) -> HttpResponse:
    rules = [broken_rule(finding) for finding in verdict.findings]
    return problem(
        409,
        "refused",
        " ".join(f"{rule.message} ({rule.id})." for rule in rules),
        rules=rules,
        checklist=[text.into(get_language()) for text in verdict.checklist],
    )


class Commands(RailwayView):
    takes_links = True

    @extend_schema(
        operation_id="send_command",
        parameters=[query("dry_run", bool, "Answer as usual, but write nothing.")],
        request={"application/json": {"$ref": "#/components/schemas/Command"}},
        responses=responses(
            EntryDocument,
            {201: "Written.", 200: "This `id` was written before. The same entry again."},
            {
                409: "Refused, with every rule broken; or the `id` belongs to other content.",
                413: "Too large.",
                415: "Not JSON.",
            },
        ),
    )
    def post(self, request: Request, slug: str) -> HttpResponse:
        """Check one command against the rules, and sign it into the journal."""
        dry_run = request.query_params.get("dry_run", "false").casefold()
        # A misspelt dry run must never turn into a real write.
        if not dry_run or dry_run not in YES | NO or request.query_params.keys() - {"dry_run"}:
            raise ValidationError({"dry_run": ["The only parameter is dry_run=true or false."]})
        command = parse(request.data)
        result = (try_out if dry_run in YES else write)(self.member, command)
        if isinstance(result, Written):
            document = entry_document(result.entry)
            if document.type == "link":
                document.link = self._to_open(request, document.number)
            return answer(document, 201 if result.is_new else 200)
        if result.event is None:
            return refusal(result)
        return answer(event_document(result.event, dry_run=True), 201)

    def _to_open(self, request: Request, entry: int) -> LinkToOpen | None:
        link = link_numbered(state_of(self.member.railway.pk), entry)
        given = handout(request, self.member.railway, link) if link else None
        return LinkToOpen(given.code, given.url) if given and given.code else None


class Pages(CursorPagination):
    ordering = "number"
    page_size = 100
    page_size_query_param = "limit"
    max_page_size = 1000

    def decode_cursor(self, request: Request) -> Any:
        cursor = super().decode_cursor(request)
        position = str(cursor.position or 0) if cursor else "0"
        if not is_number(position):
            raise ValidationError({"cursor": [self.invalid_cursor_message]})
        return cursor


class Entries(RailwayView):
    @extend_schema(
        operation_id="list_entries",
        parameters=[
            *(query(name, str, f"Only entries of this {name}.") for name in (*EXACT, "place")),
            query("section", str, "A section's two ends, as `A|B`."),
            query("q", str, "Words that the entry's text must contain, in any case."),
            query("doubted", bool, "Only entries with a doubt, or only those without."),
            query("since", OpenApiTypes.DATETIME, "From this time."),
            query("until", OpenApiTypes.DATETIME, "Before this time."),
            query("after", int, "After this entry number."),
            query("before", int, "Before this entry number."),
            query("limit", int, "Entries a page: 100 by default, at most 1000."),
            query("cursor", str, "From `next` or `previous`."),
        ],
        responses=responses(EntryPage, {200: "Entries, oldest first."}),
    )
    def get(self, request: Request, slug: str) -> HttpResponse:
        """The journal's entries."""
        wanted = EntryFilter(request.query_params)
        with timezone.override(state_of(self.member.railway.pk).layout.zone):
            if not wanted.is_valid():
                return malformed(wanted.errors)
        pages = Pages()
        entries = pages.paginate_queryset(wanted.entries(self.member.railway.pk), request) or []
        documents = [entry_document(sealed(entry)) for entry in entries]
        return answer(EntryPage(pages.get_next_link(), pages.get_previous_link(), documents))


class OneEntry(RailwayView):
    @extend_schema(
        operation_id="get_entry", responses=responses(EntryDocument, {200: "The entry."})
    )
    def get(self, request: Request, slug: str, number: int) -> HttpResponse:
        """One entry, by its number."""
        entry = get_object_or_404(Entry, railway=self.member.railway, number=number)
        return answer(entry_document(sealed(entry)))


class CurrentState(RailwayView):
    @extend_schema(operation_id="get_state", responses=responses(Overview, {200: "The state."}))
    def get(self, request: Request, slug: str) -> HttpResponse:
        """Places, sections, trains, blocks and open exchanges, as they stand."""
        return answer(overview(state_of(self.member.railway.pk)))
