"""Small changes with no file, downloads, and what a preview says differs."""

import re

import msgspec
import pytest

from dispatch.files.railway import read_railway
from dispatch.files.source import Source
from dispatch.files.timetable import read_timetable
from tests.web.test_imports import upload

TRAINS = [
    {"train": "=1", "days": [5, 6], "calls": [{"place": "A", "departure": 1430}]},
    {"train": "2", "dates": ["2027-03-01", "2027-03-02", "2027-03-09"], "calls": []},
    {"train": "3", "calls": [{"place": "A", "departure": 600, "track": "1"}]},
]
TRAINS[0]["calls"] += [{"place": "C", "arrival": 1470}]
TRAINS[1]["calls"] += [{"place": "B", "departure": 60}, {"place": "A", "arrival": 70}]
TRAINS[2]["calls"] += [{"place": "C", "arrival": 630}]


@pytest.fixture
def browser(line):
    line.do("TL", "set_timetable", timetable={"trains": TRAINS})
    return line.browser("ADM")


def link_to(browser, line, number):
    return re.search(rf'href="([^"]+)">{number}</a>', browser.get(line.page("timetable")).text)[1]


def accepted(page, button="change"):
    return {"shown": re.search(r'name="shown" value="(\w+)"', page)[1], "accept": button}


def calls(*rows):
    return dict(
        zip(("place", "arrival", "departure", "track"), zip(*rows, strict=True), strict=True)
    )


THREE = {"train": "3", "days": "M-F"}
THREE |= calls(("A", "", "10:00", "1"), ("C", "10:30", "", ""), ("B", "10:12", "10:14", ""))


def test_downloads_read_back_as_what_is_in_force(line, browser):
    state = line.state
    table = browser.get(line.page("timetable.csv")).content
    assert b"\n=" not in table
    assert read_timetable(Source("t.csv", table), state.layout, warn=pytest.fail) == state.timetable
    railway = browser.get(line.page("layout.yaml")).content
    assert read_railway(Source("r.yaml", railway)) == state.layout


def test_a_train_is_changed_as_the_preview_has_shown_it(line, browser):
    address, before = link_to(browser, line, "3"), line.state.number
    page = browser.post(address, THREE).text
    assert "<b>B 10.12–10.14</b>" in page
    browser.post(address, THREE | {"days": "L"} | accepted(page))
    assert line.state.number == before
    browser.post(address, THREE | accepted(page))
    changed = line.state.timetable.trains[2]
    assert ([call.place for call in changed.calls], changed.days) == ([*"ABC"], (0, 1, 2, 3, 4))
    assert "har ändrats eller tagits bort" in browser.post(address, THREE).text


def test_a_mistake_loses_nothing_that_was_typed(line, browser):
    page = browser.post(line.page("timetable/train"), THREE | calls(("A", "", "7:65", ""))).text
    assert "”7:65” är ingen tid" in page
    assert 'value="7:65"' in page
    twin = THREE | calls(("A", "", "7:00", ""), ("B", "7:10", "", ""))
    assert "samma dag" in browser.post(line.page("timetable/train"), twin).text


def test_a_train_is_removed(line, browser):
    address = link_to(browser, line, "3")
    browser.post(address, accepted(browser.post(address, {"remove": ""}).text, "remove"))
    assert [train.train for train in line.state.timetable.trains] == ["=1", "2"]


def test_a_place_is_changed(line, browser):
    address = line.page("layout/place") + "?place=B"
    shown = {field.name: field.value() for field in browser.get(address).context["form"]}
    typed = {
        pre + name: value for name, value in shown.items() if value for pre in ("", "initial-")
    }
    # Another has changed the telephone since the form was opened without one.
    typed = {k: v for k, v in typed.items() if not k.endswith("phone")} | {"tracks": "1-3"}
    layout = msgspec.to_builtins(line.state.layout)
    layout["places"]["B"]["phone"] = "111"
    line.do("ADM", "set_layout", layout=layout)
    page = browser.post(address, typed).text
    assert re.findall("<div><b>(.*?)</b>", page) == ["Spår: 1, 2, 3"]
    browser.post(address, typed | accepted(page))
    assert line.state.layout.places["B"].tracks == ("1", "2", "3")


def test_an_upload_asks_what_a_column_is_and_shows_what_differs(line, browser):
    address = line.page("timetable")
    table = "Tåg;Plats;Ank;Avg;Kod\n3;A;;10:00;L,S\n3;C;10:35;;L,S\n".encode()
    page, kept = upload(browser, address, "t.csv", table)
    assert "Kolumn E: Kod" in page
    page = browser.post(address, kept | {"column": "E", "meaning": "days"}).text
    assert "<b>C 10.35</b>" in page
    assert page.count("tas bort") == 2
    browser.post(address, kept | {"column": "E", "meaning": "days"} | accepted(page))
    assert [train.days for train in line.state.timetable.trains] == [(5, 6)]
