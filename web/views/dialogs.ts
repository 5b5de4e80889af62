/** What all dialogs share: one is open at a time, and all but the gate can be closed. */

import { button, byId, type Child, element, onClick } from "../ui/dom.ts";
import { icon } from "../ui/icons.ts";
import { dismissToast } from "./toast.ts";

export function closeDialogs(): void {
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
}

/** Closes the dialog that is open now if the request succeeds, but none that is opened meanwhile. */
export async function closeOnSuccess(request: Promise<boolean>): Promise<void> {
  const dialog = document.querySelector<HTMLDialogElement>("dialog[open]");
  if (await request) dialog?.close();
}

export function openDialog(id: string): void {
  closeDialogs();
  dismissToast();
  byId<HTMLDialogElement>(id).showModal();
}

function makeClosable(dialog: HTMLDialogElement): void {
  const close = button(
    { class: "square", "aria-label": "Close" },
    () => dialog.close(),
    icon("close"),
  );
  dialog.querySelector("header")?.append(close);
  // Only the backdrop has the dialog itself as its target. A stray press must not end a drawing.
  dialog.addEventListener("mousedown", ({ target }) => {
    if (target === dialog && dialog.id !== "editor" && !("keepOpen" in dialog.dataset))
      dialog.close();
  });
}

export interface DialogParts {
  id: string;
  title: string;
  /** It scrolls. */
  body: Child[];
  footer?: Child[];
  narrow?: boolean;
  /** Whether it stays open after a press beside it. */
  keepOpen?: boolean;
}

/** Makes a dialog for `openDialog`. */
export function addDialog(parts: DialogParts): HTMLDialogElement {
  const { id, title, body, footer, narrow, keepOpen } = parts;
  const dialog = element(
    "dialog",
    { id, class: narrow && "narrow", "aria-labelledby": `${id}-title`, "data-keep-open": keepOpen },
    element("header", {}, element("h2", { id: `${id}-title` }, title)),
    element("div", { class: "scroll" }, ...body),
    footer && element("footer", {}, ...footer),
  );
  makeClosable(dialog);
  return document.body.appendChild(dialog);
}

/** For the dialogs of the markup. */
export function mountDialogs(): void {
  document.querySelectorAll<HTMLDialogElement>("dialog:not(#gate)").forEach(makeClosable);
  onClick("open-help", () => openDialog("help"));
}
