/** Keys that work anywhere on the page, unless a control has a use for them. */

import type { App } from "../app.ts";
import { byId } from "../ui/dom.ts";

const PRESSED = "button, summary, [type=checkbox], [type=radio]";
const TYPED_IN = "dialog, input:not([type=range], [type=checkbox], [type=radio]), textarea, select";

/** For a letter with Ctrl, or Command. A dialog keeps its own, and so does text unless `inText`. */
export function onCommandKey(letter: string, action: () => void, inText = false): void {
  addEventListener("keydown", (event) => {
    const { key, ctrlKey, metaKey, altKey, shiftKey, target } = event;
    if (key.toLowerCase() !== letter || !(ctrlKey || metaKey) || altKey || shiftKey) return;
    const isTyping = target instanceof Element && target.closest(TYPED_IN);
    if (document.querySelector("dialog[open]") || (isTyping && !inText)) return;
    event.preventDefault();
    if (!event.repeat) action();
  });
}

export function mountShortcuts({ store }: App): void {
  const letGo = () => {
    if (store.dropping !== null || store.choosingStart) store.setDropping(null);
    else for (const { id } of store.selection) store.deselect(id);
  };
  const keys: Record<string, () => void> = {
    " ": () => byId("start").click(),
    ".": () => byId("step").click(),
    "?": () => byId("open-help").click(),
    f: () => byId("fold").click(),
    Escape: letGo,
  };
  // A click leaves the focus on a button. Space presses one only if the keyboard went there.
  let pointing = false;
  addEventListener(
    "pointerdown",
    () => {
      pointing = true;
    },
    { capture: true },
  );
  addEventListener("keydown", (event) => {
    if (event.key === "Tab") pointing = false;
    const action = keys[event.key];
    const { target } = event;
    const modified = event.ctrlKey || event.metaKey || event.altKey;
    if (!action || modified || !(target instanceof HTMLElement) || target.closest(TYPED_IN)) return;
    if (event.key === " " && target.closest(PRESSED)) {
      if (!pointing) return;
      target.blur(); // Or Firefox would press it as the key comes up.
    }
    event.preventDefault();
    action();
  });
}
