"""Turn a table's columns into the model's units, or ask what they mean."""

from collections.abc import Mapping

import numpy as np

from repairable_lib.catalogue.columns import faults
from repairable_lib.helpers.checks import Array
from repairable_lib.item import PARAMETERS, RATES, REQUIRED, UNIT_COSTS

from .headings import recognise, unit_in, way_out
from .meanings import unit_of
from .numbers import cause_of, from_percent, is_blank
from .questions import Question, answers
from .remarks import Remark, remarks_of
from .rows import Rows
from .sheet import Fault, Mask, listed, text_of
from .unit_columns import column_remarks, item_units
from .units import HOLDING, LEAD_TIMES, Unit, tokens

ORDER = (*RATES, "D", "A1", "A2", *UNIT_COSTS, *HOLDING, *LEAD_TIMES)  # each may need earlier ones
UNIT_ADVICE = "Give each item one, such as week under 'Demand period' or 10 under 'Price unit'."


def _quoted(headings: list[str]) -> str:
    return " and ".join(map(repr, headings))


class Values:
    """Each parameter's values for the items, whatever is wrong with them, and how they were read.

    `told` holds the units that the user has given, which replace all that the file says of them.
    """

    def __init__(self, rows: Rows, told: Mapping[str, Unit]) -> None:
        self.rows, self.items, self.told = rows, rows.items, told
        self.places, self.headings = rows.header.columns, list(map(text_of, rows.header.cells))
        self.columns = {symbol: np.full(len(self.items), np.nan) for symbol in ORDER}
        self.faults: dict[str, list[Fault]] = {symbol: [] for symbol in ORDER}
        self.notes: list[str] = []
        self.assumed: list[Unit] = []  # the units that a hint might change
        self.overruled: list[Remark] = []  # what a heading may have contradicted
        self._remarks, self._currencies = remarks_of(rows), set[str]()
        self._applied: list[str] = []  # the headings of the columns of units that changed a value
        questions: dict[str, list[list[Unit]]] = {}
        for symbol in filter(self.places.__contains__, ORDER):
            try:
                self._take(symbol)
            except Question as question:
                cause, *units = question.args
                questions.setdefault(cause, []).append(units)
        for cause, asked in questions.items():
            self._ask(cause, asked)
        # What could not be read has been reported already, and 0.5 is in every range.
        known = {x: np.where(np.isnan(y), 0.5, y) for x, y in self.columns.items()}
        for index, symbol, cause in faults(known):
            self.faults[symbol].append((self.items[index], self.places[symbol][0], cause))
            self.columns[symbol][index] = np.nan
        for symbol in filter(self.faults.get, UNIT_COSTS + LEAD_TIMES):  # a plan may not need them
            where = listed([rows.sheet.row_name(row) for row, *_ in self.faults[symbol]])
            self.notes.insert(0, f"{symbol} was left out ({where}): {self.faults[symbol][0][2]}")
        self.columns |= {symbol: np.nan_to_num(self.columns[symbol]) for symbol in LEAD_TIMES}
        h1, C1 = self.columns["h1"], self.columns["C1"]
        if (odd := self.items[(C1 > 0) & ((h1 < C1 / 100) | (h1 > 2 * C1))]).size:
            where = listed([rows.names[row] or rows.sheet.row_name(row) for row in odd], 3)
            self.notes.append(f"Warning: h1 is under 1% or over twice the price C1 for {where}.")

    def _fault(self, symbol: str, cause: str) -> None:
        self.faults[symbol].append((self.rows.header.row_number, self.places[symbol][0], cause))

    def _ask(self, cause: str, asked: list[list[Unit]]) -> None:
        """One question for all the columns with one cause, so that one answer settles them."""
        headings = {x: self.headings[found[0]] for x, found in self.places.items()}
        advice = answers(asked, headings)
        for unit, *_ in asked:  # an option would also replace what a column of units says
            units, labels = item_units(Unit(unit.symbol), self.rows)
            if any(x.factor != 1 or x.pack not in ("", "1") for x in set(units)):
                advice = f"State its unit plainly, in its heading and under {_quoted(labels)}."
        self._fault(asked[0][0].symbol, f"{cause} {advice}")

    def _take(self, symbol: str) -> None:
        values, *twins = (self._convert(symbol, column) for column in self.places[symbol])
        taken = [self.headings[column] for column in self.places[symbol]]
        if not all(np.allclose(values, twin, 1e-3, 0, equal_nan=True) for twin in twins):
            ways = [f", or use {way_out({symbol: x})}" for x in taken if taken.count(x) == 1]
            cause = f"{taken[-1]!r} also means {symbol}, with other values. Keep one of them"
            return self._fault(symbol, f"{cause}{''.join(ways)}.")
        self.columns[symbol] = values
        used = taken + self._applied
        if rest := [x for x in self.headings if x not in used and symbol in (recognise(x) or ())]:
            self.notes.append(f"Took {taken[0]!r} for {symbol}, and not {listed(rest)}.")

    def _convert(self, symbol: str, column: int) -> Array:
        numbers, said = self.rows.numbers[column], self.headings[column]
        values, is_percent = numbers.values[self.items], numbers.is_percent[self.items]
        stated, units, by_item = self._currencies, list[Unit](), ""
        if (unit := self.told.get(symbol)) is None:
            unit, texts = unit_of(symbol, column, self.rows, self._remarks)
            said = " / ".join(texts)
            periods = {x: unit_in(symbol, x).period for x in texts[1:]}
            self.overruled += [Remark(True, x, Unit(symbol, y)) for x, y in periods.items() if y]
            self.overruled += column_remarks(symbol, self.rows)
            stated, (units, labels) = stated | {unit.currency}, item_units(unit, self.rows)
        factors = {x: float(x.factor / unit.factor) / float(x.pack or 1) for x in set(units)}
        for signs in stated, numbers.currencies, {x.currency for x in factors}:
            if len(both := sorted(signs - {""})) > 1:
                self._fault(symbol, f"costs are in {' and '.join(both)}. Use one currency.")
                return values * np.nan
        self._currencies = stated
        if set(factors.values()) <= {1}:
            self.assumed += units[:1]
        elif not all(x > 0 for x in factors.values()) or len({not x.period for x in factors}) > 1:
            cause = f"its unit under {_quoted(labels)} is blank or unclear."
            self._fault(symbol, f"{cause} {UNIT_ADVICE}")
            return values * np.nan
        else:
            values *= [factors[x] for x in units]
            self._applied += labels
            by_item = f", converted item by item from the units under {_quoted(labels)}"
        if symbol in LEAD_TIMES and not unit.period and np.nanmax(values, initial=0) > 5:
            raise Question("its values are too large for years.", unit, Unit(symbol, "day"))
        doubted, cause = is_percent, "the value is a percentage, and only a rate can be."
        if symbol in RATES or (symbol in HOLDING and not unit.currency):
            # Under "(%)", 95 is a percentage, but a column with nothing above 1 holds fractions.
            yearly = np.where(is_percent | (unit.share != "%"), 0, values * float(unit.factor))
            is_bare = (yearly > 0) & (yearly > 1).any()
            doubted, cause = is_bare & (yearly < 1), "it could be a fraction or a percentage."
            values[is_bare] = list(map(from_percent, values[is_bare].tolist()))
        how = self._price_rates(values, is_percent, unit) if symbol in HOLDING else ""
        if (factor := unit.factor) != 1:
            values = values * factor.numerator / factor.denominator
            how += f" / {float(1 / factor):,g}" if factor < 1 else f" × {float(factor):,g}"
        if ignored := f"{unit.span} {unit.unknown}".strip():
            self.notes.append(f"Warning: {ignored!r} in {said!r} was ignored.")
        if how or by_item or tokens(said) != tokens(symbol):
            self.notes.append(f"Read {said!r}{how} as {symbol} ({PARAMETERS[symbol][1]}){by_item}.")
        self.faults[symbol] += [(row, column, cause) for row in self.items[doubted].tolist()]
        values[doubted] = np.nan
        self._fill_gaps(symbol, column, values)
        return values

    def _price_rates(self, values: Array, is_percent: Mask, unit: Unit) -> str:
        """Turn holding rates into dollars, in place, and say how."""
        symbol, base, yearly = unit.symbol, unit.base or "C1", values * float(unit.factor)
        is_rate, prices = (is_percent | bool(unit.share)) & (values > 0), self.columns[base]
        h1, h2 = self.columns["h1"], self.rows.numbers[self.places["h2"][0]].values[self.items]
        in_dollars, as_rate = unit._replace(share=""), unit._replace(share="%")
        if not is_rate.any():  # 0.2 beside a price of $600, or an h2 of $60, is no sum of dollars
            floor = np.where(prices > 0, prices / 100, h2 / 5) if symbol == "h1" else h1 / 100
            is_small = (yearly < floor)[values > 0] & ~(yearly > 1).any()
            if symbol not in self.told and is_small.any() and is_small.mean() >= 0.5:
                raise Question("its values look like rates.", unit, unit._replace(share="fraction"))
            return ""
        if unit.share != "%" and (values[is_rate & ~is_percent] > 1).any():
            raise Question("it could hold dollars or percentages.", in_dollars, as_rate)
        # Unless it is a lower rate than h1's, h2 may be on a carcass's value, or a share of h1.
        if not unit.base and (yearly * prices >= h1)[is_rate].any():
            raise Question("it is a rate, but of what?", as_rate, as_rate._replace(base="C2"))
        if not (prices[is_rate] > 0).all():
            self._fault(symbol, f"a rate needs {base} ({PARAMETERS[base][0]}) for every item.")
        values[is_rate] *= prices[is_rate] * float(unit.per_year / unit.factor)  # it has no scale
        return f" × {base}"

    def _fill_gaps(self, symbol: str, column: int, values: Array) -> None:
        """Deal, in place, with the cells that gave no number."""
        unread, r = self.rows.numbers[column].unread, self.columns["r0"] * self.columns["r2"]
        is_unused = np.full(len(values), symbol not in REQUIRED)
        if symbol in ("A1", "r2", "A2", "h2"):  # for an item that is never lost, or a consumable
            is_unused = r == 1 if symbol == "A1" else (self.columns["r0"] == 0) | (r == 0)
        for index in np.flatnonzero(np.isin(self.items, list(unread))).tolist():
            cell = unread[row := int(self.items[index])]
            time = unit_in("tau1", str(cell) if symbol in LEAD_TIMES else "")  # as in "30 days"
            if is_unused[index] and is_blank(cell):
                values[index] = 0 if symbol in REQUIRED else np.nan
            elif time.period and time.factor and not time.unknown and cell.strip()[0].isdigit():
                values[index] = time.factor
            else:
                values[index] = np.nan
                self.faults[symbol].append((row, column, cause_of(cell)))
