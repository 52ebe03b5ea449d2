"""Every route, for every role, for someone from another railway, and for nobody."""

from copy import copy

import pytest
from django.test import Client
from django.urls import URLPattern, get_resolver
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from accounts.models import Membership
from rulebook.records import WorkLink
from tests.railway import TestRailway

D, C, A, M = "A", "TL", "AUD", "ADM"
MEMBERS = {D, C, A, M}
TRAFFIC = {D, C, A}
LOGGED_IN = MEMBERS | {"outsider"}
# A supervisor, with a link that has been opened.
HOLDER = "holder"
ANYONE = LOGGED_IN | {"nobody", HOLDER}
API, PAGE = "api/v1/railways/<slug:slug>/", "r/<slug:slug>/"

ALLOWED = {
    **{
        API + route: MEMBERS
        for route in (
            *("commands", "entries", "entries/<number:number>", "state", "orders", "checkpoint"),
            *("proofs/inclusion", "proofs/consistency"),
        )
    },
    API + "export": {A},
    "field/<slug:slug>/<number:number>": {HOLDER},
    **dict.fromkeys(["field/", "field/offline", "field/worker.js", "api/v1/links"], ANYONE),
    **{
        PAGE + route: who
        for who, routes in (
            (
                MEMBERS,
                [
                    "",
                    "head",
                    "do/deliver_order",
                    "do/extra_train",
                    "do/plan_work",
                    "do/<slug:name>",
                ],
            ),
            (MEMBERS, ["checkpoint", "checkpoint/<number:size>"]),
            (TRAFFIC, ["book", "book.pdf", "orders", "paper", "trains", "graph"]),
            (TRAFFIC, ["entries/<number:number>"]),
            ({D}, ["desk", "handover", "relieve", "staffing", "seen"]),
            ({D}, ["outage", "outage/report", "outage/printout"]),
            ({D, C}, ["waiting", "links", "links/day"]),
            ({A}, ["audit", "audit/refusals", "audit/past", "audit/proof", "audit/inspect"]),
            ({C, M}, ["timetable", "timetable/train", "timetable.csv"]),
            ({M}, ["layout/place", "layout.yaml"]),
            ({M}, ["layout", "people", "people/<number:number>", "settings"]),
        )
        for route in routes
    },
    "": LOGGED_IN,
    "account": LOGGED_IN,
    "railways/new": set(),
    "invitation/<number:number>/<slug:token>": set(),
    "demo/<str:signature>": set(),
    "metrics": set(),
    "setup": ANYONE,
    **dict.fromkeys(["login", "logout", "offline", "worker.js", "api/v1/schema"], ANYONE),
    **dict.fromkeys(["healthz", "readyz"], ANYONE),
}
POST_ONLY = (
    "commands",
    "links/day",
    "seen",
    "outage/report",
    "relieve",
    "audit/inspect",
    "logout",
    "demo/<str:signature>",
)


def routes(patterns, prefix=""):
    for each in patterns:
        if isinstance(each, URLPattern):
            yield prefix + str(each.pattern)
        else:
            yield from routes(each.url_patterns, prefix + str(each.pattern))


def test_the_table_has_every_route():
    assert set(routes(get_resolver().url_patterns)) == set(ALLOWED)


def address(route, line):
    someone = Membership.objects.filter(railway=line.railway).first().pk
    links = [link.entry for link in line.state.all(WorkLink) if route.startswith("field/")]
    number = someone if "people" in route else next(iter(links), 2)
    values = {"slug:slug": line.slug, "number:number": number, "number:size": line.state.number}
    values |= {"slug:name": "write_note", "slug:token": "x", "str:signature": "AV"}
    for name, value in values.items():
        route = route.replace(f"<{name}>", str(value))
    return "/" + route


def is_let_in(response):
    assert response.status_code != 500
    return response.status_code not in (401, 403, 404) and not response.get(
        "Location", ""
    ).startswith("/login")


