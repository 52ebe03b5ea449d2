"""What a check says when the journal is not what was signed."""


class TamperedError(Exception):
    def __init__(self, entry: int | None, cause: str) -> None:
        super().__init__(f"entry {entry}: {cause}" if entry else cause)
        self.entry, self.cause = entry, cause
