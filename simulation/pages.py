"""The pages' read models, made from the world's state with no database."""

from collections.abc import Callable

from rulebook.views.forecast import proposals
from rulebook.views.overview import overview
from rulebook.views.situation import situation
from rulebook.views.todo import todos
from simulation.world import World


def _views(world: World) -> None:
    state, now = world.state, world.ground.now
    overview(state)
    todos(state, now)
    situation(state, list(state.layout.adjacent), now)
    proposals(state, now)


PAGES: tuple[Callable[[World], None], ...] = (_views,)
