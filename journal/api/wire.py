"""JSON in and out, and every error as RFC 9457 problem details."""

import logging
from collections.abc import Mapping
from http import HTTPStatus
from typing import IO, Any

import msgspec
from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import InterfaceError, OperationalError
from django.http import Http404, HttpResponse
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from psycopg.errors import DiskFull
from rest_framework import exceptions
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import BaseParser
from rest_framework.renderers import BaseRenderer

from accounts.access import NotLoggedInError
from accounts.keyring import NoKeysError
from journal.api.documents import Problem
from journal.locks import is_busy
from journal.models import BrokenJournalError
from journal.writing import IdReusedError
from rulebook import MalformedError

PROBLEM = "application/problem+json"

logger = logging.getLogger(__name__)

UNAVAILABLE = (OperationalError, InterfaceError, BrokenJournalError, NoKeysError)


class TooLargeError(exceptions.APIException):
    status_code = HTTPStatus.REQUEST_ENTITY_TOO_LARGE
    default_code = "too_large"


class JsonParser(BaseParser):
    media_type = "application/json"

    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        limit = settings.MAX_COMMAND_BYTES
        content = stream.read(limit + 1)
        if len(content) > limit:
            raise TooLargeError(_("Ett kommando får vara högst %d byte.") % limit)
        try:
            return msgspec.json.decode(content)
        except (ValueError, RecursionError) as error:
            raise exceptions.ParseError(_("Ogiltig JSON: %s") % error) from None


class JsonRenderer(BaseRenderer):
    media_type = "application/json"
    format = "json"
    charset = None

    def render(
        self,
        data: Any,
        accepted_media_type: str | None = None,
        renderer_context: Mapping[str, Any] | None = None,
    ) -> bytes:
        return msgspec.json.encode(data)


class AlwaysJson(DefaultContentNegotiation):
    def select_renderer(
        self, request: Any, renderers: Any, format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        return renderers[0], renderers[0].media_type


def answer(
    document: object, status: int = 200, media_type: str = "application/json"
) -> HttpResponse:
    return HttpResponse(msgspec.json.encode(document), status=status, content_type=media_type)


def problem(status: int, kind: str, detail: str, **more: Any) -> HttpResponse:
    document = Problem(
        type=f"urn:tagbok:problem:{kind.replace('_', '-')}",
        title=HTTPStatus(status).phrase,
        status=int(status),
        detail=detail,
        **more,
    )
    return answer(document, status, PROBLEM)


def malformed(errors: Mapping[Any, Any]) -> HttpResponse:
    fields = {name: [str(message) for message in found] for name, found in errors.items()}
    detail = "; ".join(f"{name}: {' '.join(found)}" for name, found in fields.items())
    return problem(400, "malformed", detail, errors=fields)


def as_problem(error: Exception, context: Mapping[str, Any]) -> HttpResponse | None:
    if isinstance(error, MalformedError):
        return malformed({name: [text.into(get_language())] for name, text in error.fields.items()})
    if isinstance(error, exceptions.ValidationError) and isinstance(error.detail, dict):
        return malformed(error.detail)
    if isinstance(error, IdReusedError):
        detail = _("Detta id hör till anteckning nr %d, som har annat innehåll.") % error.number
        return problem(409, "id-reused", detail, errors={"id": [detail]})
    if isinstance(error, PermissionDenied):
        return problem(403, "forbidden", str(error))
    if isinstance(error, Http404):
        return problem(404, "not-found", str(error))
    if isinstance(error, UNAVAILABLE):
        return unavailable(error)
    if isinstance(error, NotLoggedInError):
        error = exceptions.AuthenticationFailed()
    if not isinstance(error, exceptions.APIException):
        return None
    response = problem(error.status_code, error.default_code, str(error.detail))
    if error.status_code == HTTPStatus.UNAUTHORIZED:
        response["WWW-Authenticate"] = "Bearer"
    if wait := getattr(error, "wait", None):
        response["Retry-After"] = str(wait)
    return response


def unavailable(error: Exception) -> HttpResponse:
    logger.error("The journal is unavailable: %s", error)
    if isinstance(error, BrokenJournalError):
        detail = _("Boken är skadad och kan inte användas: %s") % error
        return problem(503, "broken-journal", detail)
    if fault := operators_fault(error):
        return try_again(fault)
    if is_busy(error):
        return try_again(_("Boken är upptagen, och inget skrevs. Försök igen."))
    return try_again(_("Databasen svarar inte. Försök igen med samma id."))


def operators_fault(error: Exception) -> str | None:
    """What will not pass by itself."""
    if isinstance(error, NoKeysError):
        return _("Installationens nycklar saknas. Larma administratören.")
    if isinstance(error.__cause__, DiskFull):
        return _("Databasens disk är full, och inget skrevs. Larma administratören.")
    return None


def try_again(detail: str) -> HttpResponse:
    response = problem(503, "unavailable", detail)
    response["Retry-After"] = "1"
    return response
