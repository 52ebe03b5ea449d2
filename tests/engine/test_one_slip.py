"""The quickest rows of the tables in docs/proof.md. `make slips` works all of them out."""

from collections import Counter
from dataclasses import replace

from prover.one_slip import Outcome, worst_of
from prover.slips import H_TRAINS, SLIPS
from prover.story import as_scenario
from simulation import slips
from simulation.one_slip import slips_in
from tagbok.scenarios.files import read_scenarios
from tagbok.scenarios.runner import Engine, Run
from tests.support import ROOT
from tools.slips import cell

QUICK = [slip for slip in SLIPS if slip.bound.places == "AB" or slip.bound == H_TRAINS]
QUICK = [
    slip for slip in QUICK if not (slip.bound.double_track or slip.bound.restriction == "left")
]


def test_the_page_says_what_the_checker_finds():
    page = (ROOT / "docs/proof.md").read_text()
    assert [slip.what for slip in SLIPS if f"| {slip.what} |" not in page] == []
    found = {(s, links): cell(s, links=links) for links in (False, True) for s in QUICK}
    for slip in QUICK:
        assert f"| {slip.what} | {found[slip, False]} | {found[slip, True]} |" in page


def test_an_accident_is_a_scenario_that_the_rules_accept(tmp_path):
    slip = next(slip for slip in SLIPS if "hands back" in slip.what)
    found = worst_of(slip, links=True)
    assert found.outcome is Outcome.ACCIDENT
    path = tmp_path / "accident.yaml"
    path.write_text(as_scenario(replace(slip.bound, links=True), found.story, ()))
    (scenario,) = read_scenarios(path)
    Run(scenario, Engine()).play()
    assert "hand_back" in [step.action.do for step in scenario.steps]


def test_both_try_the_same_kinds():
    assert list(dict.fromkeys(slip.kind for slip in SLIPS)) == list(slips.SLIPS)


def test_in_the_simulation_links_stop_work_from_being_ended_too_early():
    without, linked = (
        sum((slips_in(seed, links=links) for seed in range(2)), Counter())
        for links in (False, True)
    )
    assert without["Work ended too early", "accident"]
    assert {outcome for kind, outcome in linked if kind == "Work ended too early"} == {"refused"}