@pytest.mark.parametrize("who", sorted(ANYONE))
def test_each_route_lets_in_just_those_in_the_table(line, who):
    other, wrong = TestRailway(), []
    line.do(D, "block", cause="W", kind="a_skydd", place="A")
    phone, token = line.telephone(D, cause="W"), line.link_token(D, train="11")
    line.browser(A).get(line.page("checkpoint"))
    for route, allowed in ALLOWED.items():
        methods = ["get"] if route.startswith(API) else ["get", "post"]
        for method in ["post"] if route.endswith(POST_ONLY) else methods:
            railway, signature = (other, M) if who == "outsider" else (line, who)
            options = {"REMOTE_ADDR": "192.0.2.1"}
            if who in ("nobody", HOLDER):
                browser = Client(**options)
                browser.cookies = copy(phone.cookies) if who == HOLDER else browser.cookies
            else:
                browser = railway.browser(signature, **options)
            response = getattr(browser, method)(address(route, line))
            # Anyone may try a code, and is told if it is wrong.
            is_a_guess = route == "field/" and response.status_code == 404
            if (is_let_in(response) or is_a_guess) != (who in allowed):
                wrong.append((method, route, response.status_code))
            assert "'unsafe-" not in response["Content-Security-Policy"]
        if route.startswith(API) and who != "nobody":
            headers = token if who == HOLDER else railway.headers(signature)
            response = Client().get(address(route, line), headers=headers)
            if is_let_in(response) != (
                who in allowed or (who, route) == (HOLDER, API + "commands")
            ):
                wrong.append(("token", route, response.status_code))
    assert wrong == []


def test_no_post_works_without_its_csrf_token(line):
    for route, allowed in ALLOWED.items():
        if not route.startswith("api/") or route.endswith("commands"):
            browser = line.browser(min(allowed & MEMBERS, default=D), enforce_csrf_checks=True)
            assert browser.post(address(route, line)).status_code == 403, route


@pytest.mark.parametrize("who", sorted(ANYONE))
def test_the_stream_is_for_members_alone(line, site, who):
    token = {"outsider": lambda: TestRailway().headers(M), "nobody": dict}
    token[HOLDER] = lambda: line.link_token(D, train="11")
    headers = token.get(who, lambda: line.headers(who))()
    stream = site.url.replace("http", "ws") + line.api("stream")
    try:
        with connect(stream, additional_headers=headers, proxy=None) as socket:
            was_told = "number" in socket.recv(30)
    except InvalidStatus:
        was_told = False
    assert was_told == (who in MEMBERS)


@pytest.mark.parametrize(
    ("body", "status"),
    [
        (b" " * (2**20 + 1), 413),
        (b"[" * 100_000, 400),
        (
            b'{"type":"write_note","place":"A","text":"x","note":' + b"[" * 500 + b"]" * 500 + b"}",
            400,
        ),
        (b'{"type":"write_note","place":"A","text":"%s"}' % (b"x" * 2001), 400),
        (b'{"type":"write_note","place":"A","text":"\\u0000\\ud800"}', 400),
    ],
    ids=["size", "nesting", "nested field", "text", "characters"],
)
def test_what_is_past_a_limit_is_refused(line, body, status):
    response = line.post(D, body)
    assert (response.status_code, response["Content-Type"]) == (status, "application/problem+json")


def test_removing_a_role_cuts_an_open_stream(line, site):
    stream = site.url.replace("http", "ws") + line.api("stream")
    with connect(stream, additional_headers=line.headers(D), proxy=None) as socket:
        socket.recv(30)
        membership = Membership.objects.get(railway=line.railway, signature=D)
        line.browser(M).post(line.page(f"people/{membership.pk}"), {"save": "", "roles": "auditor"})
        with pytest.raises(ConnectionClosed):
            [socket.recv(30) for _ in range(30)]
    assert line.browser(D).get(line.page("desk")).status_code == 403
