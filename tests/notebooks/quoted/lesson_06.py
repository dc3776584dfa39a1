import repairable_lib as lib

ITEM = lib.EXAMPLE_1
FREE, ADJUSTED = lib.unconstrained_policy(ITEM), lib.adjusted_policy(ITEM)
ROUNDED, BEST = lib.rounded_policy(ITEM), lib.optimal_policy(ITEM)
GAP = ROUNDED.T1 - 5 * ROUNDED.T2
PRINTED = [plan for item in lib.report.PRINTED.values() for plan in item.values()]
SECOND = [plan(lib.EXAMPLE_2) for plan in (lib.unconstrained_policy, lib.rounded_policy)]

REPAIRED, IN_SHOP = ITEM.r * ITEM.D, ITEM.r0 * ITEM.D * ITEM.tau2
MORE = ITEM.r0 * ITEM.D * (0.4 - ITEM.tau2)
POOLED = lib.optimal_policy(ITEM.replace(D=2 * ITEM.D)).cost
DISCARDING = lib.optimal_policy(ITEM.replace(r0=0)).cost
SAVED = DISCARDING - BEST.cost + (ITEM.C1 - ITEM.C2) * REPAIRED
PERFECT = lib.optimal_policy(ITEM.replace(r0=1, r2=1)).cost

NUMBERS = [
    ITEM.r, ITEM.R, ITEM.R * ITEM.D, REPAIRED,
    2 * ITEM.A2 * ITEM.r0 * ITEM.r2**2 * ITEM.D, ITEM.h2 + ITEM.h1 * ITEM.r2 * (1 - 2 * ITEM.R),
    ROUNDED.X2, ITEM.D * 5 * ROUNDED.T2, ROUNDED.n - 5, 2.47, 2.47**2,
    FREE.Q1, FREE.Q2, FREE.n, ADJUSTED.Q1, ROUNDED.T1, ROUNDED.T2, ROUNDED.n,
    *ROUNDED.components, ITEM.h1 * ITEM.R * ROUNDED.Q2, ITEM.h1 * ROUNDED.Q2 / 2,
    ROUNDED.delta_a, ROUNDED.delta_a - GAP,
    *(number for plan in PRINTED for number in plan.values()),
    4.97,  # as the report prints it
    SECOND[0].n**2, SECOND[1].n, SECOND[1].cost,
    2 * BEST.cost, POOLED, 1 - POOLED / (2 * BEST.cost),
    IN_SHOP + MORE, MORE, ITEM.h2 * MORE,
    round(SAVED, -3), ITEM.C2 + SAVED / REPAIRED, ITEM.C2 + (SAVED - ITEM.h2 * IN_SHOP) / REPAIRED,
    PERFECT, BEST.cost - PERFECT, (ITEM.C1 - ITEM.C2) * ITEM.R * ITEM.D,
    20 / 0.8, 400 - 250,
    0.3, 1000,  # among the choices offered
]  # fmt: skip
