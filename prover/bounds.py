"""The bounded lines that are explored."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from prover.ground import Ground, Train

DOWN, UP, FOLLOWER = Train("11", 1, 0), Train("12", -1, 6), Train("13", 1, 0)


@dataclass(frozen=True, slots=True)
class Bound:
    name: str
    system: str = "M"
    trains: tuple[Train, ...] = (DOWN, UP)
    # The legs on which the work party may turn up, and the kind of its cause.
    sites: tuple[str, ...] = ("AB",)
    kind: str = "a_skydd"
    # How many entries may wait for an acknowledgement at once.
    unanswered: int = 1
    conditional_clear: bool = False
    recorded_authority: bool = False
    setting_back: bool = False
    # A deviation is resolved, and measures come off once their block has gone, before anything
    # else is written.
    tidy: bool = True
    may_close: tuple[str, ...] = ()
    may_unstaff: bool = True
    # The places between which trains run.
    places: str = "ABC"
    # Nothing else is written while an entry waits for its answer.
    answers_at_once: bool = False
    # Every driver and supervisor has a link.
    links: bool = False
    # A speed restriction between A and B is there from the first, or is left by the work.
    restriction: Literal["standing", "left"] | None = None
    double_track: bool = False

    @property
    def railway(self) -> Path:
        name = "double" if self.double_track else self.system.lower()
        return Path(__file__).with_name("railways") / f"{name}.yaml"

    @property
    def ground(self) -> Ground:
        return Ground(self.trains, self.system == "H", is_restricted=self.restriction == "standing")


QUICK = (
    Bound("M"),
    Bound("H", system="H", recorded_authority=True),
)
LARGE = (
    Bound("M, two late answers", sites=(), unanswered=2, setting_back=True),
    Bound("M, conditional clear", sites=(), conditional_clear=True),
    Bound("M, closing", sites=(), may_close=("A",)),
    Bound("M, spärrfärd", trains=(DOWN,), sites=("BC",), kind="sparrfard"),
    Bound("M, recorded authority", sites=(), recorded_authority=True),
    Bound("H, following trains", "H", (DOWN, FOLLOWER), recorded_authority=True, setting_back=True),
    Bound("H, three trains", "H", (DOWN, UP, FOLLOWER), sites=(), recorded_authority=True),
)
