"""Reads a fixture, sets each of its outputs beside the recomputed one, and writes it."""

import csv
from dataclasses import dataclass
from pathlib import Path

from .cells import Inputs, show
from .tables import Table


@dataclass(frozen=True)
class Comparison:
    """One output cell. `share` is its difference over what is allowed."""

    line: int
    column: str
    stored: str
    computed: str
    share: float

    @property
    def agrees(self) -> bool:
        """Whether the difference is allowed."""
        return self.share <= 1


@dataclass(frozen=True)
class Fixture:
    """The text of a file's cells, by line and column."""

    path: Path
    table: Table
    header: list[str]
    rows: dict[int, dict[str, str]]

    def compare(self) -> list[Comparison]:
        """Recomputes every output, from the inputs alone."""
        found = []
        for line, row in self.rows.items():
            inputs = Inputs({column: row[column] for column in self.table.inputs.split()})
            try:
                values = self.table.solve(inputs)
                for column, agreement in self.table.outputs.items():
                    stored, value = row[column], values[column]
                    share = agreement.share(stored, value, inputs)
                    found.append(Comparison(line, column, stored, show(value), share))
            except (ValueError, TypeError, ArithmeticError) as error:
                raise ValueError(f"line {line}: {error}") from error
        return found

    def write(self, cells: list[Comparison]) -> None:
        """Puts the recomputed values in these cells. The others keep their text."""
        rows = {line: dict(row) for line, row in self.rows.items()}
        for cell in cells:
            rows[cell.line][cell.column] = cell.computed
        with self.path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, self.header, lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows.values())


def read(path: Path, table: Table) -> Fixture:
    """A file with the table's columns and no others, so that none goes unchecked."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        reader = csv.DictReader(file, restval="")
        header = list(reader.fieldnames or [])
        rows = {}
        for row in reader:
            rows[reader.line_num] = row
    columns = [*table.inputs.split(), *table.outputs]
    if sorted(header) != sorted(columns):
        raise ValueError(f"the columns must be {', '.join(columns)}, in any order")
    if not rows:
        raise ValueError("there are no rows")
    for line, row in rows.items():
        if len(row) > len(header):
            raise ValueError(f"line {line}: there are more cells than columns")
    return Fixture(path, table, header, rows)
