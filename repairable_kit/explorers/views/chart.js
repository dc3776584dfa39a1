// The frame of the two sawtooths, for every view that draws them in the browser.

// Each kind of event: its panel, its shape, its name, and how far from the right its key stands.
const EVENTS = {
  delivery: ["shelf", "M0 -6l6 10h-12z", "bought lot", 284],
  repair: ["shelf", "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0", "repair lot", 188],
  order: ["shelf", "M0 5l5.5 -9h-11z", "order placed", 98],
  induction: ["pile", "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0", "induction", 98],
};

function drawMark(parent, kind, left, top) {
  const transform = `translate(${left} ${top})`;
  return add(parent, "path", { class: "rl-mark", "data-is": kind, d: EVENTS[kind][1], transform });
}

/** The place in `plot` of a time, and of a level of the "shelf" or the "pile". */
function chartScales(plot, axes) {
  return {
    x: (time) => plot.left + ((plot.right - plot.left) * time) / axes.time.top,
    y: (name, level) => plot[name][0] + ((plot[name][1] - plot[name][0]) * level) / axes[name].top,
  };
}

/** Draw the `axes`, each with a top, ticks and perhaps a title, where `plot` says, and a key to the `kinds` of event. */
function drawAxes(frame, plot, axes, kinds) {
  const { x, y } = chartScales(plot, axes);
  for (const [name, title] of [["shelf", "RFI (units)"], ["pile", "NRFI (units)"]]) {
    for (const [level, text] of axes[name].ticks) {
      add(frame, "path", { class: level ? "rl-grid" : "rl-axis", d: `M${plot.left} ${y(name, level)}H${plot.right}` });
      add(frame, "text", { x: plot.left - 9, y: y(name, level) + 4, "text-anchor": "end" }, text);
    }
    add(frame, "text", { class: "rl-title", "data-is": name, x: 4, y: plot[name][1] - 12 }, axes[name].title ?? title);
  }
  const [floor] = plot.pile;
  for (const [time, text] of axes.time.ticks) {
    add(frame, "path", { class: "rl-axis", d: `M${x(time)} ${floor}v5` });
    add(frame, "text", { x: x(time), y: floor + 20, "text-anchor": "middle" }, text);
  }
  add(frame, "text", { x: (plot.left + plot.right) / 2, y: floor + 39, "text-anchor": "middle" }, axes.time.title ?? "time (years)");
  for (const [kind, [name, , words, fromRight]] of Object.entries(EVENTS)) {
    if (!kinds.includes(kind)) continue;
    const [left, top] = [plot.right - fromRight, plot[name][1] - 12];
    drawMark(frame, kind, left, top - 4);
    add(frame, "text", { x: left + 10, y: top }, words);
  }
}
