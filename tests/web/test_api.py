import base64
import json
from uuid import uuid4

import pytest
from django.test import Client

from accounts.models import SigningKey
from accounts.signing import is_valid
from journal.models import RefusedCommand
from tests.railway import TestRailway
from tests.support import train

CLEAR = {"type": "line_clear", **train("11", "A", "B")}


def test_a_written_entry_is_signed_by_its_person(line):
    response = line.post("B", CLEAR)
    entry = response.json()
    assert (response.status_code, entry["phrase"]) == (201, "Klart för tåg 11 till B-stad")
    key = SigningKey.objects.get(id=entry["key"])
    assert key.person == line.person("B")
    assert is_valid(
        bytes(key.public), entry["signed"].encode(), base64.b64decode(entry["signature"])
    )
    assert json.loads(entry["signed"])["number"] == entry["number"] == line.state.number


def test_a_repeated_id_writes_once(line):
    command = CLEAR | {"id": str(uuid4())}
    first, second = line.post("B", command), line.post("B", command)
    assert (first.status_code, second.status_code) == (201, 200)
    assert first.json() == second.json()
    for by, other in (("B", command | {"train": "13"}), ("A", command)):
        response = line.post(by, other)
        assert (response.status_code, list(response.json()["errors"])) == (409, ["id"])
    assert line.state.number == first.json()["number"]


def test_a_refusal_names_every_rule_and_changes_nothing(line):
    clear = line.do("B", "line_clear", **train("11", "A", "B"))
    before = line.state
    response = line.post("C", {"type": "line_clear", **train("12", "B", "A")})
    assert (response.status_code, response["Content-Type"]) == (409, "application/problem+json")
    assert [rule["id"] for rule in response.json()["rules"]] == ["GEN-1", "TAM-2"]
    assert response.json()["rules"][1] == {
        "id": "TAM-2",
        "source": "17 Tåganmälan 2",
        "message": "Sträckan A-stad–B-stad är reserverad för tåg 11",
        "entries": [clear.number],
    }
    assert line.state == before
    assert RefusedCommand.objects.get(railway=line.railway).initials == "C"


def test_a_dry_run_answers_the_same_and_writes_nothing(line):
    before = line.state
    tried = line.post("B", CLEAR, "?dry_run=true")
    assert (tried.status_code, tried.json()["dry_run"]) == (201, True)
    assert "signature" not in tried.json()
    assert line.post("A", CLEAR, "?dry_run=true").status_code == 409
    assert line.post("B", CLEAR, "?dryrun=true").status_code == 400
    assert line.state == before
    assert not RefusedCommand.objects.filter(railway=line.railway).exists()


@pytest.mark.parametrize(
    ("command", "fields"),
    [
        (CLEAR | {"colour": "red", "train": 11}, {"colour", "train"}),
        ({"type": "line_clear"}, {"train", "from", "to"}),
        ({"type": "launch"}, {"type"}),
        ([CLEAR], {"body"}),
        (CLEAR | {"note": "x" * 2001}, {"note"}),
        (CLEAR | {"note": "a\x00b"}, {"note"}),
        (CLEAR | {"train": "  "}, {"train"}),
        (CLEAR | {"time": "2027-03-01T08:00:00"}, {"time"}),
        (CLEAR | {"time": "0001-01-01T00:00:00+01:00"}, {"time"}),
        (CLEAR | {"id": "seven"}, {"id"}),
        (CLEAR | {"note": [[[[[[[[[[1]]]]]]]]]]}, {"note"}),
    ],
)
def test_a_malformed_command_is_answered_by_field(line, command, fields):
    before = line.state
    response = line.post("B", command)
    assert (response.status_code, set(response.json()["errors"])) == (400, fields)
    assert line.state == before


@pytest.mark.parametrize(
    ("body", "status"),
    [("{", 400), ("[" * 100_000, 400), ('"\\ud800"', 400), (" " * 2**21, 413)],
    ids=["cut", "deep", "surrogate", "large"],
)
def test_a_body_that_is_not_usable_json(line, body, status):
    response = line.post("B", body)
    assert (response.status_code, response.json()["status"]) == (status, status)


def test_who_may_ask(line):
    assert Client().get(line.api("state")).status_code == 401
    assert Client().get(line.api("state"), headers={"Authorization": "Bearer x"}).status_code == 401
    outsider = TestRailway()
    assert Client().get(line.api("state"), headers=outsider.headers("A")).status_code == 403
    assert outsider.browser("A").get(line.api("state")).status_code == 403
    assert line.browser("AUD").get(line.api("state")).json()["number"] == line.state.number


def test_a_session_needs_its_csrf_token(line):
    browser = line.browser("B", enforce_csrf_checks=True)
    assert browser.post(line.api("commands"), CLEAR, "application/json").status_code == 403
    browser.get(line.page("desk"))
    token = {"X-CSRFToken": browser.cookies["tagbok_csrf"].value}
    assert (
        browser.post(line.api("commands"), CLEAR, "application/json", headers=token).status_code
        == 201
    )


def test_entries_are_paged_and_filtered(line):
    line.run("11", "A", "B")
    line.run("12", "C", "B")
    numbers, route = [], "entries?limit=4&train=12"
    while route:
        page = line.get("AUD", route).json()
        numbers += [entry["number"] for entry in page["results"]]
        route = page["next"] and page["next"].rpartition("/")[2]
    assert numbers == list(range(12, 18))
    assert len(line.get("AUD", "entries", place="A", q="TÅG klockan").json()["results"]) == 4
    assert line.get("AUD", "entries", since="yesterday").status_code == 400


def test_railways_do_not_touch_each_other(line):
    other = TestRailway()
    line.do("B", "line_clear", **train("11", "A", "B"))
    assert other.post("A", {"type": "line_clear", **train("12", "B", "A")}).json()["number"] == 6


def test_the_schema_and_health_need_no_login(servers):
    schemas = Client().get("/api/v1/schema").json()["components"]["schemas"]
    assert schemas["CommandLineClear"]["required"] == ["type", "train", "from", "to"]
    assert Client().get("/healthz").status_code == 200
