"""The report's symbols: `from repairable_lib.symbolic.symbols import *` gives them all.

Declaring them positive lets SymPy simplify square roots. The counts are not declared whole: the
course works with n = 2.47, and SymPy would take floor(n) for n.
"""

import sympy as sp

D, r0, r2, R, tau1, tau2 = sp.symbols("D r0 r2 R tau1 tau2", positive=True)
A1, A2, C1, C2, h1, h2 = sp.symbols("A1 A2 C1 C2 h1 h2", positive=True)
Q1, Q2, T1, T2, t, t1, t2, k = sp.symbols("Q1 Q2 T1 T2 t t1 t2 k", positive=True)
n, i, m = sp.symbols("n i m", positive=True)
I = sp.Symbol("I", positive=True)  # noqa: E741 (the report's holding rate, in h1 = I·C1)

# Areas (unit-years), average stocks (units), costs and reorder points.
A_U, A_V, A_Vi, A_W, A_T1, A_N = sp.symbols("A_U A_V A_Vi A_W A_T1 A_N", positive=True)
RFI, NRFI, trough = sp.symbols("RFI NRFI trough", real=True)
K, K_T1, K_full, K_star, saving = sp.symbols("K K_T1 K_full K_star saving", real=True)
Q1_star, Q2_star, X1, X2, delta_a = sp.symbols("Q1_star Q2_star X1 X2 delta_a", positive=True)

# Section 6: the limits, the inductions used without a limit, and the multipliers.
P, L, I1, I2, L0 = sp.symbols("P L I1 I2 L0", positive=True)
lambda1, lambda2, lambda3, lambda4 = sp.symbols("lambda1:5", positive=True)
# Item j of M, the costs that each limit touches, and the Lagrangians.
j, M = sp.symbols("j M", positive=True)
K1j, K2j, K1, K2, K3, K4 = sp.symbols("K1j K2j K1:5", real=True)
J, J1, J2, J3, J4 = sp.symbols("J J1:5", real=True)

# The course's own: r = r0·r2, a cost a/Q + c·Q, and its least square α·n + β/n + constant.
r, a, c, alpha = sp.symbols("r a c alpha", positive=True)
b, beta = sp.symbols("b beta", real=True)  # b is the part of c that does not grow with n
# Lesson 11: the cost H of holding the slack, the common measure g, and T1/T2 = p/q.
H = sp.Symbol("H", positive=True)
g, slack = sp.symbols("g slack", nonnegative=True)
p, q = sp.symbols("p q", positive=True)

BY_NAME = {name: value for name, value in dict(globals()).items() if isinstance(value, sp.Symbol)}


class Total(sp.Function):
    """Σ over the items j = 1 … M of Section 6, of a formula written for one item.

    Args:
        term: what each item adds, in the item's own symbols.

    Only one term of the sum holds a given item's lot, so the slope in a lot is that term's:

    >>> (lambda3 * (Total(C1 * Q1) - I1)).diff(Q1)
    C1*lambda3
    """

    nargs = 1
    OF_AN_ITEM = frozenset(
        (D, r0, r2, r, R, A1, A2, C1, C2, h1, h2, k, Q1, Q2, Q1_star, Q2_star, T1, T2, K1j, K2j)
    )

    def _eval_derivative(self, symbol: sp.Symbol) -> sp.Expr:
        slope = self.args[0].diff(symbol)
        return slope if symbol in self.OF_AN_ITEM or slope == 0 else Total(slope)

    def _eval_evalf(self, prec: int) -> None:
        return None
