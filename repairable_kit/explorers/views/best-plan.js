// The best lots for any values at all, their stocks, and their numbers as text. This file only
// chooses among the formulas in MODEL, which SymPy prints from the course's derivation.

const ROUNDING = 1e-12;
const MOST_TEETH = 1000, MOST_MARKS = 70;

// Why `Item` would refuse these values, if it would.
function refusalOf(item) {
  for (const [name, x] of Object.entries(item)) {
    const must = (what) => `${name} = ${figures(x, 12)} is not allowed; it ${what}`;
    if (name === "D" && x <= 0) return must("must be above 0.");
    if (["r0", "r2"].includes(name) && (x < 0 || x > 1)) {
      const hint = 1 < x && x <= 100 ? ` For ${figures(x, 12)}%, write ${figures(x / 100, 12)}.` : "";
      return must(`must be between 0 and 1.${hint}`);
    }
    if (x < 0) return must("cannot be negative.");
    if (x && (x < 1e-30 || x > 1e30)) {
      return `${name} = ${figures(x, 6)} is beyond what can be computed; keep it between 1e-30 and 1e+30.`;
    }
  }
  const r = item.r0 * item.r2;
  const free = (cost, why) => `${cost} = 0 leaves no best lot: with free ${why} is always cheaper. It must be above 0.`;
  if (!item.A1 && r < 1) return free("A1", "orders, a smaller Q1");
  if (!item.A2 && r > 0) return free("A2", "inductions, a smaller Q2");
  if (!item.h1 && (r < 1 || !item.h2)) return free("h1", "storage, a larger lot");
}

// The item with its best lots for whole n, their timing and their cost, as `optimal_policy` has them.
function bestPlan(item) {
  const R = Number(MODEL.R(item).toFixed(15)); // in floats, 1 - 0.9 * 0.9 is not 0.19
  const plan = { ...item, R, k: R, Q1: 0, Q2: 0 };
  if (!item.r0 || !item.r2) plan.Q1 = MODEL.freeQ1(plan);
  else if (!R) plan.Q2 = MODEL.freeQ2(plan);
  else {
    const square = MODEL.nSquared(plan);
    const below = Math.floor(Math.sqrt(Math.max(1, square)));
    plan.n = below * (below + 1) < square * (1 - ROUNDING) ? below + 1 : below;
    plan.Q2 = MODEL.Q2(plan);
    plan.Q1 = MODEL.Q1(plan);
  }
  // Whatever belongs to a lot that the item never has is 0/0, and counts as 0.
  for (const name of ["T1", "T2", "t1", "X2"]) plan[name] = MODEL[name](plan) || 0;
  plan.K = ["A1", "A2", "h1", "h2"].reduce((sum, name) => sum + (MODEL[`${name}Part`](plan) || 0), 0);
  plan.m = MODEL.m({ ...plan, tau1: item.tau1 * (1 + ROUNDING) });
  plan.delta_a = plan.Q1 && Math.min(MODEL.delta_a(plan), plan.T1);
  plan.cycle = plan.T1 || plan.T2;
  return plan;
}

// The times `first`, `first + gap`, ... that come before `years`.
function every(gap, first, years) {
  const length = gap && Math.ceil((years * (1 - ROUNDING) - first) / gap);
  return Array.from({ length }, (_, i) => first + i * gap);
}

// The vertices of a stock that starts at `start`, moves at `slope`, and makes `jumps` of [time, size].
function teeth(start, slope, jumps, years) {
  const points = [[0, start]];
  for (const [time, size] of jumps.sort((a, b) => a[0] - b[0])) {
    points.push([time, start + slope * time], [time, (start += size) + slope * time]);
  }
  return [...points, [years, start + slope * years]];
}

// Both stocks up to `years`, and the times of each kind of event.
function stocksOf({ D, r0, Q1, Q2, X2, T1, T2, t1, tau2, delta_a }, years) {
  const inShop = Math.ceil(((tau2 % T2) * (1 - ROUNDING) - t1) / T2);
  const first = Math.max(0, t1 + inShop * T2 - (tau2 % T2)) || 0;
  const times = {
    delivery: every(T1, 0, years), repair: every(T2, t1, years), induction: every(T2, first, years),
    order: years < MOST_MARKS * T1 ? every(T1, delta_a, years) : [],
  };
  const jumps = (kind, size) => times[kind].map((time) => [time, size]);
  const returns = Q2 && r0 * D;
  return {
    times,
    shelf: teeth(0, -D, [...jumps("delivery", Q1), ...jumps("repair", Q2)], years),
    pile: teeth(returns * (T2 - first), returns, jumps("induction", -X2), years),
  };
}

// Python's format "g".
function figures(x, count) {
  const [digits, power] = x.toExponential(count - 1).split("e").map(Number);
  if (-4 <= power && power < count) return String(Number(x.toPrecision(count)));
  return `${digits}e${power < 0 ? "-" : "+"}${String(Math.abs(power)).padStart(2, "0")}`;
}

// Numbers of one unit, written as `Readout` writes them.
function written(numbers, isMoney = false) {
  const fixed = (x, decimals) => x.toFixed(decimals).replace(/^\d+/, (whole) => Number(whole).toLocaleString("en-US"));
  const readable = (x) => (100 <= x && x < 1e12 ? fixed(x, 2).replace(/\.00$/, "") : figures(x, 4));
  const usual = numbers.filter((x) => x < 1e12), largest = Math.max(...usual);
  let decimals = Math.max(0, ...usual.map((x) => readable(x).match(/\.(\d+)$/)?.[1].length ?? 0));
  if (isMoney && largest >= 1) decimals = largest < 1e6 ? 2 : 0;
  const losesFigures = (x) => x < 10 ** (1 - decimals) && Number(x.toFixed(decimals)) !== x;
  return numbers.map((x) => (x >= 1e12 || losesFigures(x) ? readable(x) : fixed(x, decimals)));
}
