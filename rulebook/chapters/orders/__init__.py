"""ORD: orders and emergencies (modul 4; modul 17, Ordergivning)."""

from functools import partial

from rulebook.aliases import moved_name

__getattr__ = partial(moved_name, __name__)
