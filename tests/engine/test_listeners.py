"""`if_any` spares a listener its call, so a wrong one would switch a rule off."""

from copy import copy

import pytest

from rulebook.case import Case
from rulebook.chapters.blocks.protection import _not_into_a_block
from rulebook.moments import IF_ANY, LISTENERS
from rulebook.records import Order
from tagbok.scenarios.runner import Engine, Run
from tests.engine.test_scenarios import ALL


def as_it_stands(case):
    return {
        name: copy(value) if isinstance(value, list | dict) else value
        for name, value in vars(case).items()
    }


@pytest.fixture
def spared(monkeypatch):
    """Calls those that would be spared too. Notes which were, and which ever did anything."""
    calls = {"spared": set(), "acted": set()}

    def announce(case, moment):
        for listener in LISTENERS.get(type(moment), ()):
            if listener not in IF_ANY:
                listener(case, moment)
                continue
            is_spared, before = not case.state.has(IF_ANY[listener]), as_it_stands(case)
            listener(case, moment)
            if as_it_stands(case) != before:
                assert not is_spared, f"{listener.__name__} has something to say"
                calls["acted"].add(listener)
            elif is_spared:
                calls["spared"].add(listener)

    monkeypatch.setattr(Case, "announce", announce)
    return calls


def play_all():
    for scenario in ALL:
        Run(scenario, Engine()).play()


def test_a_listener_that_is_spared_would_have_done_nothing(spared):
    play_all()
    assert spared == {"spared": set(IF_ANY), "acted": set(IF_ANY)}


def test_a_wrong_kind_of_record_is_noticed(spared, monkeypatch):
    monkeypatch.setitem(IF_ANY, _not_into_a_block, Order)
    with pytest.raises(AssertionError, match="_not_into_a_block has something to say"):
        play_all()
