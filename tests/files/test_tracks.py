"""The planned track of each call."""

from datetime import date

import msgspec
import pytest

from dispatch.files.clean import as_csv, clean_rows
from dispatch.files.source import Source
from dispatch.files.timetable import read_timetable
from rulebook.layout import Layout
from tests.files.workbooks import gtfs, ods, xlsx
from tests.support import SCENARIOS, tagbok

LAYOUT = msgspec.convert(
    {
        "name": "Banan",
        "places": {
            "A": {"name": "A-stad", "tracks": ["1", "2a"]},
            "B": {"name": "B-stad", "tracks": ["1", "2"]},
            "C": {"name": "C-stad"},
        },
        "lines": [{"system": "M", "places": ["A", "B", "C"]}],
    },
    Layout,
)
HEADER = ["Tåg", "Driftplats", "Ank", "Avg", "Spår"]


def rows(a, b, c):
    return [HEADER, [1, "A", "", "7:00", a], [1, "B", "7:10", "7:11", b], [1, "C", "7:20", "", c]]


def text(table):
    return Source("t.csv", "\n".join(";".join(map(str, row)) for row in table).encode())


def read(source, layout=LAYOUT, **chosen):
    warnings = []
    (train,) = read_timetable(source, layout, chosen, warnings.append).trains
    return [call.track for call in train.calls], [str(warning) for warning in warnings]


@pytest.mark.parametrize("saved", [text, xlsx, ods])
def test_a_table_gives_each_call_its_track(saved):
    assert read(saved(rows("2a", 2, "Kajen"))) == (["2a", "2", "Kajen"], [])
    assert read(saved(rows("", "–", ""))) == ([None] * 3, [])


@pytest.mark.parametrize(("a", "b"), [("2 A", "02"), ("Spår 2a", "sp. 2"), ("２A", "2,0")])
def test_a_track_is_known_however_it_is_written(a, b):
    assert read(text(rows(a, b, ""))) == (["2a", "2", None], [])


def test_a_track_that_the_place_lacks_is_left_out_and_told():
    assert read(text(rows("1", "20", "3"))) == (
        ["1", None, "3"],
        ["t.csv, line 3: B-stad has no track 20. The train is read with no planned track there."],
    )


def test_the_command_line_warns_beside_the_clean_table(tmp_path):
    path = tmp_path / "t.csv"
    path.write_bytes(text(rows("1", "20", "")).content)
    done = tagbok("timetable", path, "--railway", SCENARIOS / "railways" / "m.yaml")
    assert (done.returncode, done.stdout.splitlines()[2]) == (0, "1,B,07:10,07:11,")
    assert done.stderr.startswith(f"{path}, line 3: B-stad has no track 20.")


@pytest.mark.parametrize("cell", ["=A1+1", "#N/A", date(2027, 1, 2), "1|2", "x" * 41])
def test_a_cell_that_is_no_track_does_not_stop_the_file(cell):
    tracks, warnings = read(xlsx(rows("1", "2", cell)))
    assert (tracks, len(warnings), "line 4" in warnings[0]) == (["1", "2", None], 1, True)


def test_two_track_columns_count_where_they_do_not_contradict_each_other():
    table = [[*row, more] for row, more in zip(rows("", 1, 3), ["track", 1, 2, 3], strict=True)]
    tracks, warnings = read(text(table))
    assert (tracks, len(warnings)) == (["1", None, "3"], 1)
    assert "line 3: The track at B-stad cannot be read" in warnings[0]


def test_a_remark_that_stands_alone_in_the_column_is_no_call():
    table = [*rows(1, 2, ""), ["", "", "", "", "Spåren kan ändras"]]
    assert read(text(table)) == (
        ["1", "2", None],
        ["t.csv, line 5: Left out: text: Spåren kan ändras"],
    )


def test_a_platform_of_a_feed_is_a_track_only_where_the_place_lists_it():
    def feed(first, second):
        stops = "stop_id,stop_name,parent_station,platform_code\ns,A-stad,,\n"
        return gtfs(
            stops=f"{stops}1,Läge,s,{first}\n2,B-stad,,{second}\n3,C-stad,,1",
            trips="route_id,service_id,trip_id\nr,w,t1",
        )

    assert read(feed("2A", "2")) == (["2a", "2", None], [])
    assert read(feed("1", "B")) == (["1", None, None], [])
    assert read(feed("1", "2"), None) == ([None] * 3, [])


def test_the_clean_table_has_the_column_only_if_some_call_has_a_track():
    timetable = read_timetable(text(rows("2A", "", 3)), LAYOUT)
    clean = as_csv(clean_rows(timetable))
    assert clean == (
        "train,place,arrival,departure,track\n1,A,,07:00,2a\n1,B,07:10,07:11,\n1,C,07:20,,3\n"
    )
    assert read_timetable(Source("clean.csv", clean.encode()), LAYOUT) == timetable
    without = clean_rows(read_timetable(text(rows("", "", "")), LAYOUT))
    assert without[:2] == [["train", "place", "arrival", "departure"], ["1", "A", "", "07:00"]]
