import json

import pytest
from django.test import Client

from journal.forms.views import WITHOUT_FORM
from rulebook import COMMANDS
from tests.railway import PASSWORD
from tests.support import train

MARKUP = '<img src=x onerror="alert(1)">'


def test_logging_in_gives_a_key_and_logging_out_revokes_it(line):
    browser, person = Client(), line.person("NY")
    assert browser.get(line.page("desk")).status_code == 302
    wrong = browser.post("/login", {"username": person.username, "password": "wrong"})
    assert person.username in wrong.text
    browser.post("/login", {"username": person.username, "password": PASSWORD})
    assert browser.get("/", follow=True).redirect_chain[-1][0] == line.page("desk")
    browser.post("/logout")
    assert person.keys.get().revoked


def test_one_click_entry_exists_only_in_the_demo(servers):
    assert Client().post("/demo/AV").status_code == 404


def test_every_command_has_a_form(line):
    browser = line.browser("A")
    for name in COMMANDS.keys() - WITHOUT_FORM:
        assert 'id="command-form"' in browser.get(line.page(f"do/{name}")).text


def test_a_form_confirms_only_what_was_ticked(line):
    line.do("B", "line_clear", **train("11", "A", "B"))
    browser, address = line.browser("A"), line.page("do/recall")
    fields = train("11", "A", "B", what="clear")
    checklist = browser.post(address, fields | {"preview": "1"}).json()["checklist"]
    some, every = (json.dumps(items, ensure_ascii=False) for items in (checklist[:1], checklist))
    assert browser.post(address, fields | {"checked": some}).status_code == 409
    assert browser.post(address, fields | {"checked": every}).status_code == 201
    assert list(line.entries.last().body.outcome.confirmed) == checklist


def test_a_form_names_each_bad_field(line):
    fields = {"from": "A", "to": "B", "kind": "speed", "speed": "fast", "time": "noon"}
    response = line.browser("TL").post(line.page("do/issue_order"), fields)
    assert set(response.json()["errors"]) == {"order", "speed", "time"}


@pytest.mark.parametrize(
    ("by", "route"),
    [
        ("A", "desk"),
        ("A", "book"),
        ("A", "handover"),
        ("A", "outage/printout"),
        ("A", "desk?chosen=note|6"),
        ("A", "desk?chosen=train|<img"),
        ("TL", "orders"),
        ("AUD", "audit"),
    ],
)
def test_what_people_type_stays_text(line, by, route):
    line.do("A", "write_note", place="A", text=MARKUP, in_force=True)
    line.do("TL", "issue_order", order="<b>", kind="other", place="A", text=MARKUP)
    page = line.browser(by).get(line.page(route)).text
    assert "&lt;img" in page
    assert "<img" not in page


def test_a_correction_shows_both_times(line):
    line.do("B", "line_clear", **train("11", "A", "B"))
    out = line.do("A", "train_out", **train("11", "A", "B"))
    line.do("A", "correct", entry=out.number, reason="Fel", time="2026-01-01T10:12:00+01:00")
    was = out.phrase.rpartition("klockan ")[2]
    assert f"klockan <del>{was}</del> 10.12" in line.browser("A").get(line.page("book")).text
