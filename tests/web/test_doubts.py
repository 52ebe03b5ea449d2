"""A doubt on its way from the rules to the API, the form, the book and the auditor."""

import csv
import io
import json

import pytest
from django.db import connection, transaction
from msgspec.structs import replace
from pypdf import PdfReader

from journal.doubts import doubts_by_key
from journal.forms import views as forms
from journal.inspection import inspect
from journal.rebuilding import rebuild
from tests.proof.test_tampering import superuser
from tests.railway import TestRailway
from tests.support import ONE_TRAIN, train

UNKNOWN = train("99", "A", "B")
CLEAR = {"type": "line_clear", **UNKNOWN}
SWEDISH = "Tåg 99 finns varken i dagens tidtabell eller i någon order. Är numret rätt?"
ENGLISH = "Train 99 is neither in today's timetable nor in any order. Is the number right?"


@pytest.fixture
def planned(line):
    line.do("ADM", "set_timetable", timetable=ONE_TRAIN)
    return line


@pytest.fixture(scope="module")
def signed(servers):
    line = TestRailway()
    line.do("ADM", "set_timetable", timetable=ONE_TRAIN)
    line.doubted = line.do("B", "line_clear", **UNKNOWN)
    line.do("A", "write_note", place="A", text="Efteråt")
    return line


def test_the_api_signs_a_doubted_entry_and_says_so_in_the_language_asked_for(planned):
    doubt = {"id": "DBT-4", "source": "product", "message": SWEDISH}
    tried, written = planned.post("B", CLEAR, "?dry_run=true"), planned.post("B", CLEAR)
    assert [(r.status_code, r.json()["doubts"]) for r in (tried, written)] == [(201, [doubt])] * 2
    assert json.loads(written.json()["signed"])["outcome"]["doubts"] == [
        {"id": "DBT-4", "sv": SWEDISH, "en": ENGLISH}
    ]
    english = planned.browser("AUD").get(
        planned.api(f"entries/{written.json()['number']}"),
        headers=planned.headers("AUD") | {"Accept-Language": "en"},
    )
    assert english.json()["doubts"] == [doubt | {"message": ENGLISH}]


def test_an_entry_with_no_doubt_has_an_empty_list(line):
    assert line.post("B", CLEAR, "?dry_run=true").json()["doubts"] == []
    assert line.post("B", CLEAR).json()["doubts"] == []
    assert [e["doubts"] for e in line.get("AUD", "entries").json()["results"]] == [[]] * 6


@pytest.mark.parametrize("has_token", [True, False])
def test_a_program_is_never_stopped_by_a_doubt(planned, has_token):
    headers = planned.headers("B") if has_token else {"X-Requested-With": "XMLHttpRequest"}
    address = planned.api("commands")
    response = planned.browser("B").post(address, CLEAR, "application/json", headers=headers)
    assert (response.status_code, response.json()["doubts"][0]["id"]) == (201, "DBT-4")


def post(line, **fields):
    return line.browser("B").post(line.page("do/line_clear"), UNKNOWN | fields)


def key_of(line, **fields):
    (doubt,) = post(line, preview="1", **fields).json()["doubts"]
    return doubt["key"]


def test_a_form_signs_only_with_the_answer_to_this_very_doubt(planned):
    before = planned.state.number
    others = [key_of(planned, train="98"), key_of(planned, **{"from": "C"}), "DBT-4", "on"]
    for answered in ([], others):
        response = post(planned, answered=answered, confirmed="on")
        assert response.status_code == 409
        assert [doubt["text"] for doubt in response.json()["doubts"]] == [f"{SWEDISH} (DBT-4)"]
    assert planned.state.number == before
    assert post(planned, answered=key_of(planned)).status_code == 201
    assert [doubt.id for doubt in planned.entries.last().body.outcome.doubts] == ["DBT-4"]


