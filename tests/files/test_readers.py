import unicodedata
from datetime import date, time, timedelta

import pytest

from dispatch.files import archives
from dispatch.files.clean import clean_rows
from dispatch.files.railway import read_railway
from dispatch.files.source import MAX_FILE_BYTES, InputError, Source
from dispatch.files.timetable import read_timetable
from tests.files.workbooks import gtfs, ods, xlsx, zipped
from tests.support import ROOT, layout_named

TEMPLATES = ROOT / "static" / "templates"
LAYOUT = read_railway(Source.at(TEMPLATES / "railway.yaml"))
HEADER = ["Tåg", "Driftplats", "Ank", "Avg"]
CLEAN = "train,place,arrival,departure\n1,Av,,07:05\n1,Sjö,07:50,\n3,Bs,,23:55\n3,Dm,24:10,\n"
SWEDISH = (
    "Tidtabell 2027;;;\r\n\r\nTÅG;driftplats;Ank.;AVG\r\n1;av;;7.05\r\n;;;\r\n1;SJÖHAGA;0750;\r\n"
    "3;Björksta;;23.55\r\n3;DM;00.10;\r\n"
)


def rows(*times):
    first, second, third, fourth = times
    trains = [[1, "Av", None, first], [1, "Sjö", second], [3, "Bs", None, third], [3, "Dm", fourth]]
    return [["Tidtabell"], [], HEADER, *trains]


SPANS = [timedelta(minutes=minutes) for minutes in (425, 470, 1435, 1450)]
SAME = {
    **{name: Source("t.csv", SWEDISH.encode(name)) for name in ("cp1252", "utf-8-sig", "utf-16")},
    "tabs": Source("t.txt", SWEDISH.replace(";", "\t").encode("utf-16-le")),
    "decomposed": Source("t.csv", unicodedata.normalize("NFD", SWEDISH).encode()),
    "xlsx times": xlsx([["Läs mig"]], rows(time(7, 5), time(7, 50), time(23, 55), time(0, 10))),
    "xlsx durations": xlsx(rows(*SPANS)),
    "xlsx past midnight": xlsx(rows(*(s / timedelta(1) for s in SPANS)), time_format="h:mm"),
    "xlsx without formats": xlsx(rows(*(span / timedelta(1) for span in SPANS))),
    "xlsx numbers": xlsx(rows(705, 7.5, 2355, "0010")),
    "xlsx padded": xlsx(rows(705, 750, 2355, 10), time_format="0000"),
    "ods": ods(rows(*SPANS)),
}


@pytest.mark.parametrize("name", SAME)
def test_a_table_reads_the_same_however_it_was_saved(name):
    clean = read_timetable(Source("clean.csv", CLEAN.encode()), LAYOUT)
    assert read_timetable(SAME[name], LAYOUT) == clean


UNUSABLE = {
    "line 4: The number 7 could mean": xlsx(rows(7, 750, 2355, 2400)),
    "line 5: A cell holds an error": xlsx(rows(705, "=D4+45", 2355, 2400)),
    "Several sheets": xlsx(rows(*SPANS), rows(*SPANS)),
    "line 5: “7:65” is not a time": ods(rows("7:05", "7:65", "8:00", "9:00")),
    "damaged": ods(rows(*SPANS), '<!DOCTYPE x [<!ENTITY a "aaaa">]>'),
    "is damaged": Source("t.xlsx", xlsx(rows(*SPANS)).content[:900]),
    "Save it as XLSX": Source("t.xls", b"\xd0\xcf\x11\xe0" + bytes(600)),
    "not XLSX, ODS or GTFS": zipped("t.zip", {"a.txt": "a"}),
    "larger than 20 MB": Source("t.csv", b"x" * (MAX_FILE_BYTES + 1)),
    "line 2: The train number 1.0": Source("t.csv", CLEAN.replace("\n1,", "\n1.0,").encode()),
    "holds no trains": gtfs(routes="route_id,route_type\nr,3\nb,3"),
    "frequencies.txt, line 2": gtfs(frequencies="trip_id\nt1"),
    "Europe/London": gtfs(agency="agency_timezone\nEurope/London"),
}


@pytest.mark.parametrize("cause", UNUSABLE)
def test_what_cannot_be_read_rightly_is_refused_with_its_cause(cause):
    with pytest.raises(InputError) as caught:
        read_timetable(UNUSABLE[cause], LAYOUT)
    assert cause in str(caught.value)


def test_the_unpacked_size_is_limited(monkeypatch):
    monkeypatch.setattr(archives, "MAX_UNPACKED_BYTES", 2**20)
    with pytest.raises(InputError, match="Unpacked, the file is larger than 1 MB"):
        read_timetable(zipped("t.ods", {"content.xml": " " * 2**21}), LAYOUT)


def test_a_feed_gives_its_rail_trips_on_their_days():
    with pytest.raises(InputError, match="line 4: The railway has no place called Långt bort"):
        read_timetable(gtfs(), layout_named("m"))
    timetable = read_timetable(gtfs(), layout_named("m"), {"Långt bort": ""})
    assert [day.day for train in timetable.trains for day in train.dates] == [1, 3, 4, 5, 6]
    assert clean_rows(timetable, date(2027, 3, 1))[1:] == [
        ["101", "A", "", "23:50"],
        ["101", "B", "24:05", ""],
    ]


def test_a_real_feed(shared):
    trains = read_timetable(Source.at(shared / "gtfs" / "wkd.zip"), None).trains
    counts = [sum(train.runs_on(date(2023, 6, day)) for train in trains) for day in (7, 8, 10)]
    assert counts == [170, 114, 114]


def test_the_templates_fit_together():
    table = read_railway(Source.at(TEMPLATES / "railway.csv"), "Exempelbanan")
    assert table == LAYOUT
    trains = read_timetable(Source.at(TEMPLATES / "timetable.csv"), table, warn=pytest.fail).trains
    tracks = [[call.track for call in train.calls] for train in trains]
    assert tracks == [["1", "1", "2", None], ["1", "2", "2"]]


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("Signatur;Namn;System;Obevakd\nA;a;M;ja\nB;b;M;", "line 1: Unknown column: Obevakd"),
        ("Signatur;Namn;System\nA;a;M\nB;b;H", "line 3: system differs from line 2"),
        ("Signatur;Namn;System;Extern\nA;a;M;\nB;b;M;kanske", "line 3: external"),
    ],
)
def test_a_railway_table_is_never_guessed_at(table, cause):
    with pytest.raises(InputError, match=cause):
        read_railway(Source("r.csv", table.encode()))
