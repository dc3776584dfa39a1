// The game. A page of the website has no Python, so the weeks are worked out here as well as in
// game_rules.py. Every number of the rules comes from there, and a test holds the two together.

const MOST_SQUARES = 40;
const dollars = (amount) => `$${amount.toLocaleString("en-US")}`;
const counted = (count, one, many = `${one}s`) => `${count} ${count === 1 ? one : many}`;

/** The shelf and the pile once a move has landed. */
function landed(rules, { shelf, pile }, [buy, repair]) {
  return { shelf: shelf + buy + (repair / rules.GROUP) * rules.GOOD, pile: pile - repair };
}

/** The stocks so many `weeks` after `stocks`, if nothing lands. */
function later(rules, { time, shelf, pile }, weeks) {
  return { time: time + weeks, shelf: shelf - weeks * rules.DEMAND, pile: pile + weeks * rules.RETURNS };
}

/** The corners of both sawtooths, the lots that landed, and the four costs. */
function played(rules, moves) {
  const corners = [{ time: 0, shelf: 0, pile: rules.FIRST_PILE }];
  const lots = [];
  const costs = { delivery: 0, repair: 0, shelf: 0, pile: 0 };
  for (const [time, [buy, repair]] of moves.entries()) {
    const before = corners.at(-1);
    const start = { time, ...landed(rules, before, [buy, repair]) };
    const end = later(rules, start, 1);
    if (buy) lots.push({ kind: "delivery", time, level: before.shelf + buy });
    if (repair) lots.push({ kind: "repair", time, level: start.shelf });
    costs.delivery += buy ? rules.ORDER : 0;
    costs.repair += repair ? rules.BATCH : 0;
    costs.shelf += (rules.ON_SHELF * (start.shelf + end.shelf)) / 2;
    costs.pile += (rules.IN_PILE * (start.pile + end.pile)) / 2;
    corners.push(start, end);
  }
  const cost = Object.values(costs).reduce((a, b) => a + b);
  return { moves, corners, lots, costs, cost, now: corners.at(-1) };
}

/** Why this move cannot be made from the stocks `now`, or nothing if it can. */
function refusal(rules, now, [buy, repair]) {
  const { DEMAND, GROUP, WEEKS } = rules;
  if (![buy, repair].every((x) => Number.isInteger(x) && x >= 0)) return "Use whole numbers, from 0 up.";
  if (buy > WEEKS * DEMAND) return `The whole game needs only ${WEEKS * DEMAND} units, so buy no more than that.`;
  if (repair > now.pile) return `You cannot repair ${repair}: only ${now.pile} carcasses are waiting.`;
  if (repair % GROUP) {
    const fewer = repair - (repair % GROUP);
    const more = fewer + GROUP <= now.pile ? ` or ${fewer + GROUP}` : "";
    return `Carcasses are repaired in groups of ${GROUP}. Try ${fewer}${more}.`;
  }
  const { shelf } = landed(rules, now, [buy, repair]);
  if (shelf < DEMAND) {
    return `A customer would wait: ${DEMAND} units are needed this week, and the shelf would hold ${shelf}. Buy or repair more.`;
  }
}

function costNames({ lots }) {
  const count = (kind) => lots.filter((lot) => lot.kind === kind).length;
  return {
    delivery: counted(count("delivery"), "order"),
    repair: counted(count("repair"), "repair batch", "repair batches"),
    shelf: "holding good units",
    pile: "holding carcasses",
  };
}

/** One sentence on where the money went: the cost that did most to part `yours` from the `report`. */
function verdict(yours, report) {
  const extra = yours.cost - report.cost;
  const weight = (kind) => (extra ? Math.sign(extra) * (yours.costs[kind] - report.costs[kind]) : yours.costs[kind]);
  const kind = Object.keys(yours.costs).reduce((a, b) => (weight(b) > weight(a) ? b : a));
  const [name, spent] = [costNames(yours)[kind], dollars(yours.costs[kind])];
  if (!extra) return `Your ${dollars(yours.cost)} matches the report's plan, and its largest part is ${spent} for ${name}.`;
  const gap = `${name} cost you ${spent}, against its ${dollars(report.costs[kind])}`;
  const outcome = extra > 0 ? `is ${dollars(extra)} more than the report's plan` : `beats the report's plan by ${dollars(-extra)}`;
  return `Your ${dollars(yours.cost)} ${outcome}, above all because ${gap}.`;
}

