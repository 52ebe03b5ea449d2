"""The shapes of table that people make."""

import pytest

from dispatch.files import sheets
from dispatch.files.cells import CellError
from dispatch.files.days import read_days, write_days
from dispatch.files.source import InputError, Source
from tests.files.reading import read
from tests.files.workbooks import xlsx

TRAINS = [
    "1 M-F: Ald /07:00, Brö 07:12/07:15, Ced 07:30/",
    "2 L,S: Ced /23:50, Brö 24:04/24:06, Ald 24:20/",
]
SHAPES = {
    "given once": """Tåg;Går;Plats;Ank;Avg
        1;mån-fre;Ald;;7:00
        ;;Brö;7:12;7:15
        ;;Ced;7:30;
        Bara i sommar;;;;
        2;lör o sön;Ced;;23:50
        ";";Brö;0:04;0:06
        -"-;do;Ald;0:20;""",
    "a row for each event": """Tåg;Dagar;Plats;Typ;Tid
        1;12345;Ald;avg;7:00
        1;12345;Brö;ank;7:12
        1;12345;;avg;7:15
        1;12345;Ced;ank;7:30
        2;67;Ced;avg;23:50
        2;67;Brö;ank;0:04
        2;67;Brö;avg;0:06
        2;67;Ald;ank;0:20""",
    "weekday columns": """Tåg;Plats;Tid;M;T;O;T;F;L;S
        1;Ald;7:00;x;x;x;x;x;;
        1;Brö;7:12;;;;;;;
        1;Brö;7:15;;;;;;;
        1;Ced;7:30;;;;;;;
        2;Ced;23:50;;;;;;x;x
        2;Brö;0:04;;;;;;;
        2;Brö;0:06;;;;;;;
        2;Ald;0:20;;;;;;;""",
    "headings": """Måndag–fredag
        Tåg 1
        Plats;Ank;Avg
        Ald;;7:00
        Brö;7:12;7:15
        Ced;7:30;
        Lördagar och söndagar
        Tåg 2
        Plats;Ank;Avg
        Ced;;23:50
        Brö;0:04;0:06
        Ald;0:20;""",
    "matrix": """Provbanan 2027
        Km;Tåg;;1;2
        ;Dagar;;M-F;L,S
        0;Aldersnäs;avg;7.00;0.20
        4;Hålltorp;;|;|
        11;Brötsjö;ank;7.12;0.06
        ;;avg;7.15;0.04
        24;Cederfors;ank;7.30;23.50""",
    "matrix in blocks": """;1
        ;M-F
        Ald;7:00
        Brö ank;7:12
        Brö avg;7:15
        Ced;7:30
        Tåg;2
        Går;L,S
        Ced;23:50
        Brö;0:04/0:06
        Ald;0:20""",
    "matrix with two columns": """Tåg;1;;2;
        Dagar;M-F;;L,S;
        Station;Ank;Avg;Ank;Avg
        Ald;;7:00;0:20;
        Brö;7:12;7:15;0:04;0:06
        Ced;7:30;;;23:50""",
    "matrix turned": """Tåg;Dagar;Ald;Brö;Brö;Ced
        1;M-F;7:00;7:12;7:15;7:30
        2;L,S;0:20;0:06;0:04;23:50""",
}
WAYS = {
    "plain": lambda text: text.encode(),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "tabs": lambda text: text.replace(";", "\t").encode("utf-16"),
    "commas": lambda text: text.replace("L,S", '"L,S"').replace(";", ",").encode("utf-8-sig"),
    "upper": lambda text: text.upper().replace("\n", "\r").encode(),
    "lower": lambda text: text.lower().encode(),
}


def table(text):
    return "\n".join(line.strip() for line in text.splitlines())


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("shape", SHAPES)
def test_each_shape_reads_the_same_however_it_was_saved(shape, way):
    assert read(Source("t.csv", WAYS[way](table(SHAPES[shape]))))[0] == TRAINS


@pytest.mark.parametrize("shape", SHAPES)
def test_each_shape_reads_the_same_from_a_workbook(shape):
    assert read(xlsx([row.split(";") for row in table(SHAPES[shape]).splitlines()]))[0] == TRAINS


