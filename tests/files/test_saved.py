"""Files of each kind that people have, with the right answer beside each."""

import re
from pathlib import Path

import pytest

from dispatch.files.railway import read_railway
from dispatch.files.source import InputError, Source
from tagbok.cli import main
from tests.files.reading import SAVED, read

FILES = [f for f in sorted(SAVED.iterdir()) if len(f.suffixes) == 1]
TIMETABLES = [f for f in FILES if f.suffix != ".args" and not f.name.startswith("railway")]
LIBREOFFICE = Path(__file__).parent / "libreoffice"


def beside(file, ending):
    return found.read_text() if (found := file.with_suffix(ending)).exists() else ""


@pytest.mark.parametrize("file", TIMETABLES, ids=lambda file: file.name)
def test_a_saved_file_gets_its_answer(file, capsys):
    own = file.with_suffix(".railway.yaml")
    railway = own if own.exists() else SAVED / "railway.yaml"
    arguments = ["timetable", file, "--railway", railway, *beside(file, ".args").split()]
    if file.name.startswith("replay-"):
        arguments = ["replay", railway, file]
    with pytest.raises(SystemExit) as stopped:
        main([str(each) for each in arguments])
    printed, errors = capsys.readouterr()
    if expected := beside(file, ".expected.csv"):
        assert (stopped.value.code, printed) == (0, expected)
        return
    answers, said = beside(file, ".expected.txt"), printed + errors
    wanted = re.findall(rf"^exit {stopped.value.code} says: (.*)", answers, re.M)
    assert any(re.search(pattern, said) for pattern in wanted), said
    assert not any(re.search(p, said) for p in re.findall(r"^never: (.*)", answers, re.M))


def test_a_railway_table_has_stations_and_ranges_of_tracks():
    assert read_railway(Source.at(SAVED / "railway-tracks.csv")).places["Ald"].tracks == (*"123",)
    assert read_railway(Source.at(SAVED / "railway-message.csv")).places["Ald"].type == "driftplats"


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("r.csv", "Signatur;Namn;System;Typ\nA;a;M;gård\nB;b;M;", "driftplats, linjeplats"),
        ("r.csv", "Signatur;Namn;System\nA;a;M", "line 2: A line must have at least two places"),
        ("r.csv", "Signatur;Namn\nA;a", "The header row lacks system"),
        ("r.yaml", "name: a\nplaces: {A: {name: a, tracks: 3}}\nlines: []", "Must be a list"),
        ("r.yaml", "name: a\nplaces: {A: {}}\nlines: []", "name is required"),
    ],
)
def test_a_railways_fault_is_said_in_our_own_words(name, text, cause):
    with pytest.raises(InputError, match=cause):
        read_railway(Source(name, text.encode()))


@pytest.mark.parametrize("ending", ["xls", "xlsx", "ods"])
def test_libreoffice_keeps_what_is_merged_hidden_and_struck(ending):
    trains, said = read(Source.at(LIBREOFFICE / f"matrix.{ending}"))
    assert trains == [
        "201 M-F: Ald /06:10, Brö 06:23/",
        "203 M-F: Ald /07:40, Hå 07:46/07:46, Brö 07:55/",
        "205 L,S: Ald /23:50, Brö 24:03/",
    ]
    for part in ("hidden sheet: I fjol", "line 7: Left out: hidden row", "hidden column: 207"):
        assert part in said
    with pytest.raises(InputError, match="line 3: A cell is struck through"):
        read(Source.at(LIBREOFFICE / f"struck.{ending}"))


def test_a_lines_name_is_the_same_in_any_case():
    table = "Linje;Signatur;Namn;System\nBanan;A;a;M\nBANAN;B;b;M\nbanan;C;c;M"
    assert [line.places for line in read_railway(Source("r.csv", table.encode())).lines] == [
        (*"ABC",)
    ]
