"""Text among a table's rows. It is left out, unless it is a heading that gives running days."""

from dispatch.files.account import Account, short
from dispatch.files.days import (
    Days,
    days_in_words,
    mentions_days,
    names_dates,
    names_days,
    write_days,
)
from dispatch.files.sheets import Sheet
from dispatch.files.source import InputError


class Notes:
    def __init__(self, sheet: Sheet, account: Account) -> None:
        self.source, self.account = sheet.source, account
        self._days = days_in_words(sheet.name)
        self._heading: tuple[int | None, str] = None, sheet.name
        # A heading that gives days which cannot be read. One sheet's date may be its edition's.
        is_one_of_several = sheet.source.name.endswith(f"[{sheet.name}]")
        is_dated = is_one_of_several and names_dates(sheet.name)
        self._is_unclear = self._days is None and (names_days(sheet.name) or is_dated)
        self._is_used = self._has_daily_trains = self._has_headed_trains = False

    def read(self, line: int, text: str) -> None:
        days = days_in_words(text)
        has_trains = self._has_daily_trains or self._has_headed_trains
        if days is None and (names_days(text) or (has_trains and names_dates(text))):
            self._leave_out_if_unused()
            self._days, self._heading, self._is_unclear = None, (line, text), True
        if days is None:
            sv, en = "text", "text"
            if mentions_days(text):
                sv = "text som nämner dagar, och som inte ändrar något tågs gångdagar"
                en = "text that mentions days, and changes no train's running days"
            self.account.leave_out(self.source, line, sv, en, text)
            return
        self._leave_out_if_unused()
        self._days, self._heading, self._is_used = days, (line, text), False
        self._is_unclear = False
        if self._has_daily_trains:
            raise self._above_or_below()

    def days_of_next_train(self) -> Days | None:
        """For a train that has none of its own."""
        if self._is_unclear:
            line, text = self._heading
            raise self.source.error(
                line,
                f"”{short(text)}” kan vara gångdagar för tågen därunder, eller bara text. Ange "
                "Dagar eller Datum för varje tåg, eller ta bort texten.",
                f"“{short(text)}” could be the running days of the trains under it, or only text. "
                "Give Days or a Date for each train, or remove the text.",
            )
        if self._days is None:
            self._has_daily_trains = True
        elif not self._is_used:
            (line, text), days = self._heading, write_days(self._days)
            self._is_used = self._has_headed_trains = True
            self.account.note(
                self.source,
                line,
                f"”{short(text)}” är läst som gångdagar för tågen därunder: {days}",
                f"“{short(text)}” is read as the running days of the trains under it: {days}",
            )
        return self._days

    def end(self) -> None:
        if self._days and not self._is_used and self._has_headed_trains:
            raise self._above_or_below()
        self._leave_out_if_unused()

    def _leave_out_if_unused(self) -> None:
        line, text = self._heading
        if self._days and line and not self._is_used:
            self.account.leave_out(self.source, line, "text", "text", text)

    def _above_or_below(self) -> InputError:
        line, text = self._heading
        return self.source.error(
            line,
            f"”{short(text)}” kan vara gångdagar för tågen ovanför eller nedanför. Skriv en sådan "
            "rubrik över varje grupp av tåg, eller ange Dagar för varje tåg.",
            f"“{short(text)}” could be the running days of the trains above it or below it. Put "
            "such a heading over each group of trains, or give Days for each train.",
        )
