// Matplotlib's picture in two layers, with markers to drag and curves to point at.

const JUMP_REACH = 6; // pixels from a jump at which the pointer is taken to mean it
const TIME_STEPS = 640; // times that pointing tells apart, across the picture
const LEAST_LABEL = 11.5, MOST_GROWTH = 1.7; // pixels, and times a label's own size

// Between a place in the picture and a coordinate of `axes`, along "x" or "y".
function scaleOf(axes, way) {
  const [left, top, right, bottom] = axes.box;
  const [from, to] = way === "x" ? [left, right] : [bottom, top];
  const log = axes.log[way === "x" ? 0 : 1];
  const [low, high] = axes[way].map((end) => (log ? Math.log(end) : end));
  return {
    place: (x) => from + (((log ? Math.log(x) : x) - low) / (high - low)) * (to - from),
    coordinate(place) {
      const x = low + Math.min(Math.max((place - from) / (to - from), 0), 1) * (high - low);
      return log ? Math.exp(x) : x;
    },
  };
}

function interpolate(x, xs, ys) {
  const next = xs.findIndex((other) => other >= x);
  if (next <= 0) return ys.at(next);
  return ys[next] + ((ys[next - 1] - ys[next]) * (xs[next] - x)) / (xs[next] - xs[next - 1]);
}

function unpack(differences) {
  let sum = 0;
  return differences.map((difference) => (sum += difference));
}

// A curve's level just before and just after `years`, or null where it has ended.
function levelsAt(curve, years) {
  const [time, level, at] = [unpack(curve.time), unpack(curve.level), years / curve.tick];
  const first = time.findIndex((x) => x >= at - 0.501);
  const last = time.findLastIndex((x) => x <= at + 0.501);
  if (first < 0 || last < 0) return null;
  if (first <= last) return [level[first] * curve.grain, level[last] * curve.grain];
  const share = (at - time[last]) / (time[first] - time[last]);
  return Array(2).fill((level[last] + share * (level[first] - level[last])) * curve.grain);
}

// What `curves` hold at `years`, or at the nearest jump within `reach` years of it.
function readCurves(curves, years, reach) {
  const jumps = curves.flatMap((curve) =>
    Object.entries(curve.jumps).flatMap(([words, times]) =>
      unpack(times).map((time) => ({ words, years: time * curve.tick, tick: curve.tick })),
    ),
  );
  const near = jumps.filter((jump) => Math.abs(jump.years - years) <= reach);
  near.sort((a, b) => Math.abs(a.years - years) - Math.abs(b.years - years));
  const time = near[0]?.years ?? years;
  const events = near.filter((jump) => Math.abs(jump.years - time) < jump.tick / 2);
  const stocks = curves.map((curve) => ({ curve, levels: levelsAt(curve, time) }));
  const words = [...new Set(events.map((jump) => jump.words))];
  return { time, words, stocks: stocks.filter((stock) => stock.levels) };
}

// Four figures for the curve's greatest level, unless it counts whole units.
function stockText({ curve, levels }) {
  const greatest = unpack(curve.level).reduce((a, b) => Math.max(a, Math.abs(b))) * curve.grain;
  const isCount = curve.grain === 1 && levels.every(Number.isInteger);
  const digits = isCount ? 0 : Math.min(Math.max(3 - Math.floor(Math.log10(greatest || 1)), 0), 20);
  const options = { minimumFractionDigits: digits, maximumFractionDigits: digits };
  const texts = levels.map((x) => (+x.toFixed(digits) + 0).toLocaleString("en-US", options));
  return `${curve.name} ${[...new Set(texts)].join(" → ").replaceAll("-", "−")} ${curve.unit}`;
}

// A small picture gets larger letters. A long label keeps its `textLength`, and so its room.
function enlargeLabels(svg, perPixel) {
  for (const text of svg.querySelectorAll("text[font-size]")) {
    const own = Number(text.getAttribute("font-size"));
    const size = Math.min(Math.max(own, LEAST_LABEL * perPixel), MOST_GROWTH * own);
    text.style.fontSize = size > own ? `${size}px` : "";
    // It grows about its middle, but an upright axis label moves clear of the ticks.
    const shift = text.hasAttribute("transform") ? (own - size) / 2 : (size - own) / 3;
    if (size > own) text.setAttribute("dy", shift);
    else text.removeAttribute("dy");
  }
}

