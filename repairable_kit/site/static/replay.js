// Stands in for the kernel: answers an explorer's moves, mostly with frames recorded from Python.

const NOT_LOADED = "That picture could not be loaded. Check the connection, and move again.";

function loadScript(src) {
  return new Promise((resolve, reject) => {
    const script = element("script", { src });
    script.onload = () => resolve(script);
    script.onerror = reject;
    document.head.append(script);
    script.addEventListener("load", script.remove);
  });
}

async function unpack(src) {
  const bytes = Uint8Array.from(atob((await loadScript(src)).packed), (x) => x.charCodeAt(0));
  return new Response(new Response(bytes).body.pipeThrough(new DecompressionStream("gzip"))).json();
}

// Each file is loaded once. One that failed is tried again when it is next needed.
const files = new Map();
function once(src, load) {
  if (!files.has(src)) {
    files.set(src, load(src));
    files.get(src).catch(() => files.delete(src));
  }
  return files.get(src);
}

// As much of a widget's model as the views use.
function makeModel(send) {
  const state = {}, listeners = {};
  const model = {
    send,
    get: (name) => state[name],
    set(name, value) {
      if (state[name] === value) return;
      state[name] = value;
      for (const listener of listeners[`change:${name}`] ?? []) listener();
    },
    update: (traits) => Object.entries(traits).forEach((trait) => model.set(...trait)),
    on: (event, listener) => (listeners[event] ??= new Set()).add(listener),
    off: (event, listener) => listeners[event]?.delete(listener),
    save_changes() {},
  };
  return model;
}

// The recorded position that has the moved controls where they were put, and keeps most others.
function nearest(start, now, moved) {
  const wanted = Object.entries(start.stops).map(([name, stops], index) => {
    if (!(name in moved)) return { stop: now[index + 2], weight: 1 };
    const gaps = stops.map((x) => (x === moved[name] ? 0 : Math.abs(x - moved[name]) || Infinity));
    return { stop: gaps.indexOf(Math.min(...gaps)), weight: 100 };
  });
  let best, least = Infinity;
  for (const position of start.positions) {
    let misses = 0;
    for (let index = 0; index < wanted.length; index++) {
      const stop = position[index + 2];
      // What cannot stay goes back to where it opened, not to some other place.
      if (stop !== wanted[index].stop) misses += wanted[index].weight + 5 * (stop !== start.positions[0][index + 2]);
    }
    if (misses < least) [best, least] = [position, misses];
  }
  return best;
}

// Answers moves with the nearest recorded frame, and says so under the control that was moved.
function recorded(model) {
  let start, now, lastMoved, sentBack = [];

  async function show(from, position) {
    const { frames, backgrounds } = await once(from.files[position[0]], unpack);
    const frame = frames[position[1]];
    [start, now] = [from, position];
    model.update({ sliders: from.sliders, background: backgrounds[frame.background], frame });
  }

  function setting(name) {
    const symbol = start.sliders.list.find((x) => x.name === name)?.label.split(" ")[0] ?? name;
    const { value } = model.get("frame").controls[name];
    return `${symbol} = ${typeof value === "number" ? boxText(value) : value}`.replace("= ≈", "≈ ");
  }

  async function move(values) {
    const [moved] = Object.keys(values);
    const before = model.get("frame").controls;
    await show(start, nearest(start, now, values));
    const after = model.get("frame").controls;
    const snapped = Object.keys(values).filter((name) => after[name].value !== values[name]);
    const back = Object.keys(after).filter((name) => !(name in values) && after[name].value !== before[name].value);
    if (back.length || moved !== lastMoved) sentBack = back; // a drag must not wipe the notice at once
    lastMoved = moved;
    const sentences = [
      snapped.length && `The nearest that this page has is ${snapped.map(setting).join(", ")}.`,
      sentBack.length && `Back to ${sentBack.map(setting).join(", ")}: this page does not have that combination.`,
    ];
    return sentences.filter(Boolean).join(" ");
  }

  return {
    move,
    open(from) {
      sentBack = [];
      return show(from, from.positions[0]);
    },
  };
}

// A view that draws itself is given its whole state. If it has sliders, its moves are echoed.
function ownView(model, root) {
  const pin = root.querySelector(".rl-pin");
  const keep = (frame) => {
    pin?.classList.toggle("mod-active", Boolean(frame));
    model.set("pinned", frame);
  };
  pin?.addEventListener("click", () => keep(model.get("pinned") ? null : model.get("frame")));
  return {
    async open({ small, large }, button) {
      const parts = Object.entries(large).map(async ([name, file]) => [name, await once(file, unpack)]);
      const state = structuredClone({ ...Object.fromEntries(await Promise.all(parts)), ...small });
      const pinned = button === "Reset" ? null : model.get("pinned");
      model.update(state);
      keep(pinned);
    },
    move(values, more) {
      const moved = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }]));
      model.set("frame", { ...more, controls: { ...model.get("frame").controls, ...moved } });
    },
  };
}

async function wake(box) {
  const root = box.querySelector(".rl-explorer");
  const el = root.querySelector(".rl-body > div");
  const choices = root.querySelectorAll("fieldset");
  const [index, { view }] = await Promise.all([unpack(box.dataset.index), once(box.dataset.view, loadScript)]);
  const model = makeModel(({ token, values = {}, again, ...more }) => {
    const [moved] = Object.keys(values);
    inTurn(() => moved && kernel.move(values, more), moved, token);
  });
  const kernel = (box.matches(".own-view") ? ownView : recorded)(model, root);
  const open = (button) => kernel.open(index.starts[index.buttons[button]], button);
  let queue = Promise.resolve();

  // A slow file must not let a later move overtake an earlier one. `action` may give a notice.
  function inTurn(action, moved, token) {
    box.setAttribute("aria-busy", true);
    const turn = queue.then(action).catch((error) => {
      if (error instanceof Error) reportError(error); // a failed download gives a mere Event
      return NOT_LOADED;
    }).then((notice) => {
      model.update({ notice: moved ? "" : (notice ?? ""), notices: moved && notice ? { [moved]: notice } : {} });
      if (token) model.set("answered", token);
      for (const choice of choices) {
        const { value } = model.get("frame").controls[choice.name];
        for (const radio of choice.elements) radio.checked = radio.value === value;
        choice.lastElementChild.textContent = choice.name === moved ? notice : "";
      }
      if (turn === queue) box.removeAttribute("aria-busy");
    });
    queue = turn;
  }

  await open("Reset");
  inTurn(() => {});
  root.addEventListener("click", ({ target }) => {
    if (target.dataset.start) inTurn(() => open(target.dataset.start));
    if (target.matches(".rl-project")) target.classList.toggle("mod-active");
  });
  for (const choice of choices) {
    choice.addEventListener("change", ({ target }) => model.send({ values: { [choice.name]: target.value } }));
  }
  el.dataset.noAnswer = "Loading…";
  box.querySelector("img").remove();
  root.hidden = false;
  view.render({ model, el });
}

// All wake as the page loads, so that none moves the text later, under a reader's eye.
const allAwake = Promise.all([...document.querySelectorAll(".explorer")].map((box) =>
  wake(box).catch((error) => {
    box.append(element("p", { class: "aside" }, "This picture could not be made to move. Reload the page to try again."));
    reportError(error);
  }),
));
