import repairable_lib as lib

three = lib.Catalogue.from_items(lib.SECTION_6_ITEMS)
theirs, whole = (lib.solve_catalogue(three, L=50, whole_units=x) for x in (False, True))
held_back = lib.true_cost(three, theirs.Q1, theirs.Q2, "just in time").sum()

NUMBERS = [
    len(lib.synthetic_catalogue()),
    theirs.cost_as_run - whole.cost_as_run,
    theirs.cost_as_run - held_back,
]
