"""Checkpoints, proofs and the export."""

from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from msgspec import Struct
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request

from accounts.keys import keyring
from accounts.models import Railway
from accounts.signing import b64
from journal.api.schema import query, responses
from journal.api.views import RailwayView
from journal.api.wire import answer, malformed
from journal.checkpoints import current_checkpoint, journal_size, opened
from journal.exporting import extract_export, whole_export
from journal.filters import Moment, Words, is_number
from journal.folding import state_of
from journal.models import BookLine, StoredCheckpoint
from journal.proof.export import origin_of
from journal.proof.merkle import consistency_proof, inclusion_proof
from journal.proof.notes import NoteKey, fingerprint
from journal.tree import Tree


class CheckpointDocument(Struct):
    origin: str
    size: int
    root: str
    time: datetime
    # The signed note. This is what to keep.
    checkpoint: str
    # The installation's current key, as a signed-note verifier key and as a fingerprint.
    key: str
    fingerprint: str


class InclusionProof(Struct):
    entry: int
    size: int
    leaf_hash: str
    proof: list[str]


class ConsistencyProof(Struct):
    first: int
    second: int
    proof: list[str]


def checkpoint_document(
    railway: Railway, stored: StoredCheckpoint | None = None
) -> CheckpointDocument:
    stored, ring = stored or current_checkpoint(railway), keyring()
    public = ring.current.public
    return CheckpointDocument(
        origin=origin_of(ring, railway.slug),
        size=stored.size,
        root=b64(opened(railway, stored.note).root),
        time=stored.time,
        checkpoint=stored.note,
        key=str(NoteKey(origin_of(ring, railway.slug), public)),
        fingerprint=fingerprint(public),
    )


class LatestCheckpoint(RailwayView):
    @extend_schema(
        operation_id="get_checkpoint",
        responses=responses(CheckpointDocument, {200: "A checkpoint."}),
    )
    def get(self, request: Request, slug: str) -> HttpResponse:
        """A signed checkpoint of the journal as it stands."""
        return answer(checkpoint_document(self.member.railway))


def _count(request: Request, name: str, most: int, default: int | None = None) -> int:
    text = request.query_params.get(name, str(default))
    if not (is_number(text) and 1 <= int(text) <= most):
        raise ValidationError({name: [_("Ska vara ett heltal från 1 till %d.") % most]})
    return int(text)


class Inclusion(RailwayView):
    @extend_schema(
        operation_id="prove_inclusion",
        parameters=[
            query("entry", int, "The entry's number. Its leaf index is one less.", required=True),
            query("size", int, "The size of a checkpoint. By default, the whole journal."),
        ],
        responses=responses(InclusionProof, {200: "RFC 6962's audit path, in base64."}),
    )
    def get(self, request: Request, slug: str) -> HttpResponse:
        """Proof that an entry is in a checkpoint."""
        total, tree = journal_size(self.member.railway), Tree(self.member.railway.pk)
        size = _count(request, "size", total, total)
        number = _count(request, "entry", size)
        proof = [b64(node) for node in inclusion_proof(tree.subtree, number - 1, size)]
        return answer(InclusionProof(number, size, b64(tree.subtree(number - 1, number)), proof))


class Consistency(RailwayView):
    @extend_schema(
        operation_id="prove_consistency",
        parameters=[
            query("first", int, "The size of the older checkpoint.", required=True),
            query("second", int, "The size of the newer. By default, the whole journal."),
        ],
        responses=responses(ConsistencyProof, {200: "RFC 6962's consistency proof, in base64."}),
    )
    def get(self, request: Request, slug: str) -> HttpResponse:
        """Proof that a newer checkpoint only adds to an older one."""
        total, tree = journal_size(self.member.railway), Tree(self.member.railway.pk)
        second = _count(request, "second", total, total)
        first = _count(request, "first", second)
        proof = [b64(node) for node in consistency_proof(tree.subtree, first, second)]
        return answer(ConsistencyProof(first, second, proof))


class ExtractForm(forms.Form):
    place = Words("place")
    since = Moment(required=False)
    until = Moment(required=False)

    def __init__(self, data: Mapping[str, Any] | None, railway: Railway) -> None:
        super().__init__(data)
        self.railway = railway

    def clean_place(self) -> str:
        """A misspelt one would get signed proof that nothing happened there."""
        place: str = self.cleaned_data["place"]
        has_entries = BookLine.objects.filter(railway=self.railway, place=place).exists
        if place and not has_entries() and place not in state_of(self.railway.pk).layout.places:
            raise forms.ValidationError(_("Den driftplatsen finns inte."))
        return place

    def clean(self) -> None:
        given = self.cleaned_data
        if any(given.values()) and not self.errors:
            for name in self.fields.keys() - {name for name, value in given.items() if value}:
                self.add_error(name, _("Ett utdrag kräver driftplats, början och slut."))
            if not self.errors and given["since"] >= given["until"]:
                self.add_error("until", _("Slutet ska ligga efter början."))


def download(
    content: Iterator[bytes], name: str, media_type: str, railway: Railway
) -> HttpResponseBase:
    response = StreamingHttpResponse(content, content_type=media_type)
    filename = f"{'ovning-' * railway.is_exercise}{railway.slug}-{name}"
    response["Content-Disposition"] = content_disposition_header(True, filename) or ""
    return response


def export_response(railway: Railway, wanted: ExtractForm) -> HttpResponseBase:
    if wanted.cleaned_data["place"]:
        content = extract_export(railway, **wanted.cleaned_data)
        return download(content, "utdrag.jsonl", "application/jsonl", railway)
    return download(whole_export(railway), "bok.jsonl", "application/jsonl", railway)


class Export(RailwayView):
    @extend_schema(
        operation_id="export",
        parameters=[
            query("place", str, "With `since` and `until`: only this place's book."),
            query("since", OpenApiTypes.DATETIME, "The start of the extract."),
            query("until", OpenApiTypes.DATETIME, "Its end."),
        ],
        responses=responses(CheckpointDocument, {})
        | {(200, "application/jsonl"): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, slug: str) -> HttpResponseBase:
        """The signed export that `tagbok verify` reads. For auditors."""
        if "auditor" not in self.member.roles:
            raise PermissionDenied(_("Bara en granskare kan exportera."))
        wanted = ExtractForm(request.query_params, self.member.railway)
        return (
            export_response(self.member.railway, wanted)
            if wanted.is_valid()
            else malformed(wanted.errors)
        )
