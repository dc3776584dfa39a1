"""A catalogue: many items, held as one array for each parameter."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..helpers import checks
from ..helpers.checks import Array, Refusal
from ..helpers.tables import Table, Tabular, and_more
from ..item import PARAMETERS, RATES, REQUIRED, UNIT_COSTS, Item, check_parameter, missing_optimum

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


def _column(symbol: str, given: Any) -> Array:
    try:
        column = checks.as_floats(np.asarray(given))
    except (TypeError, ValueError, OverflowError) as error:
        raise Refusal(f"{symbol} must be one number, or a list of numbers: {error}.") from None
    if column.ndim > 1:
        raise Refusal(f"{symbol} must be one number, or a flat list of them, not a table.")
    return column


class Catalogue(Tabular):
    """Many items, held by column: `catalogue.D` is a read-only array.

    `catalogue[0]` is an `Item`, and so is `catalogue["its name"]`. A slice, a list of rows or a
    condition such as `catalogue[catalogue.D > 100]` gives a smaller catalogue. Two catalogues are
    equal if their names and numbers are.

    names: one for each item, if they have names.
    notes: remarks to show under its table, and under that of its plans.
    columns: D, r0, r2, A1, A2, h1 and h2, and any of C1, C2, tau1 and tau2, in the units of
        `Item`. A single number serves for every item. In C1 and C2, NaN means "not given".

    >>> pair = Catalogue(D=100, r0=[0.8, 0.9], r2=0.9, A1=100, A2=50, h1=20, h2=10)
    >>> len(pair), pair[1].r0, pair[1:] == pair[pair.r0 > 0.85]
    (2, 0.9, True)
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
        if unknown := columns.keys() - PARAMETERS.keys():
            raise Refusal(f"{min(unknown)} is not a parameter; they are {', '.join(PARAMETERS)}.")
        if missing := [symbol for symbol in REQUIRED if symbol not in columns]:
            raise Refusal(f"A catalogue needs {', '.join(missing)} too.")
        arrays = {
            symbol: _column(symbol, columns.get(symbol, np.nan if symbol in UNIT_COSTS else 0))
            for symbol in PARAMETERS
        }
        if names is not None:
            names = (names,) if isinstance(names, str) else tuple(map(str, names))
        lengths = [column.size for column in arrays.values() if column.size != 1]
        size = next(iter(lengths), 1) if names is None else len(names)
        if size == 0:
            raise Refusal("A catalogue needs at least one item.")
        self.names = ("",) * size if names is None else tuple(names)
        self.notes = (notes,) if isinstance(notes, str) else tuple(notes)
        for symbol, column in arrays.items():
            if column.size not in (1, size):
                raise Refusal(
                    f"{symbol} must be one number, or one for each item ({size:,}); "
                    f"it has {column.size:,}."
                )
            arrays[symbol] = np.broadcast_to(column, size)
            setattr(self, symbol, arrays[symbol])
        for row, _, cause in faults(arrays):
            raise Refusal(f"{self.label(row)}: {cause}")

    @classmethod
    def from_items(cls, items: Iterable[Item]) -> "Catalogue":
        """A catalogue of `items`, in their order.

        >>> from repairable_lib import EXAMPLE_1, EXAMPLE_2
        >>> Catalogue.from_items([EXAMPLE_1, EXAMPLE_2]).names
        ('Example 1', 'Example 2')
        """
        items = list(items) if isinstance(items, Iterable) else [items]
        for item in items:
            if not isinstance(item, Item):
                kind = type(item).__name__
                raise Refusal(f"from_items takes a list of Item(D=..., ...), not of {kind}.")
        columns: Any = {symbol: [getattr(item, symbol) for item in items] for symbol in PARAMETERS}
        return cls(names=[item.name for item in items], **columns)

    @cached_property
    def r(self) -> Array:
        """r0·r2, the fraction of each item's demand that is met by repair."""
        return np.broadcast_to(self.r0 * self.r2, len(self))  # read-only, like the others

    @cached_property
    def R(self) -> Array:
        """1 − r0·r2, the fraction that is lost (4-7)."""
        return np.broadcast_to(1 - self.r, len(self))

    def label(self, row: int) -> str:
        """An item's name, or its place in the catalogue if it has none."""
        return self.names[row] or f"item {row + 1}"

    def __len__(self) -> int:
        return len(self.names)

    def __iter__(self) -> Iterator[Item]:
        return (self[row] for row in range(len(self)))

    @overload
    def __getitem__(self, which: int | str) -> Item: ...
    @overload
    def __getitem__(self, which: slice | list[int] | NDArray[Any]) -> "Catalogue": ...
    def __getitem__(self, which: Any) -> "Item | Catalogue":
        if isinstance(which, str):
            if (count := self.names.count(which)) != 1:
                raise KeyError(f"{count or 'No'} items are named {which!r}.")
            which = self.names.index(which)
        try:
            rows = np.arange(len(self))[which] if np.ndim(which) or type(which) is slice else None
            name = self.names[which] if rows is None else ""
        except (IndexError, TypeError):
            raise IndexError(
                f"catalogue[{which!r}] picks no items. Give a row from 0 to {len(self) - 1}, a "
                "name, a slice, a list of rows, or True or False for each item."
            ) from None
        if rows is not None:
            columns = {symbol: getattr(self, symbol)[rows] for symbol in PARAMETERS}
            return Catalogue(names=[self.names[row] for row in rows], notes=self.notes, **columns)
        values = {symbol: getattr(self, symbol)[int(which)] for symbol in PARAMETERS}
        return Item(name=name, **{s: v for s, v in values.items() if not np.isnan(v)})

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Catalogue):
            return NotImplemented
        pairs = ((getattr(self, symbol), getattr(other, symbol)) for symbol in PARAMETERS)
        return self is other or (
            self.names == other.names and all(np.array_equal(*p, equal_nan=True) for p in pairs)
        )

    def __hash__(self) -> int:
        return hash((len(self), self.names[0], self.D[0]))

    def __repr__(self) -> str:
        return f"<Catalogue of {len(self):,} items>"

    def first_rows(self, columns: Mapping[str, NDArray[Any]], notes: Sequence[str]) -> Table:
        """A table of the first few items, with these columns."""
        rows = [
            # Only NaN differs from itself, and this works on text too.
            [self.label(row), *(c[row] if c[row] == c[row] else None for c in columns.values())]
            for row in range(min(len(self), ROWS_SHOWN))
        ]
        rest = and_more(len(self) - len(rows))
        return Table(["item", *columns], rows, [f"…{rest} items.", *notes] if rest else notes)

    def table(self) -> Table:
        """The parameters of the first few items, and the notes."""
        return self.first_rows({s: getattr(self, s) for s in REQUIRED + UNIT_COSTS}, self.notes)


def synthetic_catalogue(size: int = 31_000, seed: int = 1966) -> Catalogue:
    """Made-up items, not Navy data. Demand and price each span three decades.

    size: how many items.
    seed: any whole number from 0 up. The same size and seed give the same items.

    >>> synthetic_catalogue(1000)
    <Catalogue of 1,000 items>
    """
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
