"""Fixed seeds of the simulation. `make simulate` runs many more."""

from collections import Counter

import pytest

from rulebook import COMMANDS
from rulebook.case import Case
from simulation.running import run_seed
from simulation.story import as_scenario
from tagbok.scenarios.files import read_scenarios
from tagbok.scenarios.runner import Engine, Run, ScenarioFailedError

SEEDS = range(40)


def test_nothing_is_found_and_every_command_is_accepted():
    accepted = Counter()
    for seed in SEEDS:
        result = run_seed(seed)
        assert result.failure is None, as_scenario(result)
        accepted += result.accepted
    assert COMMANDS.keys() - accepted.keys() == set()


def test_a_seed_always_gives_the_same_days():
    assert run_seed(3).accepted == run_seed(3).accepted


@pytest.mark.parametrize(
    ("rule", "accident"),
    [
        ("TAM-2", "trains collide"),
        ("TRK-1", "trains collide at a place"),
        ("AVS-5", "a train runs into work"),
        ("ORD-3", "a train lacks an order"),
        ("KM-2", "a train leaves its meet"),
    ],
)
def test_without_a_rule_it_tells_an_accident_that_the_rule_stops(rule, accident, tmp_path):
    refuse = Case.refuse
    # KM-1 is named beside KM-2 for a planned meet.
    off = {rule, "KM-1"} if rule == "KM-2" else {rule}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Case, "refuse", lambda case, r, *rest: r.id in off or refuse(case, r, *rest))
        found = (result for result in map(run_seed, SEEDS) if result.failure)
        result = next(result for result in found if result.failure.kind == accident)
        path = tmp_path / "accident.yaml"
        path.write_text(as_scenario(result))
        (scenario,) = read_scenarios(path)
        Run(scenario, Engine()).play()
    assert len(scenario.steps) < len(result.acts)
    with pytest.raises(ScenarioFailedError, match=f"was refused: .*{rule}"):
        Run(scenario, Engine()).play()
