"""Matching what a file calls a place to the railway's signatures."""

from collections.abc import Mapping

from dispatch.files.cells import CellError
from rulebook.layout import Layout


class PlaceNames:
    """By signature, then by signature in any case, then by name. Accents always count."""

    def __init__(self, layout: Layout | None, chosen: Mapping[str, str] | None = None) -> None:
        self.layout = layout
        self.chosen = {name.casefold(): place for name, place in (chosen or {}).items()}
        self.known: dict[str, list[str]] = {}
        for key, place in layout.places.items() if layout else ():
            for word in {key.casefold(), place.name.casefold()}:
                self.known.setdefault(word, []).append(key)

    def find(self, *names: str) -> str | None:
        if self.layout is None:
            return names[0]
        for name in names:
            if name.casefold() in self.chosen:
                return self.chosen[name.casefold()]
        for name in names:
            if name in self.layout.places:
                return name
            matches = self.known.get(name.casefold(), [])
            if len(matches) > 1:
                raise CellError(
                    f"”{name}” kan vara {' eller '.join(matches)}",
                    f"“{name}” could be {' or '.join(matches)}",
                )
            if matches:
                return matches[0]
        return None
