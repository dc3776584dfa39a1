// SymPy printed this from the derivation. To renew it: python -m tools.print_formulas
const MODEL = {
  R: ({ r0, r2 }) => -r0*r2 + 1,
  T1: ({ D, Q1, R }) => Q1/(D*R),
  T2: ({ D, Q2, r0, r2 }) => Q2/(D*r0*r2),
  t1: ({ T2, k }) => T2*k,
  X2: ({ Q2, r2 }) => Q2/r2,
  delta_a: ({ T1, m, tau1 }) => T1*m - tau1,
  m: ({ T1, tau1 }) => Math.floor(tau1/T1) + 1,
  freeQ1: ({ A1, D, R, h1 }) => Math.sqrt(2)*Math.sqrt(A1)*Math.sqrt(D)*Math.sqrt(R)/Math.sqrt(h1),
  freeQ2: ({ A2, D, R, h1, h2, r0, r2 }) => Math.sqrt(2)*Math.sqrt(A2)*Math.sqrt(D)*Math.sqrt(r0)*r2*Math.sqrt(1/(h1*r2*(1 - 2*R) + h2)),
  nSquared: ({ A1, A2, R, h1, h2, r0, r2 }) => A1*r0*(-2*R*h1*r2 + h1*r2 + h2)/(A2*R*h1),
  Q2: ({ A1, A2, D, R, h1, h2, n, r0, r2 }) => Math.sqrt(A1*D*r0*r2/n + A2*D*r0*r2)/Math.sqrt((1/2)*R*h1*n/(r0*r2) - R*h1 + (1/2)*h1 + (1/2)*h2/r2),
  Q1: ({ Q2, R, n, r0, r2 }) => Q2*R*n/(r0*r2),
  A1Part: ({ A1, D, Q1, R }) => A1*D*R/Q1,
  A2Part: ({ A2, D, Q2, r0, r2 }) => A2*D*r0*r2/Q2,
  h1Part: ({ Q1, Q2, h1, k }) => h1*((1/2)*Q1 - Q2*k + (1/2)*Q2),
  h2Part: ({ Q2, h2, r2 }) => (1/2)*Q2*h2/r2,
};
