"""The columns of an exclusion list."""

from lifeluck.sources.containers.items import Row, Sheet, key
from lifeluck.sources.forms.columns import IDS


class Table:
    def __init__(self, sheet: Sheet, header: Row, rows: list[Row]) -> None:
        self.keys, self.rows = list(map(key, header.cells)), rows

    def column(self, *names: str) -> int | None:
        return next((self.keys.index(name) for name in names if name in self.keys), None)

    def id_column(self) -> int | None:
        return self.column(*IDS)
