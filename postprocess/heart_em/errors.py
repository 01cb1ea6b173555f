"""What goes wrong with the files of a run."""
from pathlib import Path

AS_WRITTEN = "Use the file as the run wrote it."


class RunError(Exception):
    """A run cannot be read or started. The message gives the file, the cause and the remedy."""


def read_bytes(file: Path) -> bytes:
    try:
        return file.read_bytes()
    except OSError as error:
        raise RunError(f"cannot read {file}: {error.strerror}.") from error


def read_text(file: Path) -> str:
    try:
        return read_bytes(file).decode("utf-8-sig").replace("\r\n", "\n")
    except UnicodeError as error:
        raise RunError(f"{file} is not UTF-8 text. {AS_WRITTEN}") from error