/** A play whose lots never change, in words. */
function recipe({ moves }) {
  const sentences = ["Buy", "Repair"].map((verb, column) => {
    const weeks = moves.flatMap((move, week) => (move[column] ? [week + 1] : []));
    return `${verb} ${moves[weeks[0] - 1][column]} in weeks ${new Intl.ListFormat("en-GB").format(weeks.map(String))}.`;
  });
  return sentences.join(" ");
}

/** Axes with room for all these corners. */
function axesFor(rules, corners) {
  const axis = (title, top, step) => {
    const ticks = Array.from({ length: top / step + 1 }, (_, i) => [i * step, String(i * step)]);
    return { title, top, ticks };
  };
  const stock = (name, title) => {
    const peak = Math.max(40, ...corners.map((corner) => corner[name]));
    const step = [20, 50, 100, 200, 500].find((size) => 4 * size >= peak);
    return axis(title, step * Math.ceil(peak / step), step);
  };
  return {
    time: axis("weeks gone", rules.WEEKS, 5),
    shelf: stock("shelf", "good units on the shelf"),
    pile: stock("pile", "carcasses in the pile"),
  };
}

/** Draw `play`, and dashed, the corners that lie `ahead`. The lettering keeps the page's size. */
function drawPlay(svg, play, axes, ahead) {
  const zoom = parseFloat(getComputedStyle(svg.parentNode).fontSize) / 14;
  const [width, height] = [svg.clientWidth / zoom, svg.clientHeight / zoom];
  const split = 26 + 0.58 * (height - 104);
  const plot = { left: 42, right: width - 10, shelf: [split, 26], pile: [height - 44, split + 34] };
  const { x, y } = chartScales(plot, axes);
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  svg.replaceChildren();
  drawAxes(add(svg, "g"), plot, axes, []);
  for (const name of ["shelf", "pile"]) {
    const points = (corners) => corners.map((corner) => [x(corner.time), y(name, corner[name])]).join(" ");
    const ground = (time) => ({ time, [name]: 0 });
    const group = add(svg, "g", { "data-is": name });
    add(group, "polygon", { class: "rl-under", points: points([ground(0), ...play.corners, ground(play.now.time)]) });
    add(group, "polyline", { class: "rl-curve", points: points(play.corners) });
    if (!ahead) continue;
    add(group, "polyline", { class: "rl-ahead", points: points(ahead) });
    add(group, "circle", { class: "rl-now", cx: x(play.now.time), cy: y(name, play.now[name]), r: 5 });
  }
  for (const { kind, time, level } of play.lots) drawMark(svg, kind, x(time), y("shelf", level));
}

/** A play's total, its sawtooths and its four costs. Returns a function that shows one. */
function addPanel(parent, name, title) {
  const panel = add(parent, "div", { class: "rl-panel", "data-play": name });
  const heading = add(panel, "p", { class: "rl-heading" });
  add(heading, "span", {}, title);
  const total = add(heading, "b", { class: "rl-total" });
  const svg = add(panel, "svg", { role: "img" });
  const list = add(panel, "div", { class: "rl-costs" });
  const rows = ["delivery", "repair", "shelf", "pile"].map((kind) => {
    const row = add(list, "div", { "data-is": kind });
    const key = add(row, "svg", { viewBox: "-7 -8 14 14", "aria-hidden": true });
    if (kind in EVENTS) drawMark(key, kind, 0, 0);
    else add(key, "path", { class: "rl-curve", d: "M-6 4V-5L6 4" });
    return { kind, words: add(row, "span"), bar: add(add(row, "span"), "i"), amount: add(row, "b") };
  });
  const caption = add(panel, "p", { class: "rl-caption" });

  return (play, { axes, dearest, ahead, words = "" } = {}) => {
    panel.hidden = !play;
    if (!play) return;
    total.textContent = dollars(play.cost);
    caption.textContent = words;
    for (const { kind, words, bar, amount } of rows) {
      words.textContent = costNames(play)[kind];
      bar.style.width = `${(100 * play.costs[kind]) / dearest}%`;
      amount.textContent = dollars(play.costs[kind]);
    }
    const peak = (stock) => Math.max(...play.corners.map((corner) => corner[stock]));
    const peaks = `The shelf peaks at ${peak("shelf")}, and the pile at ${peak("pile")}.`;
    svg.setAttribute("aria-label", `Sawtooths of ${counted(play.now.time, "week")}. ${peaks}`);
    if (svg.clientWidth) drawPlay(svg, play, axes, ahead);
  };
}

