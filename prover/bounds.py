"""The bounded lines that are explored."""

from dataclasses import dataclass
from pathlib import Path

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

    @property
    def railway(self) -> Path:
        return Path(__file__).with_name("railways") / f"{self.system.lower()}.yaml"

    @property
    def ground(self) -> Ground:
        return Ground(self.trains, has_line_block=self.system == "H")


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
