"""Recomputes the fixtures from their inputs, and fails if a stored value disagrees."""

import argparse
import sys
import time
from pathlib import Path

from . import fixture
from .tables import TABLES


def check(directory: Path, name: str, *, write: bool) -> bool:
    """Reports on one table, and says whether its file now agrees."""
    start = time.perf_counter()
    try:
        stored = fixture.read(directory / f"{name}.csv", TABLES[name])
        cells = stored.compare()
    except (OSError, ValueError) as error:
        print(f"{name:<17} FAILED   {error}", flush=True)
        return False
    out = [cell for cell in cells if not cell.agrees]
    if out and write:
        stored.write(out)
    verdict = "agrees" if not out else "written" if write else "FAILED"
    worst = max(cells, key=lambda cell: cell.share)
    print(
        f"{name:<17} {verdict:<7} {len(stored.rows):>4} rows {time.perf_counter() - start:>6.1f} s"
        f"   worst: {worst.share:.2g} of the tolerance ({worst.column}, line {worst.line})"
    )
    for cell in out:
        old = cell.stored or "nothing"
        print(f"  line {cell.line}, {cell.column}: stored {old}, computed {cell.computed}")
    sys.stdout.flush()
    return write or not out


def main() -> int:
    """The exit status, which is 0 if every table agrees."""
    parser = argparse.ArgumentParser(prog="reference", description=__doc__)
    parser.add_argument("--write", action="store_true", help="replace the values that disagree")
    parser.add_argument("directory", type=Path, help="where the fixtures are")
    parser.add_argument("tables", nargs="*", help="names without .csv; all by default")
    args = parser.parse_args()
    files = sorted(path.stem for path in args.directory.glob("*.csv"))
    names = list(dict.fromkeys(args.tables or [*TABLES, *files]))
    if unknown := [name for name in names if name not in TABLES]:
        parser.error(f"tables.py has no entry for {', '.join(unknown)}. It has {', '.join(TABLES)}")
    passed = [check(args.directory, name, write=args.write) for name in names]
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
