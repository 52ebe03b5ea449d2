"""The files of a GTFS feed, row by row."""

import csv
import io
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from zipfile import ZipFile

from dispatch.files.cells import CellError
from dispatch.files.delimited import DELIMITERS
from dispatch.files.source import Source

Record = dict[str, str]


@dataclass
class Feed:
    source: Source
    archive: ZipFile
    # Each file's path in the archive, by its name in lower case.
    paths: dict[str, str]
    # The row that is being read, for an error to name.
    file: str = ""
    line: int | None = None
    opened: set[str] = field(default_factory=set)

    def part(self, name: str, content: bytes = b"") -> Source:
        return Source(f"{self.source.name}/{name}", content)

    def rows(self, name: str, *required: str, optional: bool = False) -> Iterator[Record]:
        self.file, self.line = name, None
        if name not in self.paths:
            if optional:
                return
            raise CellError("Filen saknas", "The file is missing")
        self.opened.add(self.paths[name])
        text = self.part(name, self.archive.read(self.paths[name])).text()
        delimiter = max(DELIMITERS, key=text[:2000].lstrip().partition("\n")[0].count)
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        header = [heading.strip().casefold() for heading in next(filter(any, reader), [])]
        for column in required if header else ():
            if column not in header:
                self.line = 1
                raise CellError(f"Kolumnen {column} saknas", f"The column {column} is missing")
        blank, read = dict.fromkeys(header, ""), reader.line_num
        for cells in reader:
            self.line, read = read + 1, reader.line_num
            if read > self.line and "".join(cells).count(delimiter) >= len(header) - 1:
                raise csv.Error
            if any(cells):
                yield blank | dict(zip(header, map(str.strip, cells), strict=False))


def feed_in(source: Source, archive: ZipFile) -> Feed | None:
    paths = [PurePosixPath(name) for name in archive.namelist()]
    folders = [path.parent for path in paths if path.name.casefold() == "stop_times.txt"]
    if len(folders) > 1:
        names = ", ".join(map(str, folders[:5]))
        raise source.error(
            None,
            f"Zip-filen har flera GTFS-flöden: {names}. Packa bara ett.",
            f"The zip file holds several feeds: {names}. Pack only one.",
        )
    own = {path.name.casefold(): str(path) for path in paths if path.parent in folders}
    return Feed(source, archive, own) if folders else None
