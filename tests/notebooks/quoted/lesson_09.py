import repairable_lib as lib
from repairable_kit.explorers.game_rules import reference_play

best = reference_play("just in time")
weeks = [week for week, move in enumerate(best.moves, 1) if any(move)]
assert weeks == [1, 5, 8, 11, 15, 18]

NUMBERS = [lib.EXAMPLE_2.r2, reference_play("clock").cost, best.cost, *weeks, *best.moves[0]]