HEAD = "Tåg;Plats;Ank;Avg"
ONE = "1;Ald;;7:00{0}\n1;Brö;7:12;{0}\n"
TWO_MEANINGS = {
    "line 1: The column Kod .L,S. could be running days": f"{HEAD};Kod\n" + ONE.format(";L,S"),
    "could be trains that do not run": f"{HEAD};Anm\n" + ONE.format(";Inställt"),
    "could be the arrival or the departure": "Tåg;Plats;In;Avg\n" + ONE.format(""),
    "No column is headed place": "Tåg;Ställe;Ank;Avg\n" + ONE.format(""),
    "line 2: “M o F” could mean M,F or M,O,F": f"{HEAD};Dagar\n" + ONE.format(";M o F"),
    "line 4: Train 2 has no days, so it could run daily, or L": f"{HEAD};Dagar\n"
    "1;Ald;;7:00;L\n;Brö;7:12;;\n2;Brö;;8:00;\n;Ald;8:12;;",
    "line 4: “Endast lördagar” could be": f"{HEAD}\n" + ONE.format("") + "Endast lördagar",
    "line 4: Train 1 begins again": f"{HEAD}\n1;Ald;7:00;7:00\n1;Brö;7:12;7:12\n"
    "1;Ald;9:00;9:00\n1;Brö;9:12;9:12",
    "line 2: A quotation mark is not closed": f'{HEAD};Anm\n1;Ald;;7:00;"Ånga\n1;Brö;7:12;;',
    "line 4: Train 1 has no time at Ced": f"{HEAD}\n" + ONE.format("") + "1;Ced;;",
    "line 2: Train 2 has no days": ";1;2\nDagar;L;\nAld;7:00;8:00\nBrö;7:12;8:12",
    "a new table could begin": "Tåg;1;;Tåg;2\nAld;7:00;;Brö;8:00\nBrö;7:12;;Ald;8:12",
    "line 3: At “Lördagar”": "Tåg;Ald;Brö\n1;7:00;7:12\nLördagar\n3;8:00;8:12",
    "above it or below it": "Tåg;1\nAld;7:00\nBrö;7:12\nDagar;L\nTåg;3\nAld;8:00\nBrö;8:12",
    "line 4: “Tåg 1 går ej lördagar”": f"{HEAD}\n" + ONE.format("") + "Tåg 1 går ej lördagar",
    "but that date is no such day": f"{HEAD};Dagar\n1;Ald;;2027-03-01 7:00;L\n1;Brö;7:12;;L",
    "line 2: “Trafik 12345 67”": "Tåg;1;2\nTrafik;12345;67\nAld;7:00;8:00\nBrö;7:12;8:12",
    "could be a date, or weekdays": f"{HEAD};Går\n" + ONE.format(";5/6"),
    "line 5: “Lördag och helgdag”": f"{HEAD}\nVardagar\n"
    + ONE.format("")
    + "Lördag och helgdag\n3;Ald;;9:00\n3;Brö;9:12;",
    "line 4: “2027-06-06”": f"{HEAD}\n" + ONE.format("") + "2027-06-06\n3;Ald;;9:00\n3;Brö;9:12;",
    "line 5: The row could belong": f"{HEAD}\n"
    + ONE.format("")
    + "Extratåg\n;Brö;;7:20\n;Ald;7:32;",
    "where the train number should be": f"{HEAD}\n" + ONE.format("") + "M-F;Ced;7:30;",
    "The column Period": f"{HEAD};Period\n" + ONE.format(";sommar"),
    "line 2: “Lördag x”": "Tåg;1;2\nLördag;x;\nAld;7:00;8:00\nBrö;7:12;8:12",
    "line 2: “Anm Inställt”": "Tåg;1;2\nAnm;;Inställt\nAld;7:00;8:00\nBrö;7:12;8:12",
    "column C have no train number": ";1;\nAld;7:00;8:00\nBrö;7:12;8:12",
    "line 2: Train 1: “7:00a” is not a time": ";1\nAld;7:00a\nBrö;7:12\nCed;7:30",
}


@pytest.mark.parametrize("cause", TWO_MEANINGS)
def test_what_could_mean_two_things_is_refused(cause):
    with pytest.raises(InputError, match=cause):
        read(TWO_MEANINGS[cause])


