import json
import subprocess
import sys

import pytest

from tagbok.cli import main
from tests.support import SCENARIOS, clean_environment

RAILWAY = SCENARIOS / "railways" / "m.yaml"


@pytest.fixture
def run(capsys):
    def command(*arguments):
        with pytest.raises(SystemExit) as stopped:
            main([str(argument) for argument in arguments])
        return stopped.value.code, *capsys.readouterr()

    return command


def replayed(run, folder, timetable):
    status, out, _ = run("replay", folder / "railway.yaml", folder / timetable, "--json")
    return status, json.loads(out)


def test_replay_of_fryksdalsbanan(run, shared):
    status, report = replayed(run, shared / "fryksdalsbanan", "timetable.csv")
    assert (status, report["trains"], report["sections_run"], report["refusals"]) == (0, 22, 61, [])


def test_replay_finds_the_clash(run, shared):
    status, report = replayed(run, shared / "fryksdalsbanan", "timetable-with-clash.csv")
    first = {"train": "101", "from": "Sun", "to": "Toy", "time": "07:13", "rules": ["TAM-2"]}
    assert status == 1
    assert first.items() <= report["refusals"][0].items()


def test_replay_of_vastra_stambanan(run, shared):
    status, report = replayed(run, shared / "vastra-stambanan", "running.csv")
    assert (status, report["trains"], report["sections_run"]) == (0, 166, 2216)


def test_replay_passes_midnight_and_telephones_an_external_place(run, tmp_path):
    table = tmp_path / "night.csv"
    table.write_text(
        "train,place,arrival,departure\n1,C,,23:50\n1,X,00:20,\n2,X,,24:20\n2,D,24:30,\n"
    )
    assert run("replay", RAILWAY, table) == (
        0,
        "2 trains, 3 sections run, 17 entries, 0 refused\n",
        "",
    )


def scenario(tmp_path, step):
    path = tmp_path / "one.yaml"
    path.write_text(f"name: One\nrailway: {RAILWAY}\nsteps:\n  - {step}\n")
    return path


def test_a_failed_scenario_is_named_with_its_line(run, tmp_path):
    path = scenario(tmp_path, "{by: B, do: line_clear, train: 11, from: A, to: B, refused: TAM-2}")
    status, out, _ = run("scenario", path)
    assert (status, out.splitlines()[-1]) == (1, "0 passed, 1 failed")
    assert f"{path}:4: One: line_clear by B should be refused under TAM-2, but was accepted" in out


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        ("{by: A, do: fly}", "line 4: Unknown command: fly"),
        ("{by: A, do: line_clear, train: 1}", "line 4: from: Required"),
        ("{by: A, do: acknowledge, entry: nothing}", "line 4: No earlier step is labelled nothing"),
        ("{wait: soon}", "line 4: wait:"),
        ("{by: A, do: [", "Invalid YAML"),
    ],
)
def test_an_unusable_scenario(run, tmp_path, step, cause):
    status, _, error = run("scenario", scenario(tmp_path, step))
    assert (status, cause in error) == (2, True), error


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (("remote: true", "remot: true"), "line 8: Unknown field: remot"),
        (("[A, B, C, D, X]", "[A, B, C, Q, X]"), "line 11: Unknown place on the line: Q"),
        (("Europe/Stockholm", "Norden"), "line 3: Unknown time zone"),
        (("27, 41", "41, 27"), "must rise or fall"),
        (("  X: {", "  A: {"), "line 9: A is given twice"),
    ],
)
def test_an_unusable_railway(run, tmp_path, change, cause):
    path = tmp_path / "railway.yaml"
    path.write_text(RAILWAY.read_text().replace(*change))
    status, _, error = run("replay", path, tmp_path / "absent.csv")
    assert (status, cause in error) == (2, True), error


def test_signatures_are_text_whatever_they_look_like(run, tmp_path):
    railway, table = tmp_path / "railway.yaml", tmp_path / "table.csv"
    places = ["No", "On", "1", "Ol", "Öl", "null"]
    railway.write_text(
        "name: Odd\nplaces:\n"
        + "".join(f"  {place}: {{name: At {place}}}\n" for place in places)
        + f"lines:\n  - {{system: M, places: [{', '.join(places)}]}}\n"
    )
    table.write_text("train,place,arrival,departure\n011,No,,7:00\n011,null,8:00,\n")
    assert "5 sections run" in run("replay", railway, table)[1]


def test_replay_pairs_a_turnback_with_its_return_train(run, tmp_path):
    table = tmp_path / "branch.csv"
    rows = (
        "1,B,,7:00\n1,F,7:30,\n2,F,,7:40\n2,D,7:55,\n3,D,,7:55\n3,F,8:10,\n4,F,,8:15\n4,D,8:30,\n"
    )
    table.write_text("train,place,arrival,departure\n" + rows)
    status, out, _ = run("replay", SCENARIOS / "railways" / "branch.yaml", table)
    assert (status, out.startswith("4 trains, 5 sections run")) == (0, True), out


def test_the_meets_of_fryksdalsbanan(run, shared):
    folder = shared / "fryksdalsbanan"
    answer = run(
        "timetable", folder / "timetable.csv", "--railway", folder / "railway.yaml", "--meets"
    )
    assert answer == (0, (folder / "expected-meets.csv").read_text(), "")


def test_replay_finds_a_clash_across_the_weeks_end_whatever_the_terminal(tmp_path):
    table = tmp_path / "week.csv"
    rows = "1,S,A,,23:52\n1,S,B,00:09,\n2,M,B,,00:03\n2,M,A,00:19,\n"
    table.write_text("train,days,place,arrival,departure\n" + rows)
    for only in ([], ["--date", "2027-03-08"], ["--date", "2027-03-07"]):
        done = subprocess.run(
            [sys.executable, "-m", "tagbok", "replay", RAILWAY, table, *only],
            capture_output=True,
            env=clean_environment(PYTHONIOENCODING="ascii"),
            check=False,
        )
        assert (done.returncode, done.stderr) == (1, b"")
        assert done.stdout.startswith(b"Refused: train 2, B -> A, 2027-03-08 00:03, TAM-2")