// Keep the picture in view while the sliders under it or beside it scroll. CSS does that on a
// plain page, but in JupyterLab the cell's own scrolling boxes defeat it.
function keepInView(el, signal) {
  const scroller = () => (el.closest(".rl-projector") ? null : el.closest(".jp-WindowedPanel-outer"));
  let shift = 0;
  function follow() {
    const [outer, body] = [scroller(), el.closest(".rl-body")];
    let wanted = 0;
    if (outer && body) {
      const own = el.getBoundingClientRect();
      const controls = [...body.querySelectorAll(".rl-sliders, .rl-choices")];
      const end = Math.max(...controls.map((x) => x.getBoundingClientRect().bottom));
      const above = outer.getBoundingClientRect().top - own.top;
      wanted = Math.max(0, shift + Math.min(above, end - own.bottom));
    }
    if (wanted !== shift) el.style.translate = `0 ${(shift = wanted)}px`;
  }
  const sizes = new ResizeObserver(() => {
    const [outer, root] = [scroller(), el.closest(".rl-explorer")];
    if (outer?.clientHeight) root?.style.setProperty("--rl-room", `${outer.clientHeight}px`);
    if (outer && outer !== watched) sizes.observe((watched = outer));
    follow();
  });
  let watched;
  sizes.observe(el);
  signal.addEventListener("abort", () => sizes.disconnect());
  const onScroll = (event) => event.target === watched && follow();
  addEventListener("scroll", onScroll, { capture: true, passive: true, signal });
}

