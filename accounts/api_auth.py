"""The API's two ways in: a bearer token, or the browser's session."""

from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import SessionAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from accounts.access import Member, NotLoggedInError, member_for, member_in_session


def bearer_token(header: str) -> str:
    scheme, _, token = header.partition(" ")
    if scheme.lower() != "bearer":
        raise NotLoggedInError
    return token.strip()


class MemberAuthentication(SessionAuthentication):
    def authenticate(self, request: Request) -> tuple[Member, None] | None:
        slug = (request.parser_context or {})["kwargs"]["slug"]
        header = request.META.get("HTTP_AUTHORIZATION")
        try:
            if header:
                return member_for(bearer_token(header), slug, as_token=True), None
            member = member_in_session(request._request, slug)
        except NotLoggedInError:
            raise AuthenticationFailed from None
        self.enforce_csrf(request)
        return member, None

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class MemberScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = MemberAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}
