// Messages, dialogs and fields that several parts of the page use.

/** @import { Child } from "../chart/dom.js" */
/** @import { Answer } from "./types.js" */
import { byId, fill, h } from "../chart/dom.js";
import { act, store } from "./store.js";

/** The server's causes begin in lower case. @param {unknown} cause */
export function sentence(cause) {
  const text = cause instanceof Error ? cause.message : String(cause);
  return text.charAt(0).toUpperCase() + text.slice(1) + (/[.?]$/.test(text) ? "" : ".");
}

/** It stays until it is closed or the next intent succeeds. @param {unknown} cause @param {boolean} isFault */
export function tell(cause, isFault = true) {
  const close = h("button", { "aria-label": "Close", onclick: () => fill(byId("message")) }, "×");
  fill(byId("message"), h("div", { className: isFault ? "fault" : "" }, sentence(cause), close));
}

/** Does an intent, and tells why if it is refused. @param {Parameters<typeof act>[0]} intent */
export function attempt(intent) {
  fill(byId("message"));
  return act(intent).catch(tell);
}

/** @param {string} id @param {string} text @param {() => unknown} onclick @param {Partial<Omit<HTMLButtonElement, "style">>} more */
export const button = (id, text, onclick, more = {}) => h("button", { id, type: "button", onclick, ...more }, text);

/** @param {string} text @param {HTMLElement} control */
export const labelled = (text, control) => h("label", {}, h("span", {}, text), control);

/** @param {[value: string, text: string][]} choices @param {string} value @param {string} label */
export const menu = (choices, value, label) => h("select", { value, "aria-label": label }, choices.map(([value, text]) => h("option", { value }, text)));

/** A date and time, or a time since the start on a line without dates. @param {string} value */
export const momentInput = (value) => h("input", store.plan?.has_dates ? { type: "datetime-local", value, step: "any" } : { value });

/**
 * A form in a modal dialog. It closes once `submit` succeeds, and else shows the cause with all that was typed.
 * @param {string} title @param {string} action @param {() => Promise<unknown>} submit @param {Child[]} body @param {Child[]} buttons
 */
export function dialog(title, action, submit, body, buttons = []) {
  const [fault, primary] = [h("p", { className: "fault", role: "alert" }), h("button", { className: "primary" }, action)];
  const cancel = h("button", { type: "button", onclick: () => element.close() }, "Cancel");
  const form = h("form", {}, h("h2", {}, title), h("div", { className: "body" }, body), fault, h("footer", {}, cancel, buttons, primary));
  const element = h("dialog", { "aria-label": title, onclose: () => element.remove() }, form);
  const epoch = store.state?.epoch;
  /** @param {() => Promise<unknown>} work */
  const run = async (work) => {
    [fault.textContent, primary.disabled] = ["", true];
    try {
      if (epoch !== store.state?.epoch) throw new Error("the board has changed in another tab; close this form and open it again");
      await work();
      return true;
    } catch (cause) {
      fault.textContent = sentence(cause);
      return false;
    } finally {
      primary.disabled = false;
    }
  };
  form.onsubmit = async (event) => {
    event.preventDefault();
    if (await run(submit)) element.close();
  };
  document.body.append(element);
  element.showModal();
  return { element, form, run };
}

/** @param {string} text */
export const waiting = (text) => h("p", { className: "waiting", role: "status" }, text);

/** @param {Answer} answer @param {(intent: object) => unknown} adopt */
export function answerView({ job, lines, offers }, adopt) {
  return h(
    "div",
    { className: "answer" },
    lines.map(([depth, text]) => h("p", { className: `depth-${Math.min(depth, 2)}` }, text)),
    h("div", { className: "buttons" }, offers.map(({ label }, index) => button(`offer-${index}`, label, () => adopt({ adopt: { job, offer: index } }), { className: "primary" }))),
  );
}
