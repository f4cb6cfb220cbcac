"""Sheets of a text file or workbook."""

from pathlib import Path

from lifeluck.sources.containers.items import Row, Sheet, key, same_name
from lifeluck.sources.containers.opening import open_contents

__all__ = ["Row", "Sheet", "key", "read_sheets", "same_name"]


def read_sheets(path: Path, encoding: str | None = None) -> list[Sheet]:
    return [item for item in open_contents(path, encoding).items if isinstance(item, Sheet)]
