// The sawtooth, worked out and drawn in the browser. It makes the frames that Python would send.

const PANELS = ["shelf", "pile"];
const HEADROOM = 1.25, SHRINK_BELOW = 0.4; // as in plots/pen.py
// Each panel's key: what a thing is, its words, and its words where there is little room.
const KEYS = {
  shelf: [
    ["delivery", "▲ bought lot arrives", "▲ bought"],
    ["repair", "● repair lot arrives", "● repaired"],
    ["order", "▽ order placed", "▽ order"],
  ],
  pile: [
    ["induction", "○ carcasses go into repair", "○ into repair"],
    ["shop", "band: one batch in the shop, for τ₂", "band: in shop"],
  ],
};

// Where the panels go on a sheet `pixels` wide. A small one has fewer units, and so larger letters.
function plotFor(pixels) {
  const across = Math.min(Math.max(20 * Math.floor(pixels / 18), 340), 640);
  const down = across * (across < 420 ? 0.7 : 0.61);
  const floor = down - 44, between = 38, panels = floor - 28 - between;
  const shelf = [28 + 0.6 * panels, 28];
  return { size: [across, down], left: 52, right: across - 14, shelf, pile: [floor, shelf[0] + between] };
}

// What `Readout.html` writes for this plan.
function readoutOf(plan, years, [noRepairs, noLosses]) {
  const [Q1, Q2] = written([plan.Q1, plan.Q2]);
  const entries = [
    ["bought lot Q₁", Q1, " units"], ["repair lot Q₂", Q2, " units"],
    ["cycle ratio n", plan.n?.toLocaleString("en-US") ?? "–", ""], ["annual cost K", written([plan.K], true), " $/yr"],
  ];
  const notes = [
    years < plan.cycle && `There are too many lots to draw, so only the first ${figures(years, 3)} years are shown. `,
    !plan.Q2 && noRepairs, !plan.Q1 && noLosses,
  ];
  const cells = entries.map(([name, value, unit]) => `<div><dt>${name} </dt><dd><b>${value}</b>${unit} </dd></div>`);
  return withNote(`<div class="rl-row"><dl>${cells.join("")}</dl></div>`, notes.filter(Boolean).join(""));
}

function withNote(rows, note) {
  const last = element("p", { class: "rl-note" }, note).outerHTML;
  return `<div class="mathjax_ignore tex2jax_ignore">${rows}${last}</div>`;
}

// The top of an axis that reaches `high`. It stays `old` while it can, so that the curve is seen to change.
function heldTop(old, high) {
  const span = high || 1;
  return high <= old && span >= SHRINK_BELOW * old ? old : HEADROOM * span;
}

// The plan for `item`, its stocks, and the tops of the axes, which were `old` before.
function workOut(item, old, ghost) {
  const plan = bestPlan(item);
  const longest = MOST_TEETH * Math.min(plan.T1 || Infinity, plan.T2 || Infinity);
  const tops = { time: heldTop(old.time, Math.min(2 * plan.cycle, longest)) };
  const stocks = stocksOf(plan, tops.time);
  const peak = (points = []) => Math.max(0, ...points.map(([, level]) => level));
  for (const name of PANELS) {
    tops[name] = heldTop(old[name], Math.max(1.04 * peak(stocks[name]), peak(ghost?.[name])));
  }
  return { plan, stocks, tops };
}

function axisTo(top, mostTicks) {
  const power = 10 ** Math.floor(Math.log10(top / mostTicks));
  const step = power * [1, 2, 5, 10].find((x) => x * power * mostTicks >= top);
  const [size, suffix] = top < 1e4 || top >= 1e9 ? [1, ""] : top < 1e6 ? [1e3, "k"] : [1e6, "M"];
  const label = (x) => (x < 1e-3 || x >= 1e9 ? Number(x.toPrecision(2)).toExponential() : figures(x / size, 4) + suffix);
  return { top, ticks: every(step, 0, top).map((x) => [x, x ? label(x) : "0"]) };
}

// A stock as `readCurves` takes it: in whole ticks and grains, each less the one before.
function pointable(name, axes, points, jumps) {
  const unit = (values) => 10 ** (Math.floor(Math.log10(Math.max(...values) || 1)) - 5);
  const pack = (values, size) => values.map((x, i) => Math.round(x / size) - Math.round((values[i - 1] ?? 0) / size));
  const [time, level] = [0, 1].map((way) => points.map((point) => point[way]));
  const [tick, grain] = [unit(time), unit(level)];
  return {
    name, axes, tick, grain, unit: "units", drawn: true, time: pack(time, tick), level: pack(level, grain),
    jumps: Object.fromEntries(jumps.map(([words, times]) => [words, pack(times, tick)])),
  };
}

