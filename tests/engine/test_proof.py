"""The smallest bounds of the model checker. `make prove` runs the larger ones."""

from dataclasses import replace

import pytest

from prover.bounds import DOWN, LARGE, QUICK
from prover.search import explore
from prover.story import as_scenario
from rulebook.chapters.blocks import lifting
from rulebook.moments import LISTENERS, Acknowledged
from tagbok.scenarios.files import read_scenarios
from tagbok.scenarios.runner import Engine, Run, ScenarioFailedError

SMALLEST = [b for b in (*QUICK, *LARGE) if b.name in ("H", "M, recorded authority")]


@pytest.mark.parametrize("bound", SMALLEST, ids=lambda bound: bound.name)
def test_no_accident_and_no_dead_end(bound):
    result = explore(bound)
    assert result.failure is None, as_scenario(bound, result, ())
    assert result.states > 10_000


@pytest.mark.parametrize(
    ("bound", "rule", "accident"),
    [
        (QUICK[0], "TAM-2", "on the same line"),
        (QUICK[0], "TAM-3", "towards the work party"),
        (QUICK[0], "AVS-5", "towards the work party"),
        (QUICK[0], "BEV-2", "on the same line"),
        (QUICK[1], "SYS-1", "towards the work party"),
    ],
    ids=lambda value: value if isinstance(value, str) else value.name,
)
def test_without_a_rule_there_is_an_accident_that_the_rule_stops(bound, rule, accident, tmp_path):
    result = explore(bound, [rule])
    assert accident in result.failure
    path = tmp_path / "accident.yaml"
    path.write_text(as_scenario(bound, result, [rule]))
    (scenario,) = read_scenarios(path)
    with pytest.raises(ScenarioFailedError, match=f"was refused: .*{rule}"):
        Run(scenario, Engine()).play()


def test_a_dead_end_is_found(monkeypatch):
    never_lifted = [each for each in LISTENERS[Acknowledged] if each is not lifting._lift]
    monkeypatch.setitem(LISTENERS, Acknowledged, never_lifted)
    assert explore(replace(QUICK[1], trains=(DOWN,))).failure == "no run of commands frees the line"
