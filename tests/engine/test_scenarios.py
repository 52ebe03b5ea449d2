import pytest

from tagbok.scenarios.files import read_scenarios
from tagbok.scenarios.runner import Engine, Run
from tests.support import SCENARIOS

FILES = sorted(SCENARIOS.glob("*.yaml"))
ALL = [scenario for path in FILES for scenario in read_scenarios(path)]


@pytest.mark.parametrize("scenario", ALL, ids=lambda scenario: scenario.name)
def test_scenario(scenario):
    engine = Engine()
    Run(scenario, engine).play()
    assert engine.journal.state.number > len(scenario.duty)
