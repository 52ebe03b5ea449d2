"""A timetable's trains on each day, with the meets that their drivers find in the körplan."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta
from itertools import pairwise, permutations
from zoneinfo import ZoneInfo

from simulation.ground.line import Data, Line
from simulation.ground.things import Meet, Train

ZONE = ZoneInfo("Europe/Stockholm")


def moment(day: date, minute: int) -> datetime:
    local = datetime.combine(day, time()) + timedelta(minutes=minute)
    return local.replace(tzinfo=ZONE).astimezone(UTC)


def train_on(planned: Data, day: date) -> Train:
    calls = planned["calls"]
    times = tuple((moment(day, c["arrival"]), moment(day, c["departure"])) for c in calls)
    route = tuple(call["place"] for call in calls)
    return Train(f"{planned['train']}/{day}", planned["train"], route, times[0][1], day, times)


def add_meets(line: Line, trains: list[Train], window: timedelta) -> None:
    for train, other in permutations(trains, 2):
        opposing = list(_legs(line, other))
        for call, goal in _legs(line, train):
            way = train.route[call : goal + 1]
            found = [
                end
                for start, end in opposing
                if other.route[start : end + 1] == way[::-1]
                and timedelta() <= train.times[call][1] - other.times[end][0] <= window
            ]
            if found and line.piece(*way[:2]).system == "M" and line.is_guarded(way[0]):
                train.meets.append(Meet(call, other.key, found[0]))
                break


def _legs(line: Line, train: Train) -> Iterator[tuple[int, int]]:
    stops = [call for call, place in enumerate(train.route) if line.is_guarded(place)]
    for start, end in pairwise(stops):
        if line.onward(*train.route[start : start + 2]) == train.route[start : end + 1]:
            yield start, end
