"""The forms that the report prints, typed in for comparison. No derivation reads this file.

Slips of transcription are mended here; notebook 08 lists them.
"""

# ruff: noqa: I001 (sorted, the imports would take a line for each symbol)
from sympy import Eq, floor, sqrt

from . import symbols as s
from .symbols import (
    A1, A2, C1, C2, I1, I2, Q1, Q2, T1, T2, D, L, P, R, Total,
    h1, h2, i, k, lambda1, lambda2, lambda3, lambda4, n, r0, r2, t1, t2,
)  # fmt: skip

_U = t1 * Q1 - D * t1**2 / 2
_V = T2 * (2 * (n - 1) * (Q1 - D * t1) + (n**2 - n) * Q2 - (n - 1) ** 2 * D * T2) / 2
_W = t2 * (n * Q2 + Q1 - D * t1 - (n - 1) * D * T2) / 2
_K = (
    A1 * R * D / Q1 + A2 * r0 * r2 * D / Q2 + h2 * Q2 / (2 * r2)
    + h1 * Q1 / 2 - h1 * k * Q2 + h1 * Q2 / 2
)  # fmt: skip
_HOLDING = h2 / (2 * r2) + h1 / 2 - h1 * k
_K1 = A1 * R * D / Q1 + h1 * Q1 / 2
_K2 = A2 * r2 * r0 * D / Q2 + h2 * Q2 / (2 * r2) - h1 * k * Q2 + h1 * Q2 / 2

PRINTED_FORMS = {
    "4-1": Eq(s.A_U, _U),
    "trapezoid": Eq(s.A_Vi, T2 * (2 * i * Q2 + 2 * (Q1 - D * t1) - (2 * i - 1) * D * T2) / 2),
    "4-2": Eq(s.A_V, _V),
    "4-3": Eq(s.A_W, _W),
    "4-4": Eq(s.A_T1, _U + _V + _W),
    "NRFI area": Eq(s.A_N, n * T2 * Q2 / (2 * r2)),
    "4-5": Eq(
        s.K_T1,
        Q1 * C1 + A1 + A2 * T1 / T2 + C2 * Q2 * T1 / T2 + h2 * Q2 * T1 / (2 * r2) + h1 * s.A_T1,
    ),
    "4-6": Eq(
        s.K_full,
        Q1 * C1 / T1 + A1 / T1 + A2 / T2 + C2 * Q2 / T2 + h2 * Q2 / (2 * r2) + h1 * s.A_T1 / T1,
    ),
    "4-7": (
        Eq(T2, Q2 / (r2 * r0 * D)), Eq(T1 / T2, n), Eq(t1, k * T2),
        Eq(t1 + t2, T2), Eq(T1, Q1 / (R * D)), Eq(R, 1 - r0 * r2),
    ),
    "4-8": Eq(s.K_full, _K + C1 * R * D + C2 * r2 * r0 * D),
    "4-9": Eq(s.K, _K),
    "4-10": (Eq(-A1 * R * D / Q1**2 + h1 / 2, 0), Eq(-A2 * r0 * r2 * D / Q2**2 + _HOLDING, 0)),
    "4-11": Eq(s.Q1_star, sqrt(2 * A1 * R * D / h1)),
    "4-12": Eq(s.Q2_star, sqrt(2 * A2 * r0 * r2**2 * D / (h2 + r2 * h1 * (1 - 2 * k)))),
    "4-13": Eq(k, 1 - t2 / T2),
    "4-14": Eq(s.K_star, _K.subs({Q1: s.Q1_star, Q2: s.Q2_star})),
    "4-15": Eq(s.Q2_star, sqrt(2 * A2 * r0 * r2**2 * D / (h2 + r2 * h1 * (1 - 2 * R)))),
    "reorder": (
        Eq(s.X2, Q2 / r2), Eq(s.delta_a, s.m * T1 - s.tau1), Eq(s.m, floor(s.tau1 / T1) + 1),
    ),
    "6-1": Total(D / Q1) <= P,
    "6-2": Eq(s.K1j, _K1),
    "6-3": Eq(s.K1, Total(_K1)),
    "6-4": Eq(s.J1, Total(_K1) + lambda1 * (Total(D / Q1) - P)),
    "6-5": Eq(-A1 * R * D / Q1**2 + h1 / 2 - lambda1 * D / Q1**2, 0),
    "6-6": Eq(Total(D / Q1) - P, 0),
    "6-7": Eq(s.Q1_star, sqrt(2 * D * (A1 * R + lambda1) / h1)),
    "6-8": Eq(P, Total(sqrt(D * h1 / (2 * (A1 * R + lambda1))))),
    "6-9": Total(r2 * r0 * D / Q2) <= L,
    "6-10": Eq(s.K2j, _K2),
    "6-11": Eq(s.K2, Total(_K2)),
    "6-12": Eq(s.J2, Total(_K2) + lambda2 * (Total(r0 * r2 * D / Q2) - L)),
    "6-13": Eq(-A2 * r0 * r2 * D / Q2**2 + _HOLDING - lambda2 * r0 * r2 * D / Q2**2, 0),
    "6-14": Eq(Total(r2 * r0 * D / Q2) - L, 0),
    "6-15": Eq(s.Q2_star, sqrt(r2 * r0 * D * (A2 + lambda2) / _HOLDING)),
    "6-16": Eq(L, Total(sqrt(r2 * r0 * D * _HOLDING / (A2 + lambda2)))),
    "6-17": Total(C1 * Q1) <= I1,
    "6-18": Eq(s.J3, Total(_K1) + lambda3 * (Total(C1 * Q1) - I1)),
    "6-19": Eq(-A1 * R * D / Q1**2 + h1 / 2 + lambda3 * C1, 0),
    "6-20": Eq(Total(C1 * Q1) - I1, 0),
    "6-21": Eq(s.Q1_star, sqrt(A1 * R * D / (h1 / 2 + lambda3 * C1))),
    "6-22": Eq(I1, Total(C1 * sqrt(A1 * R * D / (h1 / 2 + lambda3 * C1)))),
    "6-23": Total(C2 * Q2) <= I2,
    "6-24": Eq(s.J4, Total(_K2) + lambda4 * (Total(C2 * Q2) - I2)),
    "6-25": Eq(-A2 * r2 * r0 * D / Q2**2 + _HOLDING + lambda4 * C2, 0),
    "6-26": Eq(Total(C2 * Q2) - I2, 0),
    "6-27": Eq(s.Q2_star, sqrt(A2 * r2 * r0 * D / (_HOLDING + lambda4 * C2))),
    "6-28": Eq(I2, Total(C2 * sqrt(A2 * r2 * r0 * D / (_HOLDING + lambda4 * C2)))),
    "6-29": Eq(s.K, s.K1 + s.K2),
    "6-30": Eq(
        s.J,
        Total(_K) + lambda1 * (Total(D / Q1) - P) + lambda2 * (Total(r2 * r0 * D / Q2) - L)
        + lambda3 * (Total(C1 * Q1) - I1) + lambda4 * (Total(C2 * Q2) - I2),
    ),
    # 6-31 and 6-32 are printed only as ∂J/∂Q = 0 and ∂J/∂λ = 0, with no slope worked out.
}  # fmt: skip

# What the report lays down rather than derives: whole labels, and places within a label's tuple.
DEFINITIONS = {"4-14", *(f"6-{x}" for x in (1, 2, 3, 4, 9, 10, 11, 12, 17, 18, 23, 24, 29, 30))}
DEFINED_PARTS = {"4-7": (1, 2, 3, 5), "reorder": (2,)}