def test_the_user_says_what_a_column_is():
    text = f"{HEAD};Kod\n" + ONE.format(";L,S")
    assert read(text, columns={"kod": "not_days"})[0] == ["1 M-F: Ald /07:00, Brö 07:12/"]
    assert read(text, columns={"E": ""})[1] == "t.csv, line 1: Left out: the column Kod"
    bare = dict(zip("ABCD", ("train", "place", "arrival", "departure"), strict=True))
    assert read(ONE.format(""), columns=bare)[0] == ["1 dagl: Ald /07:00, Brö 07:12/"]


def test_all_that_is_not_used_is_named():
    rows = [["Provbanan"], [*HEAD.split(";"), "Lok"], [1, "Ald", "", "7:00", "Rc"]]
    rows += [[1, "Hå", "|", "|"], [1, "Brö", "7:12"], [1, "Fjärran", "8:00"]]
    _, said = read(xlsx([["Läs mig"]], rows), {"*": ""})
    for part in ("sheet with no timetable", "text: Provbanan", "column Lok", "no time: Hå"):
        assert part in said
    assert "line 6: Left out: stop off the railway" in said


@pytest.mark.parametrize(
    ("text", "days"),
    [
        *((each, "L,S") for each in ("L O S", "lör & sön", "LS", "Sat, Sun", "0000011")),
        *((each, "M-F") for each in ("måndag till fredag", "dagl utom L,S", "M Ti O To F")),
        ("M-F ej O", "M,Ti,To,F"),
        ("ons o fre", "O,F"),
        ("M O F", "M,O,F"),
        ("Mo", "M"),
    ],
)
def test_days_as_they_are_written(text, days):
    assert write_days(read_days(text)) == days


@pytest.mark.parametrize("text", ["SoH", "T", "M-", "ej dagl", "0", "går ej"])
def test_days_that_are_unclear(text):
    with pytest.raises(CellError):
        read_days(text)


@pytest.mark.parametrize(
    ("limit", "cause"), [("MAX_ROWS", "rows"), ("MAX_CELLS", "cells"), ("LAST_COLUMN", "columns")]
)
def test_a_table_is_limited(monkeypatch, limit, cause):
    monkeypatch.setattr(sheets, limit, 1)
    with pytest.raises(InputError, match=f"More than 1 {cause}"):
        read(f"{HEAD}\n" + ONE.format(""))


CALLS = "Ald /07:00, Brö 07:12/"
READ = {
    f"{HEAD};Datum\n" + ONE.format(";5.4.2027"): [f"1 2027-04-05: {CALLS}"],
    f"{HEAD};Dagar\n" + ONE.format(";Må,On,Fr"): [f"1 M,O,F: {CALLS}"],
    f"Vardagar\n{HEAD};Går ej\n" + ONE.format(";F"): [f"1 M-To: {CALLS}"],
    "Vardagar\nTåg;1\nGår ej;F\nAld;7:00\nBrö;7:12": [f"1 M-To: {CALLS}"],
    f"{HEAD};M-F;L;S\n" + ONE.format(";x;x;"): [f"1 M-L: {CALLS}"],
    f"{HEAD};M;T;O;T;F\n" + ONE.format(";x;x;x;x;x"): [f"1 M-F: {CALLS}"],
    f"{HEAD};Tid\n" + ONE.format(";12"): [f"1 dagl: {CALLS}"],
    f"{HEAD}\n1;Ald;;7:00\n1;Brö;7:12;7:14\n1;Ald;12:00;": [
        "1 dagl: Ald /07:00, Brö 07:12/07:14, Ald 12:00/"
    ],
    ";101\nAld;0700\nBrö;0710\n;0712\nCed;0730": [
        "101 dagl: Ald /07:00, Brö 07:10/07:12, Ced 07:30/"
    ],
    f"{HEAD};Dagar;Fr.o.m.;T.o.m.\n1;Ald;;7:00;M;2027-06-01;2027-06-07\n1;Brö;7:12\n"
    "2;Ald;;7:00;L\n2;Brö;7:12": [f"1 2027-06-07: {CALLS}", f"2 2027-06-05: {CALLS}"],
    f"{HEAD};Datum;Dag\n1;Ald;;23:50;2027-04-09;fre\n1;Brö;0:02;;2027-04-10;lör": [
        "1 2027-04-09: Ald /23:50, Brö 24:02/"
    ],
}


@pytest.mark.parametrize("text", READ)
def test_where_two_ways_of_writing_meet(text):
    assert read(text)[0] == READ[text]
