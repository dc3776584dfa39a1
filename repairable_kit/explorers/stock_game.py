"""Run the stock point for twenty weeks. The browser plays the game, and Python hears the moves."""

from collections.abc import Iterable, Sequence
from typing import Any

import traitlets
from matplotlib.axes import Axes

from repairable_lib.policy import CLOCK, JUST_IN_TIME

from ..plots.pen import Pen
from ..plots.stocks import stacked
from ..plots.style import GREY, NRFI, RFI
from ..widgets import Explorer, Readout, Scene, Values, View
from . import game_rules, views
from .game_rules import WEEKS, Play, played, reference_play

REPORT, BEST = reference_play(CLOCK), reference_play(JUST_IN_TIME)
NUMBERS = "WEEKS FIRST_PILE DEMAND RETURNS GROUP GOOD ORDER BATCH ON_SHELF IN_PILE"
RULES = {name: getattr(game_rules, name) for name in NUMBERS.split()}
INVITATION = f"Buy or repair, and keep no one waiting.\nHow little can you spend in {WEEKS} weeks?"


class Game(View):
    """Plays by `rules` in the browser, which adds each week to `moves`."""

    _esm, _css = views.source("chart", "game")
    rules = traitlets.Dict(RULES | {"report": REPORT.moves, "best": BEST.moves}).tag(sync=True)
    moves: Any = traitlets.List().tag(sync=True)

    def show(self, explorer: Explorer) -> None:
        self.moves = [list(move) for move in explorer.item.moves]

    @traitlets.observe("moves")
    def _follow_the_browser(self, change: Any) -> None:
        if (play := played(change.new)) != self.explorer.item:
            self.explorer.load(play)


def _draw(play: Play, _: Values, upper: Axes, lower: Axes) -> Readout:
    weeks, *yours = zip(*play.stocks, strict=True)
    all_weeks, *reports = zip(*REPORT.stocks, strict=True)
    is_over, pens = len(play.moves) == WEEKS, (Pen.of(upper), Pen.of(lower))
    for pen, levels, report, colour in zip(pens, yours, reports, (RFI, NRFI), strict=True):
        pen.line("yours", weeks, levels, color=colour, marker="o", markevery=[-1], clip_on=False)
        pen.fix("x", 0, WEEKS)
        pen.fix("y", 0, max(40, *levels))
        if is_over:
            pen.line("report", all_weeks, report, color=GREY, ls="--", lw=1)
    if not play.moves:
        pens[0].text("invitation", WEEKS / 2, 20, INVITATION, ha="center", va="center", size=12)
    rival = f" The report's plan (dashed): {REPORT.cost:,}." if is_over else ""
    title = f"You have spent {play.cost:,} dollars.{rival}" if play.moves else "Run the stock point"
    pens[0].label(y="shelf (units)", title=title)
    pens[1].label("time (weeks)", "carcasses (units)")
    return Readout([[("weeks played", len(play.moves), ""), ("cost", play.cost, "$")]], result=play)


def game(moves: Iterable[Sequence[int]] = ()) -> Explorer:
    """Run a stock point for twenty weeks: each week, choose what to buy and what to repair.

    moves: weeks that are played already, each as (units bought, carcasses repaired).

    The report's plan appears beside yours at the end. `.result` holds your `moves`, their `cost`
    in dollars, and its four `components`.

    >>> play = game([(10, 0), (0, 0), (0, 20)]).result
    >>> play.moves[-1], play.cost
    ((0, 20), 644)
    """
    alt = "The game's shelf and pile of carcasses, drawn over its twenty weeks as you play."
    scene = Scene(alt=alt, controls=lambda _: {}, draw=_draw, layout=stacked, view=Game)
    return Explorer(scene, played(moves))