// `onDrag({name: value})` hears the values that a dragged marker stands for, not yet on steps.
function makePicture({ onDrag } = {}) {
  const prefix = uniqueName();
  const layer = (name) => element("svg", { class: name, "aria-hidden": true });
  const [back, marks] = [layer("rl-back"), layer("rl-marks")];
  const [grips, probe] = ["rl-grips", "rl-probe"].map((name) => element("div", { class: name }));
  const image = element("div", { role: "img" }, back, marks);
  const sheet = element("div", { class: "rl-sheet" }, image, probe, grips);
  const el = element("div", { class: "rl-picture" }, sheet);
  const stop = new AbortController();
  let background, frame, drag, pointer, width;

  const own = (svg) => svg.replace(/(id="|url\(#)@/g, `$1${prefix}`);
  const percent = (place, way) => `${(100 * place) / background.size[way]}%`;
  const styleAt = (x, y) => `left:${percent(x, 0)};top:${percent(y, 1)}`;

  function placeOf(event) {
    const box = sheet.getBoundingClientRect();
    const perPixel = background.size[0] / box.width;
    return { x: (event.clientX - box.x) * perPixel, y: (event.clientY - box.y) * perPixel, perPixel };
  }

  function fitLabels() {
    if (width && background) enlargeLabels(image, background.size[0] / width);
  }

  function show(nextBackground, nextFrame) {
    if (nextBackground.id !== background?.id) {
      const [across, down] = nextBackground.size;
      for (const svg of [back, marks]) svg.setAttribute("viewBox", `0 0 ${across} ${down}`);
      sheet.style.setProperty("--rl-shape", across / down);
      image.setAttribute("aria-label", nextBackground.alt);
      back.innerHTML = own(nextBackground.svg);
    }
    if (nextFrame.marks !== frame?.marks) marks.innerHTML = own(nextFrame.marks);
    [background, frame] = [nextBackground, nextFrame];
    fitLabels();
    const handles = onDrag ? (frame.handles ?? []) : [];
    while (grips.children.length < handles.length) grips.append(element("div", { class: "rl-grip" }));
    [...grips.children].forEach((grip, index) => {
      grip.hidden = !handles[index];
      if (handles[index]) grip.style.cssText = styleAt(...handles[index].at);
    });
    point();
  }

  function point() {
    const under = (curves) => {
      const boxes = curves.map((curve) => background.axes[curve.axes].box);
      return boxes.some((box) => box[1] <= pointer.y) && boxes.some((box) => pointer.y <= box[3]);
    };
    const curves = (pointer && !drag ? (frame.curves ?? []) : []).filter((curve) => {
      const [left, , right] = background.axes[curve.axes].box;
      return left <= pointer.x && pointer.x <= right;
    });
    if (!curves.length || !under(curves)) return probe.firstChild && probe.replaceChildren();

    const axes = curves.map((curve) => background.axes[curve.axes]);
    const scale = scaleOf(axes[0], "x");
    const span = (axes[0].x[1] - axes[0].x[0]) / (axes[0].box[2] - axes[0].box[0]);
    const reach = JUMP_REACH * pointer.perPixel * span;
    // Round first, so that the stocks are those at the very time that is shown.
    const step = (span * background.size[0]) / TIME_STEPS;
    const digits = Math.min(Math.max(0, Math.ceil(-Math.log10(step))), 20);
    const years = +scale.coordinate(pointer.x).toFixed(digits);
    const { time, words, stocks } = readCurves(curves, years, reach);
    const x = scale.place(time);
    const [top, bottom] = [Math.min(...axes.map((a) => a.box[1])), Math.max(...axes.map((a) => a.box[3]))];
    const lines = [`time ${time.toFixed(digits)} yr`, ...stocks.map(stockText)];
    const side = x > background.size[0] / 2 ? "rl-tip rl-leftward" : "rl-tip";
    probe.replaceChildren(
      element("div", { class: "rl-rule", style: `${styleAt(x, top)};height:${percent(bottom - top, 1)}` }),
      ...stocks.filter(({ curve }) => curve.drawn).map(({ curve, levels }) => {
        const y = scaleOf(background.axes[curve.axes], "y").place(levels[1]);
        return element("div", { class: "rl-dot", style: styleAt(x, y) });
      }),
      element("div", { class: side, style: styleAt(x, top) },
        ...lines.map((line) => element("div", {}, line)), ...words.map((x) => element("b", {}, x))),
    );
  }

  sheet.addEventListener("pointerdown", (event) => {
    if (!frame) return;
    pointer = placeOf(event);
    const handle = frame.handles?.[[...grips.children].indexOf(event.target)];
    if (handle && event.button === 0) {
      const grab = { x: handle.at[0] - pointer.x, y: handle.at[1] - pointer.y };
      drag = { handle, grab, axes: background.axes[handle.axes] };
      event.target.setPointerCapture(event.pointerId);
      event.preventDefault();
    }
    point();
  });
  sheet.addEventListener("pointermove", (event) => {
    if (!frame) return;
    pointer = placeOf(event);
    if (!drag) return point();
    const { handle, grab } = drag;
    drag.axes = background.axes[handle.axes] ?? drag.axes; // a refusal has no axes
    const moves = ["x", "y"].filter((way) => handle[way]).map((way) => {
      const [name, ...rule] = handle[way];
      const coordinate = scaleOf(drag.axes, way).coordinate(pointer[way] + grab[way]);
      return [name, rule.length === 1 ? rule[0] * coordinate : interpolate(coordinate, ...rule)];
    });
    onDrag(Object.fromEntries(moves));
  });
  for (const name of ["pointerup", "pointercancel", "pointerleave"]) {
    sheet.addEventListener(name, (event) => {
      drag = null;
      // A finger hides what it points at, so its reading stays after it lifts.
      const gone = name === "pointercancel" || (name === "pointerleave" && event.pointerType !== "touch");
      if (gone) pointer = null;
      if (frame) point();
    });
  }

  const sizes = new ResizeObserver(([{ contentRect }]) => {
    width = contentRect.width;
    fitLabels();
  });
  sizes.observe(sheet);
  stop.signal.addEventListener("abort", () => sizes.disconnect());
  keepInView(el, stop.signal);
  return { el, show, close: () => stop.abort() };
}
