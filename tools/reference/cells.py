"""The cells of a fixture, between text and numbers. R reads the same text."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from .counts import Counts
from .search import Floats

# None is R's NA: an output that the row does not define.
Value: TypeAlias = Floats | float | None

# Rounding to this many digits takes at most a twentieth of the finest agreement, 1e-12.
DIGITS = 14


def parse(text: str) -> Floats:
    """The numbers of a cell, which are separated by spaces."""
    return np.array([float(word) for word in text.split()])


def show(value: Value) -> str:
    """The text of a cell."""
    if value is None:
        return "NA"
    if np.isnan(value).any():
        raise ValueError("a result is not a number")
    return " ".join(f"{x:.{DIGITS}g}".replace("inf", "Inf") for x in np.atleast_1d(value))


@dataclass(frozen=True)
class Inputs:
    """The input cells of one row, by column."""

    text: dict[str, str]

    def numbers(self, column: str) -> Floats:
        """One number or more."""
        values = parse(self.text[column])
        if not values.size or np.isnan(values).any():
            raise ValueError(f"{column} is missing")
        return values

    def number(self, column: str) -> float:
        """One number."""
        values = self.numbers(column)
        if values.size != 1:
            raise ValueError(f"{column} must be one number")
        return float(values[0])

    def positive(self, column: str) -> float:
        """One number above 0."""
        value = self.number(column)
        if value <= 0:
            raise ValueError(f"{column} must be positive")
        return value

    def level(self) -> float:
        """The confidence level."""
        level = self.positive("level")
        if level >= 1:
            raise ValueError("level must be below 1")
        return level

    def flag(self, column: str) -> bool:
        """R's TRUE or FALSE."""
        if self.text[column] not in ("TRUE", "FALSE"):
            raise ValueError(f"{column} must be TRUE or FALSE")
        return self.text[column] == "TRUE"

    def counts(self, column: str) -> Counts:
        """One count or more."""
        words = self.text[column].split()
        if not words or not all(word.isdecimal() for word in words):
            raise ValueError(f"{column} must hold whole numbers, from 0 up")
        return np.array([int(word) for word in words])

    def count(self, column: str) -> int:
        """One count."""
        values = self.counts(column)
        if values.size != 1:
            raise ValueError(f"{column} must be one count")
        return int(values[0])