def test_a_doubt_that_arises_between_the_trial_and_the_write_stops_the_form(line, monkeypatch):
    def overtaken(*arguments):
        tried = try_out(*arguments)
        assert not tried.doubts
        line.do("ADM", "set_timetable", timetable=ONE_TRAIN)
        return tried

    try_out = forms.try_out
    monkeypatch.setattr(forms, "try_out", overtaken)
    response = post(line)
    assert (response.status_code, len(response.json()["doubts"])) == (409, 1)
    assert line.entries.last().type == "set_timetable"


def test_an_answer_to_a_doubt_that_has_gone_does_no_harm(planned):
    key = key_of(planned)
    planned.do("ADM", "set_timetable", timetable={})
    assert post(planned, answered=key).status_code == 201
    assert not planned.entries.last().is_doubted


def test_a_refused_form_asks_for_no_answer(planned):
    planned.do("A", "line_clear", **train("98", "B", "A"))
    shown = post(planned, preview="1").json()
    assert ("TAM-2" in shown["html"], shown["doubts"]) == (True, [])


def test_an_answer_outlasts_the_wording_but_does_not_cover_a_second_doubt(signed):
    def keys(*doubts):
        event = replace(signed.doubted, outcome=replace(signed.doubted.outcome, doubts=doubts))
        return list(doubts_by_key(event))

    (doubt,) = signed.doubted.outcome.doubts
    later = replace(doubt, sv="En minut senare", en="A minute later")
    assert keys(later) == keys(doubt)
    assert len(keys(doubt, later)) == 2


@pytest.mark.parametrize(("by", "route"), [("B", "book"), ("AUD", "audit"), ("TL", "entries/{}")])
def test_a_page_shows_the_doubt(signed, by, route):
    browser, address = signed.browser(by), signed.page(route.format(signed.doubted.number))
    assert f"Ifrågasatt DBT-4: {SWEDISH}" in browser.get(address).text
    browser.cookies["tagbok_language"] = "en"
    assert "Doubted DBT-4: Train 99 is neither" in browser.get(address).text


def test_the_pdf_and_the_csv_show_the_doubt(signed):
    auditor = signed.browser("AUD")
    day = signed.layout.day_of(signed.doubted.time)
    pdf = PdfReader(io.BytesIO(auditor.get(signed.page(f"book.pdf?place=A&day={day}")).getvalue()))
    assert f"IFRÅGASATT DBT-4: {SWEDISH}" in " ".join(pdf.pages[-1].extract_text().split())
    text = auditor.get(signed.page("audit?format=csv")).getvalue().decode("utf-8-sig")
    rows = csv.DictReader(io.StringIO(text), delimiter=";")
    assert {int(row["Nr"]): row["Ifrågasatt"] for row in rows if row["Ifrågasatt"]} == {
        signed.doubted.number: f"{SWEDISH} (DBT-4)"
    }


def test_doubted_entries_are_listed(signed):
    def listed(doubted):
        return [
            e["number"] for e in signed.get("AUD", "entries", doubted=doubted).json()["results"]
        ]

    number = signed.doubted.number
    rows = signed.browser("AUD").get(signed.page("audit?list=doubted")).context["rows"]
    assert [row.body.number for row in rows] == listed("true") == [number]
    assert listed("false") == [n for n in range(1, signed.state.number + 1) if n != number]
    assert list(signed.get("AUD", "entries", doubted="ture").json()["errors"]) == ["doubted"]


def test_the_list_is_read_from_its_own_index(signed):
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("ANALYZE journal_entry; SET LOCAL enable_seqscan = off")
        assert "entry_doubted" in signed.entries.filter(is_doubted=True).explain()


def test_hiding_a_doubt_from_the_list_is_found_and_mended(planned):
    number = planned.do("B", "line_clear", **UNKNOWN).number
    with superuser(planned) as entries:
        entries.update(is_doubted=False)
    found = inspect(planned.railway, afresh=True)
    assert (found.failed_entry, "is_doubted" in found.failure) == (number, True)
    assert rebuild(planned.railway) == 1
    assert inspect(planned.railway, afresh=True).failure == ""
