"""A catalogue: many items, held as one array for each parameter."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..checks import Array
from ..item import PARAMETERS, RATES, REQUIRED, UNIT_COSTS, Item, check_parameter, missing_optimum
from ..tables import Table, Tabular

ROWS_SHOWN = 10


def faults(columns: Mapping[str, Array]) -> Iterator[tuple[int, str, str]]:
    """(row index, symbol, cause) for each value that `Item` would refuse."""
    for symbol, values in columns.items():
        fine = (values >= checks.SMALLEST) & (values <= (1 if symbol in RATES else checks.LARGEST))
        if symbol != "D":
            fine |= values == 0
        if symbol in UNIT_COSTS:
            fine |= np.isnan(values)
        for row in np.flatnonzero(~fine):
            try:
                check_parameter(symbol, values[row])
            except ValueError as error:
                yield int(row), symbol, str(error)
    costs = (columns[symbol] for symbol in ("A1", "A2", "h1", "h2"))
    with np.errstate(all="ignore"):
        r = columns["r0"] * columns["r2"]
    for symbol, (applies, why) in missing_optimum(r, *costs).items():
        for row in np.flatnonzero(applies):
            yield int(row), symbol, why


class Catalogue(Tabular):
    """Items by column: `catalogue.D` is a read-only array, and `catalogue[0]` is an `Item`.

    A single number serves for a whole column. In C1 and C2, NaN stands for "not given".
    """

    D: Array
    r0: Array
    r2: Array
    A1: Array
    A2: Array
    h1: Array
    h2: Array
    C1: Array
    C2: Array
    tau1: Array
    tau2: Array

    def __init__(
        self, *, names: Sequence[str] | None = None, notes: Sequence[str] = (), **columns: ArrayLike
    ) -> None:
        for symbol in sorted(columns.keys() - PARAMETERS.keys()):
            raise ValueError(f"{symbol} is not a parameter; they are {', '.join(PARAMETERS)}.")
        if missing := [symbol for symbol in REQUIRED if symbol not in columns]:
            raise ValueError(f"A catalogue needs {', '.join(missing)} too.")
        size = np.size(columns["D"]) if names is None else len(names)
        if size == 0:
            raise ValueError("A catalogue needs at least one item.")
        self.names = ("",) * size if names is None else tuple(map(str, names))
        self.notes = tuple(notes)
        arrays = {}
        for symbol in PARAMETERS:
            given = columns.get(symbol, np.nan if symbol in UNIT_COSTS else 0)
            try:
                arrays[symbol] = np.broadcast_to(np.array(given, dtype=float), size)
            except (TypeError, ValueError):
                raise ValueError(f"{symbol} must be one number, or {size} of them.") from None
            setattr(self, symbol, arrays[symbol])
        for row, _, cause in faults(arrays):
            raise ValueError(f"{self.label(row)}: {cause}")

    @classmethod
    def from_items(cls, items: Iterable[Item]) -> "Catalogue":
        items = list(items)
        columns: Any = {symbol: [getattr(item, symbol) for item in items] for symbol in PARAMETERS}
        return cls(names=[item.name for item in items], **columns)

    def label(self, row: int) -> str:
        """An item's name, or its place in the catalogue if it has none."""
        return self.names[row] or f"item {row + 1}"

    def __len__(self) -> int:
        return len(self.names)

    def __getitem__(self, row: int) -> Item:
        values = {symbol: getattr(self, symbol)[row] for symbol in PARAMETERS}
        return Item(name=self.names[row], **{s: v for s, v in values.items() if not np.isnan(v)})

    def __repr__(self) -> str:
        return f"<Catalogue of {len(self):,} items>"

    def first_rows(self, columns: Mapping[str, Array], notes: Sequence[str]) -> Table:
        """A table of the first few items, with these columns."""
        rows = [
            [self.label(row), *(None if np.isnan(c[row]) else c[row] for c in columns.values())]
            for row in range(min(len(self), ROWS_SHOWN))
        ]
        more = [f"… and {len(self) - len(rows):,} more items."] if len(self) > len(rows) else []
        return Table(["item", *columns], rows, [*more, *notes])

    def table(self) -> Table:
        return self.first_rows({s: getattr(self, s) for s in REQUIRED + UNIT_COSTS}, self.notes)


def synthetic_catalogue(size: int = 31_000, seed: int = 1966) -> Catalogue:
    """Made-up items, not Navy data. Demand and price each span three decades."""
    size = checks.whole("size", size, least=1)
    rng = np.random.default_rng(checks.whole("seed", seed, least=0))

    def spread(low: float, high: float) -> Array:
        return low * (high / low) ** rng.random(size)

    price = spread(20, 20_000)
    holding = price * rng.uniform(0.15, 0.25, size)
    return Catalogue(
        names=[f"synthetic {number}" for number in range(1, size + 1)],
        D=spread(10, 10_000),
        r0=rng.uniform(0.75, 0.99, size),
        r2=rng.uniform(0.75, 0.99, size),
        A1=spread(50, 500),
        A2=spread(20, 200),
        h1=holding,
        h2=holding * rng.uniform(0.3, 0.7, size),
        C1=price,
        C2=price * rng.uniform(0.2, 0.7, size),
    )