function backgroundOf(plot, axes, alt) {
  const svg = element("svg"), frame = add(svg, "g");
  drawAxes(frame, plot, axes, []);
  for (const name of PANELS) {
    const key = add(frame, "text", { class: "rl-key", x: plot.right, y: plot[name][1] - 12 });
    for (const [kind, long, short] of KEYS[name]) {
      add(key, "tspan", { "data-is": kind }, `   ${plot.size[0] < 620 ? short : long}`);
    }
  }
  const panels = PANELS.map((name) => ({
    box: [plot.left, plot[name][1], plot.right, plot[name][0]],
    x: [0, axes.time.top], y: [0, axes[name].top], log: [false, false],
  }));
  return { id: JSON.stringify(panels), size: plot.size, alt, svg: svg.innerHTML, axes: panels };
}

// The part of a curve that comes before `years`.
function upTo(years, points) {
  const next = points.findIndex(([time]) => time > years);
  if (next < 0) return points;
  const [[t0, y0], [t1, y1]] = [points[next - 1], points[next]];
  return [...points.slice(0, next), [years, y0 + ((y1 - y0) * (years - t0)) / (t1 - t0)]];
}

function marksOf(plot, axes, plan, stocks, ghost) {
  const { x, y } = chartScales(plot, axes);
  const whole = element("svg"), lots = stocks.shelf.length / 2;
  const svg = add(whole, "g", { class: lots > MOST_MARKS ? "rl-crowded" : lots > 25 ? "rl-many" : "" });
  for (const name of PANELS) {
    const [bottom, top] = plot[name];
    const line = (kind, points) => {
      const places = points.map(([time, level]) => [x(time), y(name, level)]);
      return add(svg, "polyline", { class: kind, "data-is": name, points: places.join(" ") });
    };
    if (plan.Q2) {
      const start = stocks.times.induction.find((time) => time >= 0.2 * plan.T2) ?? axes.time.top;
      const span = x(Math.min(start + plan.tau2, axes.time.top)) - x(start);
      add(svg, "rect", { class: "rl-band", "data-is": "shop", x: x(start), y: top, width: span, height: bottom - top });
    }
    if (ghost) line("rl-ghost", upTo(axes.time.top, ghost[name]));
    line("rl-under", [[0, 0], ...stocks[name], [stocks[name].at(-1)[0], 0]]);
    line("rl-curve", stocks[name]);
  }
  for (const [kind, times] of Object.entries(stocks.times)) {
    const [name] = EVENTS[kind];
    for (const time of times.length > MOST_MARKS ? [] : times) {
      const levels = kind === "order" ? [0] : stocks[name].filter(([t]) => t === time).map(([, level]) => level);
      const [foot, head] = [Math.min(...levels), Math.max(...levels)].map((level) => y(name, level));
      add(svg, "path", { class: "rl-jump", "data-is": kind, d: `M${x(time)} ${foot}V${head}` });
      drawMark(svg, kind, x(time), head);
    }
  }
  return whole.innerHTML;
}

// The artist that `renderScene` asks for. Python's `frame` has the controls and the tops of the
// axes as it last knew them, and `pinned` is the frame that Pin kept.
function makeArtist(model) {
  let tops;

  function ghostOf(pinned) {
    const item = valuesOf(pinned);
    return refusalOf(item) ? null : workOut(item, pinned.tops).stocks;
  }

  function picture(item, plot) {
    const ghost = model.get("pinned") && ghostOf(model.get("pinned"));
    const { plan, stocks, tops: held } = workOut(item, tops, ghost);
    tops = held;
    const axes = { time: axisTo(tops.time, 6), shelf: axisTo(tops.shelf, 4), pile: axisTo(tops.pile, 4) };
    const { delivery, repair, induction } = stocks.times;
    const curves = [
      pointable("RFI", 0, stocks.shelf, [["a bought lot arrives", delivery], ["a repair lot arrives", repair]]),
      pointable("NRFI", 1, stocks.pile, [["carcasses go into repair", induction]]),
    ];
    const [marks, readout] = [marksOf(plot, axes, plan, stocks, ghost), readoutOf(plan, tops.time, model.get("notes"))];
    return [backgroundOf(plot, axes, model.get("alt")), { marks, curves, readout, refused: false }];
  }

  function refusal(sentence, { size }) {
    const blank = { id: `blank ${size}`, size, alt: model.get("alt"), svg: "", axes: [] };
    return [blank, { marks: "", readout: withNote("", sentence), refused: true }];
  }

  function draw(item, isAhead, width) {
    // Python's word counts only once it has heard every move. Until then it is an old echo.
    const fromPython = isAhead ? {} : model.get("frame");
    tops = fromPython.tops ?? tops;
    const why = refusalOf(item);
    const sentence = fromPython.refusal ?? (why && `No picture: ${why} Move the last slider back, or choose a preset.`);
    const [background, frame] = sentence ? refusal(sentence, plotFor(width)) : picture(item, plotFor(width));
    return [background, { ...frame, background: background.id }];
  }

  return { draw, more: () => ({ tops }) };
}

function render({ model, el }) {
  el.classList.add("rl-sawtooth");
  return renderScene(model, el, makeArtist(model));
}

export default { render };