/** One stock, as a count and as squares in columns of `column`, above the box that changes it. */
function addCard(parent, { stock, noun, column, holding, verb, step, terms }) {
  const card = add(parent, "div", { class: "rl-card", "data-is": stock });
  const heading = add(card, "p");
  const count = add(heading, "b", { class: "rl-count" });
  add(heading, "span", {}, ` ${noun}`);
  const squares = add(card, "div", { class: "rl-squares", "aria-hidden": true });
  squares.style.setProperty("--column", column);
  for (let i = 0; i < MOST_SQUARES; i++) add(squares, "i");
  add(card, "p", { class: "rl-terms" }, `Each costs ${dollars(holding)} a week`);

  const [id, termsId] = [uniqueName(), uniqueName()];
  add(card, "label", { for: id }, verb);
  const row = add(card, "div", { class: "rl-amount" });
  const nudge = (by) => {
    const text = by > 0 ? `+${by}` : `−${-by}`;
    add(row, "button", { type: "button", tabindex: -1, "aria-describedby": termsId }, text).onclick = () => {
      box.value = Math.max(0, Math.min(box.max, Number(box.value) + by));
      box.dispatchEvent(new Event("input", { bubbles: true }));
    };
  };
  nudge(-column);
  const box = add(row, "input", { id, type: "number", inputmode: "numeric", min: 0, step, "aria-describedby": termsId });
  nudge(column);
  add(card, "p", { id: termsId, class: "rl-terms" }, terms);
  box.onfocus = () => box.select(); // so that typing replaces the 0

  function show(now, next) {
    count.textContent = now;
    [...squares.children].forEach((square, i) => {
      square.className = i < Math.min(now, next) ? "rl-held" : i < Math.max(now, next) ? "rl-moved" : "";
    });
  }
  return { box, show };
}

