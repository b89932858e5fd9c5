// Chooses the screen. It is loaded first, so that the other parts measure their elements once those are in view.

import { byId } from "../chart/dom.js";
import { store, watch } from "./store.js";

watch(
  () => [store.state?.board?.name],
  () => Object.assign(store, { selected: null, showsReading: false }),
);

watch(
  () => [store.state === null, store.state?.board?.name, store.plan, store.showsReading, store.pending > 0],
  () => {
    const board = store.state?.board;
    store.showsReading = Boolean(board) && (store.showsReading || !store.plan);
    const screen = !store.state ? "loading" : !board ? "start" : store.showsReading ? "reading" : "plan";
    for (const id of ["loading", "start", "reading", "plan"]) byId(id).hidden = id !== screen;
    document.body.ariaBusy = String(store.pending > 0);
  },
);
