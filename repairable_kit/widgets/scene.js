// The sliders, the picture and the readout of one explorer, and their talk with Python.

const PATIENCE = 2500; // milliseconds before a move is sent again
const MOST_TRIES = 8;
const NO_ANSWER = "Python is not answering. If no other cell is running, run this cell again.";

// One move is on its way at a time, and later ones merge while they wait. So a slow link never
// builds a queue, and the last answer is for the last position. `more()` goes with each move.
function makeLink(model, onChange, more) {
  const name = uniqueName();
  let count = 0, waiting = {}, unanswered = {}, sent = null, timer;

  function transmit() {
    clearTimeout(timer);
    if (sent.tries < MOST_TRIES) timer = setTimeout(repeat, PATIENCE * (1 + sent.tries));
    try {
      model.send({ token: sent.token, values: sent.values, again: sent.again, ...more?.() });
    } catch {
      // The kernel has gone, which `repeat` will report.
    }
  }

  function repeat() {
    Object.assign(sent, { tries: sent.tries + 1, again: true });
    link.isLate = true;
    transmit();
    onChange();
  }

  function send(again = false) {
    const values = { ...sent?.values, ...waiting };
    sent = { token: `${name}-${++count}`, values, tries: 0, again: again || Boolean(sent?.again) };
    waiting = {};
    transmit();
  }

  const link = {
    isLate: false,
    unanswered: () => unanswered,
    move(values) {
      Object.assign(waiting, values);
      Object.assign(unanswered, values);
      if (!sent || sent.tries) send();
    },
    flush: () => Object.keys(waiting).length && send(),
    // A preset must come after every move made before it, and no repeat may undo it.
    giveWay() {
      link.flush();
      if (sent) sent.values = {};
    },
    ask: (again) => sent || send(again),
    hear() {
      if (!sent || model.get("answered") !== sent.token) return;
      clearTimeout(timer);
      [sent, unanswered, link.isLate] = [null, { ...waiting }, false];
      link.flush();
    },
    close: () => clearTimeout(timer),
  };
  return link;
}

const valuesOf = (frame) => Object.fromEntries(Object.entries(frame.controls).map(([name, x]) => [name, x.value]));

// Copies of the numbers that stay with the picture on a narrow screen. Unless the scene has marked
// some, they are the first two and the first annual cost.
function headlineOf(readout) {
  const [marked, all] = [".rl-main", "dl > div"].map((x) => [...readout.querySelectorAll(x)]);
  const third = all.slice(2).find((cell) => cell.textContent.includes("$/yr")) ?? all[2];
  const chosen = marked.length ? marked : [all[0], all[1], third].filter(Boolean);
  return chosen.map((cell) => cell.cloneNode(true));
}

