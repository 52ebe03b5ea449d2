import msgspec

from tests.support import OnPaper, layout_named, train


def changed(**places):
    layout = msgspec.to_builtins(layout_named("m"))
    for key, fields in places.items():
        layout["places"][key] |= fields
    return layout


def test_a_layout_changes_only_where_the_line_is_not_in_use():
    line = OnPaper()
    line.do("B", "line_clear", **train("11", "A", "B"))
    assert "SET-2" in line.send("ADM", "set_layout", layout=changed(A={"remote": True})).rules
    assert "SET-2" in line.send("ADM", "set_layout", layout=changed(D={"external": True})).rules
    line.do("ADM", "set_layout", layout=changed(D={"name": "Dalby"}))
    assert line.do("D", "line_clear", **train("13", "C", "D")).phrase.endswith("till Dalby")
    assert line.send("A", "line_clear", **train("12", "B", "A")).rules == ["TAM-2"]


def test_a_layout_and_its_timetable_must_be_consistent():
    line = OnPaper()
    calls = [{"place": "A", "departure": 600}, {"place": "Q", "arrival": 610}]
    timetable = {"trains": [{"train": "1", "calls": calls}]}
    assert "SET-1" in line.send("ADM", "set_timetable", timetable=timetable).rules
    assert "SET-1" in line.send("ADM", "set_layout", layout=changed() | {"lines": []}).rules
    calls[1]["place"] = "X"
    line.do("ADM", "set_timetable", timetable=timetable)
    assert line.send("A", "set_layout", layout=changed()).rules == ["GEN-1"]
