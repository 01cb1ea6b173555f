"""Users' text and our numbers, as they go into figures and tables."""
import csv
import io
import math
from collections.abc import Iterable, Sequence

Cell = str | float | None


def printable(text: str, room: int | None = None) -> str:
    """On one line, and cut to `room` characters. The middle goes, since the names of variants differ at their ends."""
    line = "".join(c if c.isprintable() else " " for c in text)
    return line if room is None or len(line) <= room else f"{line[:room // 2]}…{line[-(room // 2):]}"


def rounded(value: float) -> str:
    """With no decimal from 100, one from 1, and two below that. NaN is a dash."""
    if not math.isfinite(value):
        return "–"
    decimals = 0 if abs(value) >= 99.95 else 1 if abs(value) >= 0.995 else 2
    return f"{round(value, decimals) + 0.0:.{decimals}f}".replace("-", "−")


def duration(seconds: float) -> str:
    if not seconds >= 59.5:
        return f"{rounded(seconds)} s"
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes} min {rest:02} s" if minutes < 60 else f"{minutes // 60} h {minutes % 60:02} min"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def csv_text(rows: Iterable[Sequence[Cell]]) -> str:
    """A spreadsheet takes a cell that starts with = + - or @ for a formula, so such text gets an apostrophe."""
    def cell(value: Cell) -> Cell:
        if not isinstance(value, str):
            return None if value is None or math.isnan(value) else value
        line = printable(value)
        return "'" + line if line.lstrip().startswith(("=", "+", "-", "@")) else line

    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n").writerows(map(cell, row) for row in rows)
    return text.getvalue()
