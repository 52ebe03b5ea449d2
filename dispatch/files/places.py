"""Matching what a file calls a place to the railway's signatures."""

from collections.abc import Iterable, Mapping

from dispatch.files.account import some_of
from dispatch.files.source import InputError, Source
from rulebook.identifiers import visible
from rulebook.layout import Layout

# Chosen for a stop that lies outside the railway.
LEFT_OUT = ""
# As a chosen name, it stands for every name that the railway does not know.
ALL_OTHERS = "*"


class UnknownPlacesError(InputError):
    """Names that fit no place, or several. The user can say what each stands for."""

    def __init__(self, source: Source, lines: dict[str, int], fitting: Iterable[str] = ()) -> None:
        self.names = list(lines)
        shown, first = some_of(self.names), self.names[0]
        sv = f"Järnvägen har ingen plats som heter {shown}"
        en = f"The railway has no place called {shown}"
        if fitting := list(fitting):
            sv = f"”{first}” kan vara {' eller '.join(fitting)}"
            en = f"“{first}” could be {' or '.join(fitting)}"
        super().__init__(source.name, lines[first], sv, en)


def _key(word: str) -> str:
    return visible(word).casefold()


class PlaceNames:
    """By signature or by name, in any case. Accents always count."""

    def __init__(self, layout: Layout | None, chosen: Mapping[str, str] | None = None) -> None:
        self.layout = layout
        self.chosen = {_key(name): place for name, place in (chosen or {}).items()}
        self._by_signature: dict[str, set[str]] = {}
        self._by_name: dict[str, set[str]] = {}
        for key, place in layout.places.items() if layout else ():
            self._by_signature.setdefault(_key(key), set()).add(key)
            self._by_name.setdefault(_key(place.name), set()).add(key)
        # What the file is seen to use, for a word that is one place's name and another's signature.
        self._usual: dict[str, set[str]] | None = None
        self._found: dict[tuple[str, ...], str | None] = {}
        self._unmatched: dict[str, tuple[Source, int, list[str]]] = {}

    def knows(self, word: str) -> bool:
        key = _key(word)
        return key in self._by_signature or key in self._by_name or key in self.chosen

    def learn(self, words: Iterable[str]) -> None:
        keys = set(map(_key, set(words)))
        signatures, names = keys & self._by_signature.keys(), keys & self._by_name.keys()
        self._usual = None
        if bool(signatures - names) != bool(names - signatures):
            self._usual = self._by_signature if signatures - names else self._by_name
        self._found.clear()

    def _fitting(self, word: str) -> set[str]:
        key = _key(word)
        signed, named = self._by_signature.get(key, set()), self._by_name.get(key, set())
        signed = {word} if word in signed else signed
        if signed and named and self._usual is not None:
            return named if self._usual is self._by_name else signed
        return signed if signed and signed <= named else signed | named

    def _candidates(self, names: tuple[str, ...]) -> list[str]:
        for name in names:
            if _key(name) in self.chosen:
                return [self.chosen[_key(name)]]
        if self.layout is None:
            return [names[0]]
        found = [each for each in map(self._fitting, names) if each]
        if not found:
            return [self.chosen[ALL_OTHERS]] if ALL_OTHERS in self.chosen else []
        return sorted(set.intersection(*found) or set.union(*found))

    def find(self, *names: str) -> str | None:
        """The names all stand for one stop, so they must lead to one place."""
        if names not in self._found:
            candidates = self._candidates(names)
            self._found[names] = candidates[0] if len(candidates) == 1 else None
        return self._found[names]

    def at(self, source: Source, line: int, *names: str) -> str:
        """As `find`. A stop that is not found keeps its name, until `check` refuses it."""
        place = self.find(*names)
        if place is None and names[0] not in self._unmatched:
            fitting = self._candidates(names)
            named = [f"{self.layout.name_of(p)} ({p})" for p in fitting] if self.layout else []
            self._unmatched[names[0]] = source, line, named
        return names[0] if place is None else place

    def check(self) -> None:
        if unmatched := sorted(self._unmatched.items(), key=lambda each: not each[1][2]):
            source, _, fitting = unmatched[0][1]
            lines = {name: line for name, (_, line, _) in unmatched}
            raise UnknownPlacesError(source, lines, fitting)