// The model's `notices`, {control: sentence}, are shown each under its slider.
// With an `artist`, the picture does not wait for Python, who only hears of each move.
// `artist.draw(values, isAhead, width)` gives a background and a frame, `width` pixels wide, for
// values that may be ahead of Python's. `artist.more()` is what else Python should hear.
function renderScene(model, el, artist) {
  const column = element("div", { class: "rl-sliders" });
  const picture = makePicture({ onDrag });
  const instead = element("p", { class: "rl-instead", "aria-hidden": true });
  const readout = element("div", { class: "rl-readout", role: "status" });
  const notice = element("p", { class: "rl-notice", role: "status" });
  const words = element("div", { class: "rl-words" }, notice, readout);
  const headline = element("dl", { class: "rl-headline mathjax_ignore", "aria-hidden": true });
  picture.el.firstChild.append(instead);
  picture.el.append(headline);
  el.classList.add("rl-view", "rl-scene");
  el.append(picture.el, column, words);

  const link = makeLink(model, paintSoon, artist?.more);
  const sliders = new Map();
  const stop = new AbortController();
  let specs, shownReadout, shownNotices, isDue = false, isCutOff = false, sheetWidth = innerWidth;
  const isAhead = () => Object.keys(link.unanswered()).length > 0;

  function move(values) {
    link.move(values);
    if (artist) paintSoon();
  }

  function onDrag(values) {
    const now = positions();
    const moves = Object.entries(values).flatMap(([name, value]) => {
      const { steps, disabled } = specs.list.find((spec) => spec.name === name);
      const step = steps.reduce((a, b) => (Math.abs(b - value) < Math.abs(a - value) ? b : a));
      return disabled || step === now[name] ? [] : [[name, step]];
    });
    for (const [name, value] of moves) sliders.get(name).show({ value });
    if (moves.length) move(Object.fromEntries(moves));
  }

  // An answer to an earlier move must not pull a slider back from under the hand.
  const positions = () => ({ ...valuesOf(model.get("frame")), ...link.unanswered() });

  function paintSliders() {
    if (specs !== model.get("sliders")) {
      const last = specs;
      specs = model.get("sliders");
      for (const spec of specs.id && specs.id === last?.id ? [] : specs.list) {
        if (!sliders.has(spec.name)) {
          sliders.set(spec.name, makeSlider(spec, (value) => move({ [spec.name]: value })));
          column.append(sliders.get(spec.name).el);
        }
        sliders.get(spec.name).configure(spec);
      }
    }
    const values = positions();
    for (const [name, slider] of sliders) slider.show({ value: values[name] });
  }

  function paintNotices() {
    // A slider that has still to go back would clear its notice as it went.
    if (shownNotices === model.get("notices") || isAhead()) return;
    const [before, now] = [shownNotices ?? {}, model.get("notices") ?? {}];
    shownNotices = model.get("notices");
    for (const name in { ...before, ...now }) sliders.get(name)?.say(now[name] ?? "");
  }

  function paint() {
    isDue = false;
    link.hear();
    if (!model.get("frame")?.controls) return;
    const [background, frame] =
      artist?.draw(positions(), isAhead(), sheetWidth) ?? [model.get("background"), model.get("frame")];
    if (frame.background !== background.id) return link.ask(true);
    paintSliders();
    picture.show(background, frame);
    paintNotices();
    if (frame.readout !== shownReadout) {
      readout.innerHTML = shownReadout = frame.readout;
      headline.replaceChildren(...headlineOf(readout));
    }
    const silence = link.isLate || isCutOff ? (el.dataset.noAnswer ?? NO_ANSWER) : "";
    const isStale = Boolean(silence) && !artist;
    const sentence = silence || (model.get("notice") ?? "");
    const why = isStale ? silence : frame.refused ? readout.textContent : "";
    if (notice.textContent !== sentence) notice.textContent = sentence;
    if (instead.textContent !== why) instead.textContent = why;
    el.classList.toggle("rl-refused", frame.refused);
    el.classList.toggle("rl-stale", isStale);
  }

  function paintSoon() {
    if (!isDue) queueMicrotask(paint);
    isDue = true;
  }

  function onClick({ target }) {
    const root = el.closest(".rl-explorer");
    if (!root?.contains(target) || !target.closest(".rl-buttons, .rl-choices")) return;
    link.giveWay();
    // An ipywidgets button hears no answer. If no frame follows it, ask a question that gets one.
    const frame = model.get("frame");
    if (root.matches(".jupyter-widgets")) setTimeout(() => frame === model.get("frame") && link.ask(), 500);
  }

  // The keyboard must not work a slider that lies behind the picture.
  function uncover() {
    const target = document.activeElement;
    if (!column.contains(target)) return;
    const [own, over] = [target, picture.el].map((x) => x.getBoundingClientRect());
    if (own.right > over.left && own.top + own.height / 2 < over.bottom) {
      target.closest(".rl-dial").scrollIntoView({ block: "end" });
    }
  }

  function onCutOff() {
    setTimeout(() => {
      isCutOff = Boolean(el.closest(".jupyter-widgets-disconnected"));
      paintSoon();
    });
  }

  // The readout keeps the greatest height it has had, so that the buttons stay under the pointer.
  // The picture leaves room for the height it began with.
  let width, tallest;
  const sizes = new ResizeObserver(([{ contentRect: box }]) => {
    const isNewWidth = box.width !== width;
    [width, tallest] = [box.width, Math.max(isNewWidth ? 0 : tallest, box.height)];
    requestAnimationFrame(() => {
      words.style.minHeight = `${tallest}px`;
      if (isNewWidth) el.parentElement?.style.setProperty("--rl-words", `${box.height}px`);
    });
  });
  sizes.observe(readout);

  const sheetSizes = new ResizeObserver(([{ contentRect: box }]) => {
    sheetWidth = box.width || sheetWidth;
    requestAnimationFrame(paintSoon);
  });
  if (artist) {
    sheetSizes.observe(picture.el.firstChild);
    // The picture looks finished, so the next cell that is run must find Python at the same place.
    for (const name of ["pointerup", "focusout"]) column.addEventListener(name, link.flush);
  }

  const traits = ["background", "sliders", "frame", "pinned", "notice", "notices", "answered"];
  for (const name of traits) model.on(`change:${name}`, paintSoon);
  model.on("comm_live_update", onCutOff);
  addEventListener("click", onClick, { capture: true, signal: stop.signal });
  // A key may scroll the page, and the picture follows only in the next frame.
  column.addEventListener("keyup", () => requestAnimationFrame(uncover));
  const leave = joinExplorer(model, el);
  paint();

  return () => {
    for (const name of traits) model.off(`change:${name}`, paintSoon);
    model.off("comm_live_update", onCutOff);
    for (const close of [leave, link.close, picture.close]) close();
    for (const observer of [sizes, sheetSizes]) observer.disconnect();
    stop.abort();
  };
}
