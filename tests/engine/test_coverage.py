"""Every rule has a test on each side of it.

A scenario must name the rule in a refusal, and the same kind of command must be accepted in a
scenario that does so. Rules that no scenario can reach are listed with the test that does.
"""

from importlib import import_module

import pytest

from rulebook import COMMANDS, RULES
from tagbok.scenarios.files import Action
from tests.engine.test_scenarios import ALL

# These need a timetable or a new layout. Each test is given with its module.
ELSEWHERE = {
    "SET-1": "test_layout_changes.test_a_layout_and_its_timetable_must_be_consistent",
    "SET-2": "test_layout_changes.test_a_layout_changes_only_where_the_line_is_not_in_use",
}

# Where a rule forbids a command outright, its other side is the command that it allows instead.
OTHER_SIDE = {"HND-1": "accept_handover", "SYS-3": "start"}

ACTIONS = [
    [step.action for step in scenario.steps if isinstance(step.action, Action)] for scenario in ALL
]


@pytest.mark.parametrize("rule", sorted(RULES.keys() - ELSEWHERE.keys()))
def test_the_rule_both_refuses_and_lets_through(rule):
    refusing = [(own, action.do) for own in ACTIONS for action in own if rule in action.expected]
    assert refusing, f"no scenario is refused under {rule}"
    assert any(
        action.do == OTHER_SIDE.get(rule, kind) and not action.expected
        for own, kind in refusing
        for action in own
    ), f"no scenario that is refused under {rule} also shows that command accepted"


@pytest.mark.parametrize("rule", sorted(ELSEWHERE))
def test_the_rule_has_its_own_test(rule):
    module, name = ELSEWHERE[rule].split(".")
    assert rule in getattr(import_module(f"tests.engine.{module}"), name).__code__.co_consts


def test_every_command_is_accepted_in_some_scenario():
    accepted = {action.do for own in ACTIONS for action in own if not action.expected}
    # The runner itself sends the first two.
    assert COMMANDS.keys() - accepted <= {"set_layout", "take_duty", "set_timetable"}
