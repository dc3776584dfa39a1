"""The game's item and rules, and the two plays that a player is measured against."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from repairable_lib import Costs, Item, Refusal, optimal_policy
from repairable_lib.helpers.checks import whole
from repairable_lib.policy import CLOCK, Rule

WEEKS, FIRST_PILE, WEEKS_A_YEAR = 20, 12, 52
DEMAND, RETURNS = 5, 4  # units a week
GROUP, GOOD = 4, 3  # carcasses are repaired in fours, and three of each four come out good
ORDER, BATCH, ON_SHELF, IN_PILE = 400, 120, 4, 1  # dollars; the last two for a unit and a week
ITEM = Item(
    D=DEMAND * WEEKS_A_YEAR, r0=RETURNS / DEMAND, r2=GOOD / GROUP, A1=ORDER, A2=BATCH,
    h1=ON_SHELF * WEEKS_A_YEAR, h2=IN_PILE * WEEKS_A_YEAR, tau1=0, tau2=0, name="The game",
)  # fmt: skip
NOTHING = Costs(0, 0, 0, 0)


@dataclass(frozen=True)
class Play:
    """The weeks played so far.

    moves: (units bought, carcasses repaired) for each week.
    cost, components: the dollars that those weeks cost, in all and as the four Costs.
    stocks: (weeks gone, shelf, pile) at each corner of the two sawtooths.
    """

    moves: tuple[tuple[int, int], ...] = ()
    cost: int = 0
    components: Costs = NOTHING
    stocks: tuple[tuple[int, int, int], ...] = field(default=((0, 0, FIRST_PILE),), repr=False)

    def after(self, buy: int, repair: int) -> "Play":
        """One week on. Both lots land at once, and holding is charged on the week's average."""
        week, shelf, pile = self.stocks[-1]
        buy, repair = whole("buy", buy, least=0), whole("repair", repair, least=0)
        shelf, pile = shelf + buy + repair // GROUP * GOOD, pile - repair
        for is_broken, why in (
            (week == WEEKS, f"the game has only {WEEKS} weeks"),
            (buy > WEEKS * DEMAND, f"the whole game needs only {WEEKS * DEMAND} units"),
            (pile < 0, f"only {pile + repair} carcasses are waiting"),
            (repair % GROUP, f"carcasses are repaired in groups of {GROUP}"),
            (shelf < DEMAND, f"{DEMAND} units are needed, and the shelf would hold {shelf}"),
        ):
            if is_broken:
                raise Refusal(f"Week {week + 1} cannot buy {buy} and repair {repair}: {why}.")
        holding = ON_SHELF * (shelf - DEMAND / 2), IN_PILE * (pile + RETURNS / 2)
        spent = ORDER * (buy > 0), BATCH * (repair > 0), *holding
        costs = Costs(*(old + round(new) for old, new in zip(self.components, spent, strict=True)))
        corners = (week, shelf, pile), (week + 1, shelf - DEMAND, pile + RETURNS)
        return Play((*self.moves, (buy, repair)), costs.total, costs, self.stocks + corners)


def played(moves: Iterable[Sequence[int]]) -> Play:
    """The play that makes these `moves`, each (units bought, carcasses repaired), from week 1."""
    play = Play()
    for move in moves:
        if not hasattr(move, "__len__") or len(move) != 2:
            raise Refusal(f"A move is a pair, (units bought, carcasses repaired), not {move!r}.")
        play = play.after(*move)
    return play


def reference_play(rule: Rule) -> Play:
    """A whole game with the report's best lots, moved so that a repair cycle is in whole weeks.

    Under the `rule` "clock", which is the report's, a batch is repaired as soon as it is there.
    Under "just in time", which is substitution, it waits until the shelf needs it.
    """
    best, play = optimal_policy(ITEM), Play()
    T2 = round(best.T2 * WEEKS_A_YEAR)
    Q1, batch = round(best.n * T2 * ITEM.R * DEMAND), T2 * RETURNS  # 4-7, in weeks
    for _ in range(WEEKS):
        _, shelf, pile = play.stocks[-1]
        repairs = pile >= batch and (rule == CLOCK or shelf < DEMAND)
        buys = shelf < DEMAND and not repairs
        play = play.after(Q1 if buys else 0, batch if repairs else 0)
    return play
