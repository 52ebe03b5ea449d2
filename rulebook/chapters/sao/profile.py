"""The words, periods and kinds of cause of a railway with `rules: sao`."""

import re
from collections.abc import Callable
from datetime import datetime, time, timedelta
from functools import partial
from zoneinfo import ZoneInfo

from rulebook.profile import PROFILES, TTJ, CauseKind, Profile
from rulebook.text import Text

# Work on the track is all of one kind here, whatever a program has called it.
A_ARBETE = ("a_arbete", "a_skydd", "e_skydd", "l_skydd", "d_skydd")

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
    "kontrollmöt": "möt",
    "k-möt": "möt",
    "starttillstånd": "medgivande",
    "starttillståndet": "medgivandet",
    "körtillstånd": "tillstånd",
    "upphäv": "återkalla",
    "upphävas": "återkallas",
    "upphävs": "återkallas",
    "upphävd": "återkallad",
    "upphävande": "återkallande",
}
# Where line block or a remote interlocking does it, nothing is "hinderanmält".
_BARRING = {
    "avspärrningen": "spärrningen",
    "avspärras": "spärras",
    "upphävas": "hävas",
    "upphävs": "hävs",
}
_BY_SETTING = {
    "H": _BARRING,
    "remote": _BARRING,
    "local": _BARRING | {"avspärrningen": "avstängningen", "avspärras": "stängs av"},
}
_FORMS = {
    **dict.fromkeys(("speed", "crossing_fault"), "S10"),
    **dict.fromkeys(("meet", "drop_meet"), "S9"),
    "extra_train": "S4",
    # The text on hand names no form for it.
    "cancel_train": "",
}


def _swapping(words: dict[str, str]) -> Callable[[str], str]:
    terms = re.compile("|".join(sorted(words, key=len, reverse=True)), re.IGNORECASE)

    def older(found: re.Match[str]) -> str:
        word = words[found[0].lower()]
        return word[0].upper() + word[1:] if found[0][0].isupper() else word

    return partial(terms.sub, older)


_BLOCK_WORDS = {setting: _swapping(words) for setting, words in _BY_SETTING.items()}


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
    words=_swapping(_WORDS),
    block_words=lambda phrase, setting: _BLOCK_WORDS.get(setting, str)(phrase),
    order_form=lambda kind: _FORMS.get(kind, "S11"),
    order_period=_order_week,
    own_commands=("report_work", "permit_without_power", "grant_exception"),
    not_offered=("a_skydd", "e_skydd", "l_skydd", "d_skydd", "s_skydd", "half", "no_balises"),
    place_measures=(*TTJ.place_measures, "obstruction_board"),
)