function start(root, model, rules) {
  const { WEEKS, DEMAND, RETURNS, GROUP, GOOD } = rules;
  const [report, best] = [played(rules, rules.report), played(rules, rules.best)];
  const story = add(root, "p", { class: "rl-story" },
    `Each week ${DEMAND} units fail, and you must replace them from the shelf. Of those, ${RETURNS} come back as ` +
    "carcasses, which you can repair. What you buy or repair arrives at once. Spend as little as you can.");
  const summary = add(root, "p", { class: "rl-verdict", tabindex: -1 });
  const stage = add(root, "div", { class: "rl-stage" });
  const desk = add(stage, "div", { class: "rl-desk" });
  const calendar = add(desk, "p", { class: "rl-heading" });
  const week = add(calendar, "span");
  const progress = add(calendar, "span", { class: "rl-progress" });
  const shelf = addCard(desk, {
    stock: "shelf", noun: "on the shelf", column: DEMAND, holding: rules.ON_SHELF, verb: "Buy", step: 1,
    terms: `${dollars(rules.ORDER)} an order, of any size`,
  });
  const pile = addCard(desk, {
    stock: "pile", noun: "carcasses", column: GROUP, holding: rules.IN_PILE, verb: "Repair", step: GROUP,
    terms: `${dollars(rules.BATCH)} a batch, of any size. ${GOOD} in ${GROUP} come out good.`,
  });
  const bar = add(stage, "div", { class: "rl-own-bar" });
  const button = (text, attributes) => add(bar, "button", { type: "button", ...attributes }, text);
  const next = button("Next week", { class: "rl-lead" });
  const reveal = button("Show the best", { class: "rl-lead" });
  const [undo, again] = [button("Undo"), button("Start again")];
  const news = add(stage, "p", { class: "rl-news", role: "status" });
  const showYours = addPanel(stage, "yours", "Your play");
  const showReport = addPanel(stage, "report", "The report's plan");
  const showBest = addPanel(stage, "best", "The best play");
  const boxes = [shelf.box, pile.box];
  let yours, showsBest, abandoned = [];

  const isOver = () => yours.moves.length === WEEKS;
  const typed = () => boxes.map((box) => (box.validity.badInput ? NaN : Number(box.value)));

  /** The corners that the typed move leads to, until the shelf is empty or the game is over. */
  function lookAhead() {
    const { now } = yours;
    if (refusal(rules, now, typed())) return [now, now, now];
    const from = { time: now.time, ...landed(rules, now, typed()) };
    return [now, from, later(rules, from, Math.min(from.shelf / DEMAND, WEEKS - now.time))];
  }

  function paint() {
    const { now } = yours;
    const over = isOver();
    const ahead = over ? undefined : lookAhead();
    root.dataset.plays = 1 + over + showsBest;
    story.hidden = desk.hidden = next.hidden = news.hidden = over;
    summary.hidden = !over;
    reveal.hidden = !over || showsBest;
    undo.setAttribute("aria-disabled", !yours.moves.length && !abandoned.length);
    again.setAttribute("aria-disabled", !yours.moves.length);
    update(summary, "textContent", over && verdict(yours, report));
    if (!over) {
      week.textContent = `Week ${now.time + 1} of ${WEEKS}`;
      progress.style.setProperty("--played", `${(100 * now.time) / WEEKS}%`);
      shelf.show(now.shelf, ahead[1].shelf);
      pile.show(now.pile, ahead[1].pile);
      [shelf.box.max, pile.box.max] = [WEEKS * DEMAND, now.pile];
    }
    const plays = [yours, report, best].slice(0, root.dataset.plays);
    const scales = {
      axes: axesFor(rules, [...plays.flatMap((play) => play.corners), ...(ahead ?? [])]),
      dearest: Math.max(3 * rules.ORDER, ...plays.flatMap((play) => Object.values(play.costs))),
    };
    const why = "Units wait as cheap carcasses until the shelf is empty. This is lesson 9's substitution, and no play costs less.";
    showBest(plays[2], { ...scales, words: `${recipe(best)} ${why}` });
    showReport(plays[1], { ...scales, words: recipe(report) });
    showYours(yours, { ...scales, ahead });
  }

  function say(words, isRefusal = false) {
    news.textContent = words;
    news.classList.toggle("rl-refusal", isRefusal);
  }

  function outlook({ shelf, time }) {
    const weeks = Math.floor(shelf / DEMAND);
    if (!weeks) return "not enough for this week. Buy or repair.";
    return weeks < WEEKS - time ? `enough for ${counted(weeks, "week")}.` : "enough to finish.";
  }

  function advise() {
    const { now } = yours;
    const [, from] = lookAhead();
    if (!typed().some((amount) => amount !== 0)) say(`Week ${now.time + 1}: the shelf holds ${now.shelf}, ${outlook(now)}`);
    else say(refusal(rules, now, typed()) ?? `The shelf would hold ${from.shelf}, ${outlook(from)}`);
  }

  function load(move = [0, 0]) {
    [yours, showsBest] = [played(rules, model.get("moves")), false];
    boxes.forEach((box, i) => (box.value = move[i]));
    paint();
    advise();
  }

  /** Make these the moves, tell Python, and leave the focus where the next key is of use. */
  function choose(moves, move) {
    const focused = document.activeElement;
    model.set("moves", moves);
    model.save_changes();
    load(move);
    if (isOver()) summary.focus(); // not a button, which one Enter too many would press
    else if (boxes.includes(focused)) focused.select();
  }

  next.onclick = () => {
    const why = refusal(rules, yours.now, typed());
    if (why) say(why, true);
    else choose([...yours.moves, typed()]);
  };
  undo.onclick = () => {
    const { moves } = yours;
    if (moves.length) choose(moves.slice(0, -1), moves.at(-1));
    else if (abandoned.length) choose(abandoned.splice(0));
  };
  again.onclick = () => {
    if (!yours.moves.length) return;
    abandoned = [...yours.moves];
    choose([]);
  };
  reveal.onclick = () => {
    showsBest = true;
    paint();
    const panel = stage.lastElementChild;
    panel.tabIndex = -1;
    panel.focus();
  };
  desk.oninput = () => {
    paint();
    advise();
  };
  root.onkeydown = (event) => {
    const isEnter = event.key === "Enter" && !(event.shiftKey || event.ctrlKey || event.metaKey || event.altKey);
    // In JupyterLab, a digit that missed its box would make the cell a heading, and end the game.
    if (isEnter || /^\d$/.test(event.key)) event.stopPropagation();
    if (isEnter && boxes.includes(event.target)) next.click();
  };

  load();
  return { paint, follow: () => String(model.get("moves")) === String(yours.moves) || load() };
}

function render({ model, el }) {
  const root = add(el, "div", { class: "rl-own rl-game mathjax_ignore", role: "group", "aria-label": "Run the stock point" });
  let game;

  function open() {
    const rules = model.get("rules");
    root.textContent = rules?.WEEKS ? "" : NOT_YET;
    if (rules?.WEEKS) game = start(root, model, rules);
  }

  const listeners = { "change:rules": open, "change:moves": () => game?.follow() };
  for (const name in listeners) model.on(name, listeners[name]);
  open();
  const sizes = new ResizeObserver(() => game?.paint());
  sizes.observe(root);
  const leave = joinExplorer(model, el);
  return () => {
    sizes.disconnect();
    for (const name in listeners) model.off(name, listeners[name]);
    leave();
  };
}

export default { render };
