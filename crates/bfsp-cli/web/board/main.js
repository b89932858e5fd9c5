// Handles the keys and what the server has to tell, and starts to listen to it.

import { byId, fill } from "../chart/dom.js";
import "./screens.js";
import { pick } from "./charts.js";
import { newOrder, solveOrStop } from "./header.js";
import { change, nudge, toggleFirm, togglePin } from "./order.js";
import { poll, select, store, watch } from "./store.js";
import { step } from "./table.js";
import { attempt, sentence, tell } from "./widgets.js";

/** Those that act in the chart and the table. @type {Record<string, () => unknown>} */
const KEYS = {
  ArrowUp: () => step(-1),
  ArrowLeft: () => step(-1),
  ArrowDown: () => step(1),
  ArrowRight: () => step(1),
  PageUp: () => step(-10),
  PageDown: () => step(10),
  Home: () => step(-Infinity),
  End: () => step(Infinity),
  "Shift ArrowUp": () => nudge(-1),
  "Shift ArrowLeft": () => nudge(-1),
  "Shift ArrowDown": () => nudge(1),
  "Shift ArrowRight": () => nudge(1),
  Enter: change,
  p: togglePin,
  f: toggleFirm,
  n: newOrder,
  s: solveOrStop,
  "/": () => byId("search").focus(),
  "Shift /": () => byId("search").focus(),
  Escape: () => (pick(""), select(null)),
  "Control z": () => attempt("undo"),
  "Control y": () => attempt("redo"),
  "Control Shift z": () => attempt("redo"),
};

addEventListener("keydown", (event) => {
  const { target, key } = event;
  const isTaken = target instanceof Element && target.closest(key === "Enter" ? "input, select, button, summary" : "input:not([type=checkbox]), select, .menu[open]");
  if (isTaken || event.altKey || !store.plan || store.showsReading || document.querySelector("dialog")) return;
  const name = [(event.ctrlKey || event.metaKey) && "Control", event.shiftKey && "Shift", key.length === 1 ? key.toLowerCase() : key];
  const action = KEYS[name.filter(Boolean).join(" ")];
  if (!action) return;
  event.preventDefault();
  action();
});

watch(
  () => [store.state?.notice[0]],
  () => {
    const [number, text] = store.state?.notice ?? [];
    // A reload does not tell it again.
    if (text && sessionStorage.getItem(location.pathname) !== String(number)) tell(text, false);
    if (text) sessionStorage.setItem(location.pathname, String(number));
  },
);

watch(
  () => [store.isOffline, store.fault, store.state?.board?.unsaved],
  () => {
    const unsaved = store.state?.board?.unsaved;
    const offline = "The board's server has stopped. Your work is kept: start bfsp-cli board again, and it opens where you were.";
    fill(byId("trouble"), unsaved ? sentence(`the last steps are not saved, so keep the board running and save the plan under Hand over: ${unsaved}`) : store.isOffline ? offline : store.fault);
  },
);

poll();
