"""The API's two ways in: a bearer token, or the browser's session."""

from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import SessionAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from accounts.access import Member, NotLoggedInError, member_for, member_in_session
from accounts.holders import holder_for


def bearer_token(header: str) -> str:
    scheme, _, token = header.partition(" ")
    if scheme.lower() != "bearer":
        raise NotLoggedInError
    return token.strip()


def _by_token(token: str, slug: str, *, takes_links: bool) -> Member:
    try:
        return member_for(token, slug, as_token=True)
    except NotLoggedInError:
        if takes_links:
            return holder_for(token, slug)
        raise


class MemberAuthentication(SessionAuthentication):
    def authenticate(self, request: Request) -> tuple[Member, None] | None:
        context = request.parser_context or {}
        slug, header = context["kwargs"]["slug"], request.META.get("HTTP_AUTHORIZATION")
        try:
            if header:
                takes_links = getattr(context["view"], "takes_links", False)
                return _by_token(bearer_token(header), slug, takes_links=takes_links), None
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
