// An explorer's dealings with the page around it: keys, Projector, pressed buttons and downloads.

function element(tag, attributes = {}, ...children) {
  const namespace = tag === "svg" ? "2000/svg" : "1999/xhtml";
  const node = document.createElementNS(`http://www.w3.org/${namespace}`, tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

// Every widget gets its own copy of this script, so a counter would repeat.
const uniqueName = () => `rl${Math.random().toString(36).slice(2, 10)}`;

function saveFile(name, data) {
  const href = URL.createObjectURL(new Blob([data]));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

// Whether the control that has the focus has a use for this key. JupyterLab gets the others.
function isOwnKey({ target, key, ctrlKey, metaKey, shiftKey, altKey }) {
  const isCommand = ctrlKey || metaKey;
  if (key === "Enter" && (isCommand || shiftKey || altKey)) return false;
  if (target.matches("[type=text], [type=number], select")) {
    return key !== "Escape" && (!isCommand || /^([acvxyz]|\w{3,})$/i.test(key)); // to edit text
  }
  const used = target.matches("button") ? /^(Enter| )$/ : /^(Arrow|Page|Home|End| )/;
  return !isCommand && used.test(key);
}

// Fills the window with `root`, and holds the focus there. Returns a function that undoes it.
function project(root) {
  const stop = new AbortController();
  const listen = (name, listener) => addEventListener(name, listener, { capture: true, signal: stop.signal });
  const [button, holder] = [root.querySelector(".rl-project"), root.parentElement];
  const focused = root.contains(document.activeElement) ? document.activeElement : button;
  const controls = () =>
    [...root.querySelectorAll("input, button, select, [tabindex]")].filter((x) => x.offsetParent && !x.disabled);
  const takeFocus = () => (controls().find((x) => x.matches(".rl-lead")) ?? controls()[0])?.focus({ preventScroll: true });

  holder.style.minHeight = `${root.offsetHeight}px`; // keep the page's place
  // A popover lies over the whole page, whatever clips its ancestors.
  const dialog = { popover: "manual", tabindex: -1, role: "dialog", "aria-modal": true, "aria-label": "Projector" };
  for (const name in dialog) root.setAttribute(name, dialog[name]);
  root.classList.add("rl-projector");
  root.showPopover?.();
  takeFocus();

  function keepInside(event) {
    if (!root.isConnected || root.contains(event.target)) return;
    event.stopPropagation();
    takeFocus();
  }
  listen("focusin", keepInside);
  listen("keydown", keepInside);
  listen("keydown", (event) => {
    if (!root.isConnected) return;
    if (event.key === "Escape") {
      event.stopPropagation();
      button.click();
    }
    const order = event.shiftKey ? controls().reverse() : controls();
    if (event.key === "Tab" && [root, order.at(-1)].includes(event.target)) {
      event.preventDefault();
      order[0].focus();
    }
  });

  // On the website it is a step in the history, so that Back closes it. Jupyter keeps its own.
  if (!root.matches(".jupyter-widgets")) {
    history.pushState({ projector: true }, "");
    listen("popstate", () => button.click());
  }

  return () => {
    stop.abort();
    if (history.state?.projector) history.back();
    for (const name in dialog) root.removeAttribute(name);
    root.classList.remove("rl-projector");
    holder.style.minHeight = "";
    focused.focus({ preventScroll: true });
  };
}

// Call once from `render`. Nothing here waits for Python, so it all works with no kernel.
// `step(1)` and `step(-1)` hear the page keys, which a clicker sends, and the left and right arrows.
function joinExplorer(model, el, step) {
  const stop = new AbortController();
  let root, request, leaveProjector;

  function followButtons() {
    for (const toggle of root.querySelectorAll(".rl-toggle")) {
      toggle.setAttribute("aria-pressed", toggle.classList.contains("mod-active"));
    }
    if (root.querySelector(".rl-project.mod-active")) leaveProjector ??= project(root);
    else leaveProjector = leaveProjector?.();
  }
  const watcher = new MutationObserver(followButtons);

  function onKey(event) {
    const { key, target } = event;
    const isCommand = event.ctrlKey || event.metaKey;
    const arrows = target.matches("select, input") ? {} : { ArrowRight: 1, ArrowLeft: -1 };
    const way = { PageDown: 1, PageUp: -1, ...arrows }[key];
    if (step && way && !isCommand && !event.altKey) {
      event.preventDefault();
      event.stopPropagation();
      step(way);
    }
    // A notebook that cannot be seen may be saved, but not changed.
    if (leaveProjector ? !(isCommand && key === "s") : isOwnKey(event)) event.stopPropagation();
  }

  // ipywidgets makes the parts of a box one by one, and only then puts them together.
  function join() {
    root = el.closest(".rl-explorer");
    root?.addEventListener("keydown", onKey, { signal: stop.signal });
    const toolbar = root?.querySelector(".rl-buttons");
    if (toolbar && el.isConnected) {
      watcher.observe(toolbar, { subtree: true, childList: true, attributeFilter: ["class"] });
      followButtons();
    } else if (!el.isConnected || root?.matches(".jupyter-widgets")) {
      request = setTimeout(join, 50);
    }
  }
  join();

  const download = (message, buffers) => message.download && saveFile(message.download, buffers[0]);
  model.on("msg:custom", download);

  return () => {
    stop.abort();
    watcher.disconnect();
    leaveProjector?.();
    clearTimeout(request);
    model.off("msg:custom", download);
  };
}
