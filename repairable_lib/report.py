"""The examples of Hatchett, McNall, Schrady and Zehna (1966), and the numbers printed for them."""

from .item import Item

EXAMPLE_1 = Item(
    D=120, r0=0.95, r2=0.95, A1=100, A2=50, h1=100, h2=50,
    C1=500, C2=250, tau1=1, tau2=0.25, name="Example 1",
)  # fmt: skip
EXAMPLE_2 = Item(
    D=12_000, r0=0.9, r2=0.9, A1=50, A2=50, h1=20, h2=10,
    C1=100, C2=50, tau1=0.75, tau2=0.25, name="Example 2",
)  # fmt: skip

# Section 6 gives no A1. The $100 here is ours, borrowed from Example 1.
SECTION_6_ITEMS = (
    Item(D=240, r0=0.95, r2=0.95, A1=100, A2=50, h1=120, h2=60, C1=600, C2=300, name="Item 1"),
    Item(D=2000, r0=0.9, r2=0.9, A1=100, A2=50, h1=20, h2=10, C1=100, C2=60, name="Item 2"),
    Item(D=200, r0=0.95, r2=0.95, A1=100, A2=50, h1=200, h2=100, C1=1000, C2=700, name="Item 3"),
)

# Ours: it loses 40% of its units, which makes every part of the sawtooth wide enough to see.
SKETCH = Item(
    D=120, r0=0.8, r2=0.75, A1=400, A2=50, h1=100, h2=50, tau1=0.25, tau2=0.05, name="Sketch"
)

# Two items of ours on which the report's method fails.
MOSTLY_LOST = Item(D=500, r0=0.3, r2=0.9, A1=80, A2=40, h1=30, h2=6, name="Mostly lost")
COSTLY_INDUCTION = Item(D=1000, r0=0.7, r2=0.9, A1=10, A2=400, h1=20, h2=8, name="Costly induction")
# Ours too: its best lots are a fraction of one unit.
SLOW_SPARE = Item(D=2, r0=0.9, r2=0.9, A1=200, A2=100, h1=5000, h2=2500, name="Slow spare")


def _printed(*values: float) -> dict[str, float]:
    return dict(zip(("Q1", "Q2", "T1", "T2", "n", "cost"), values, strict=True))


# Section 5 as printed: example, then policy, then the name of the Policy attribute.
PRINTED = {
    "Example 1": {
        "unconstrained": _printed(4.838, 9.017, 0.4135, 0.0833, 4.93, 1684.53),
        "adjusted": _printed(4.873, 9.017, 0.4165, 0.0833, 5.0026, 1684.54),
        "rounded": _printed(5, 9, 0.427, 0.0831, 5.14, 1684.80),
    },
    "Example 2": {
        "unconstrained": _printed(106.77, 203.33, 0.0468, 0.0209, 2.239, 6914.75),
        "adjusted": _printed(95.30, 203.33, 0.0418, 0.0209, 2, 6928.55),
        "rounded": _printed(95, 203, 0.0417, 0.0209, 1.995, 6929.33),
    },
}

# The six terms of 4-9 for Example 1, in the report's order.
PRINTED_TERMS = {
    "unconstrained": (241.84, 600.53, 237.33, 241.90, -87.92, 450.85),
    "adjusted": (240.10, 600.53, 237.33, 243.65, -87.92, 450.85),
    "rounded": (234.00, 601.67, 236.88, 250.00, -87.75, 450.00),
}

# The reorder times for Example 1's rounded lots, in years but for m.
PRINTED_REORDER = {"m": 3, "delta_a": 0.281, "gap": 0.0116, "corrected": 0.2694}

# Section 6, by the limit L: the three Q2, the inductions a year, λ2 and K2.
PRINTED_SECTION_6 = {
    None: (11.64, 83.01, 8.23, 60.04, 0, 6004.08),
    50: (13.97, 99.84, 9.88, 50, 21.98, 6104.90),
}
