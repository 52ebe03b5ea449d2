"""Opening a link, for a program."""

from typing import Annotated

import msgspec
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.views import APIView

from accounts.signing import Scope, new_secret
from journal.api.schema import responses, shape
from journal.api.wire import answer, malformed, problem
from journal.link_codes import NotOpenedError, open_link
from journal.templatetags.book import say
from rulebook.command import explain


class LinkOpening(msgspec.Struct, forbid_unknown_fields=True):
    code: Annotated[str, msgspec.Meta(min_length=1, max_length=200)]


class OpenedLink(msgspec.Struct):
    """`token` signs commands within the scope. It opens no other route, and is not shown again."""

    token: str
    scope: Scope


class Links(APIView):
    authentication_classes = ()
    permission_classes = ()

    @extend_schema(
        operation_id="open_link",
        auth=[],
        request={"application/json": shape(LinkOpening)},
        responses=responses(
            OpenedLink,
            {201: "Opened."},
            {
                404: "No link has this code.",
                409: "It has been opened already.",
                410: "It has ended.",
                413: "Too large.",
                415: "Not JSON.",
            },
        ),
    )
    def post(self, request: Request) -> HttpResponse:
        """Trade a link's code for its holder's token."""
        try:
            code = msgspec.convert(request.data, LinkOpening).code
        except msgspec.ValidationError as error:
            return malformed({"code": [say(explain(error))]})
        token = new_secret()
        try:
            scope = open_link(request._request, code, lambda *_: token)
        except NotOpenedError as error:
            return problem(error.status, "not-opened", str(error))
        response = answer(OpenedLink(token, scope), 201)
        response["Cache-Control"] = "no-store"
        return response
