"""Every rule has a test on each side of it, and every refusal and doubt has a written case.

A place in the engine counts as reached only by a scenario's step that expects that very rule.
"""

import ast
import re
import sys
from collections import defaultdict
from functools import cache
from pathlib import Path

import pytest

import rulebook
from rulebook import COMMANDS, RULES
from rulebook.case import Case
from tagbok.scenarios.files import Action
from tagbok.scenarios.runner import Engine, Run
from tests.engine.test_scenarios import ALL

ENGINE = Path(rulebook.__file__).parent
# Case's own two, and the helpers that word a refusal for several callers.
REFUSING = re.compile("_?(refuse|doubt)(_.+)?")

# Where a rule forbids a command outright, its other side is the command that it allows instead.
OTHER_SIDE = {"HND-1": "accept_handover", "SYS-3": "start"}

ACTIONS = [
    [step.action for step in scenario.steps if isinstance(step.action, Action)] for scenario in ALL
]
DOUBTS = sorted(rule for rule in RULES if rule.startswith("DBT-"))


@pytest.mark.parametrize("rule", sorted(RULES.keys() - DOUBTS))
def test_the_rule_both_refuses_and_lets_through(rule):
    refusing = [(own, action.do) for own in ACTIONS for action in own if rule in action.expected]
    assert refusing, f"no scenario is refused under {rule}"
    assert any(
        action.do == OTHER_SIDE.get(rule, kind) and not action.expected
        for own, kind in refusing
        for action in own
    ), f"no scenario that is refused under {rule} also shows that command accepted"


@pytest.mark.parametrize("rule", DOUBTS)
def test_the_doubt_is_both_raised_and_not(rule):
    doubting = [(own, action.do) for own in ACTIONS for action in own if rule in action.doubts]
    assert any(
        action.do == kind and action.doubted == "none" for own, kind in doubting for action in own
    ), f"no scenario shows one kind of command both doubted under {rule} and not doubted"


def test_every_command_is_accepted_in_some_scenario():
    accepted = {action.do for own in ACTIONS for action in own if not action.expected}
    # The runner itself sends it.
    assert COMMANDS.keys() - accepted <= {"take_duty"}


@cache
def refusing_calls(path):
    calls = (node for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, ast.Call))
    return [
        range(call.lineno, call.end_lineno + 1)
        for call in calls
        if REFUSING.fullmatch(getattr(call.func, "attr", getattr(call.func, "id", "")))
    ]


class Watched(Run):
    """Notes the lines from which each expected refusal or doubt came."""

    def __init__(self, scenario, reached):
        super().__init__(scenario, Engine())
        self.reached, self.wanted = reached, ()

    def _act(self, action, command):
        self.wanted = (*action.expected, *action.doubts)
        super()._act(action, command)

    def note(self, rule):
        frame = sys._getframe()
        while frame and rule.id in self.wanted:
            self.reached[Path(frame.f_code.co_filename)].add(frame.f_lineno)
            frame = frame.f_back


def test_every_place_that_refuses_or_doubts_has_a_written_case(monkeypatch):
    reached, find = defaultdict(set), Case._find
    for scenario in ALL:
        run = Watched(scenario, reached)

        def watched(case, found, rule, *rest, run=run):
            run.note(rule)
            find(case, found, rule, *rest)

        monkeypatch.setattr(Case, "_find", watched)
        run.play()
    places = [
        (path, call) for path in sorted(ENGINE.rglob("*.py")) for call in refusing_calls(path)
    ]
    assert len(places) > 300
    missed = [
        f"{path.relative_to(ENGINE)}:{call.start}"
        for path, call in places
        if reached[path].isdisjoint(call)
    ]
    assert not missed, f"{len(missed)} of {len(places)} are not reached: {' '.join(missed)}"
