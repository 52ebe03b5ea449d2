"""The words, periods and kinds of cause of a railway with `rules: sao`."""

import re
from datetime import datetime, time, timedelta
from zoneinfo import ZoneInfo

from rulebook.profile import PROFILES, TTJ, CauseKind, Profile
from rulebook.text import Text

_WORDS = {
    "driftplatserna": "stationerna",
    "driftplatser": "stationer",
    "driftplatsen": "stationen",
    "driftplats": "station",
    "bevakningssträck": "stationssträck",
    "avspärrningsanmälan": "hinderanmälan",
    "avspärrningar": "hinderanmälningar",
    "avspärrningen": "hinderanmälan",
    "avspärrning": "hinderanmälan",
    "avspärras": "hinderanmäls",
    "avspärrade": "hinderanmälda",
    "avspärrad": "hinderanmäld",
    "avspärra": "hinderanmäl",
    "spärrfärderna": "vagnuttagningarna",
    "spärrfärder": "vagnuttagningar",
    "spärrfärd": "vagnuttagning",
    "a-skydd": "A-arbete",
}


_TERM = re.compile("|".join(_WORDS), re.IGNORECASE)


def _words(sentence: str) -> str:
    def older(found: re.Match[str]) -> str:
        word = _WORDS[found[0].lower()]
        return word[0].upper() + word[1:] if found[0][0].isupper() else word

    return _TERM.sub(older, sentence)


def _order_week(now: datetime, zone: ZoneInfo) -> tuple[datetime, datetime]:
    day = (now.astimezone(zone) - timedelta(hours=3)).date()
    monday = datetime.combine(day - timedelta(days=day.weekday()), time(3), zone)
    return monday, monday + timedelta(weeks=1)


SAO = PROFILES["sao"] = Profile(
    meet_window=timedelta(minutes=30),
    kinds={
        "a_arbete": CauseKind(Text("A-arbete", "A-arbete"), may_follow_train=True),
        "a_fordon": CauseKind(
            Text("A-fordonsfärd", "A-fordon"), travels=True, may_follow_train=True, ended="avslutad"
        ),
        "power_off": CauseKind(Text("frånkoppling", "power off"), spans=True, ended="avslutad"),
        **TTJ.kinds,
    },
    words=_words,
    order_form=lambda kind: "S10" if kind == "speed" else "S11",
    order_period=_order_week,
    own_commands=("report_work", "permit_without_power", "grant_exception"),
)
