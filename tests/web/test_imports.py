import re
from datetime import date

from django.core.files.uploadedfile import SimpleUploadedFile

from dispatch.files.source import Source
from dispatch.files.timetable import read_timetable
from dispatch.imports import tried
from tests.files.workbooks import gtfs
from tests.support import SCENARIOS, layout_named, train


def upload(browser, address, name, content):
    page = browser.post(address, {"file": SimpleUploadedFile(name, content)}).text
    digest = re.search(r'name="digest" value="(\w+)"', page)
    return page, {"digest": digest and digest[1]}


def test_a_timetable_is_previewed_with_its_clashes_and_written_only_when_accepted(line):
    table = b"train,place,arrival,departure\n1,A,,8:00\n1,B,8:10,\n2,B,,8:05\n2,A,8:15,\n"
    browser, address, before = line.browser("TL"), line.page("timetable"), line.state.number
    page, kept = upload(browser, address, "t.csv", table)
    assert "Konflikter: 1" in page
    assert "TAM-2" in page
    browser.post(address, {"digest": "of another file", "accept": ""})
    assert line.state.number == before
    browser.post(address, kept | {"accept": ""})
    assert len(line.state.timetable.trains) == 2


def test_the_preview_shows_planned_tracks_and_those_that_are_left_out(line):
    table = "Tåg;Plats;Ank;Avg;Spår\n1;A;;8:00;\n1;B;8:10;;2\n3;A;;9:00;\n3;B;9:10;;7\n".encode()
    browser, address = line.browser("TL"), line.page("timetable")
    page, kept = upload(browser, address, "t.csv", table)
    assert "B 08.10 (spår&nbsp;2)" in page
    assert "t.csv, rad 5: B-stad har inget spår 7." in page
    browser.post(address, kept | {"accept": ""})
    assert [each.calls[1].track for each in line.state.timetable.trains] == ["2", None]


def test_unknown_stops_are_matched_without_uploading_again(line):
    browser, address = line.browser("ADM"), line.page("timetable")
    page, kept = upload(browser, address, "feed.zip", gtfs().content)
    assert "Långt bort</label>" in page
    browser.post(address, kept | {"name": "Långt bort", "place": "C", "accept": ""})
    assert [call.place for call in line.state.timetable.trains[0].calls] == ["A", "B", "C"]


def test_a_layout_is_not_changed_where_the_line_is_in_use(line):
    line.do("B", "line_clear", **train("1", "A", "B"))
    changed = (SCENARIOS / "railways" / "m.yaml").read_bytes().replace(b"B-stad", b"Nystad")
    browser, address = line.browser("ADM"), line.page("layout")
    page, kept = upload(browser, address, "r.yaml", changed)
    assert "SET-2" in page
    assert "SET-2" in browser.post(address, kept | {"accept": ""}).text
    assert line.state.layout.name_of("B") == "B-stad"


def test_a_bad_file_is_answered_with_row_and_cause(line):
    table = "Tåg;Driftplats;Ank;Avg\n1;A;;<b>8\n".encode("cp1252")
    page, _ = upload(line.browser("ADM"), line.page("timetable"), "t.csv", table)
    assert "t.csv, rad 2: ”&lt;b&gt;8” är ingen tid" in page


def test_a_day_that_a_train_has_before_and_after_an_edit_is_tried_once():
    layout = layout_named("m")
    rows = b"train,place,arrival,departure,days\n1,A,,8:00,2027-03-01\n1,B,8:10,,\n"
    table = read_timetable(Source("t.csv", rows), layout)
    assert tried(layout, table, [*table.trains, *table.trains])["days"] == [date(2027, 3, 1)]
