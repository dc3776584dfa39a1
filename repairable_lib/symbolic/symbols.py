"""The report's symbols. Declaring them positive lets SymPy simplify square roots."""

import sympy as sp

D, r0, r2, R, tau1, tau2 = sp.symbols("D r0 r2 R tau1 tau2", positive=True)
A1, A2, C1, C2, h1, h2 = sp.symbols("A1 A2 C1 C2 h1 h2", positive=True)
Q1, Q2, T1, T2, t, t1, t2, k = sp.symbols("Q1 Q2 T1 T2 t t1 t2 k", positive=True)
n, i, m = sp.symbols("n i m", positive=True, integer=True)

# Areas (unit-years), average stocks (units), costs and reorder points.
A_U, A_V, A_Vi, A_W, A_T1, A_N = sp.symbols("A_U A_V A_Vi A_W A_T1 A_N", positive=True)
RFI, NRFI, trough = sp.symbols("RFI NRFI trough", real=True)
K, K_T1, K_full, K_star, saving = sp.symbols("K K_T1 K_full K_star saving", real=True)
Q1_star, Q2_star, X2, delta_a = sp.symbols("Q1_star Q2_star X2 delta_a", positive=True)

# Section 6: the limits, the inductions used without a limit, and the multipliers.
P, L, I1, I2, L0 = sp.symbols("P L I1 I2 L0", positive=True)
lambda1, lambda2, lambda3, lambda4 = sp.symbols("lambda1:5", positive=True)

BY_NAME = {name: value for name, value in dict(globals()).items() if isinstance(value, sp.Symbol)}
