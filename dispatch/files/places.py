"""Matching what a file calls a place to the railway's signatures."""

from collections.abc import Mapping

from dispatch.files.cells import CellError
from rulebook.layout import Layout

# Chosen for a stop that lies outside the railway.
LEFT_OUT = ""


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
        """The names all stand for one stop, so they must not lead to different places."""
        for name in names:
            if name.casefold() in self.chosen:
                return self.chosen[name.casefold()]
        if self.layout is None:
            return names[0]
        places = self.layout.places
        found = ([n] if n in places else self.known.get(n.casefold(), []) for n in names)
        matches = sorted({place for each in found for place in each})
        if len(matches) > 1:
            raise CellError(
                f"”{names[0]}” kan vara {' eller '.join(matches)}",
                f"“{names[0]}” could be {' or '.join(matches)}",
            )
        return matches[0] if matches else None
