/** What all dialogs share: one is open at a time, and all but the gate can be closed. */

import { button, byId, onClick } from "../ui/dom.ts";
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

export function mountDialogs(): void {
  for (const dialog of document.querySelectorAll<HTMLDialogElement>("dialog:not(#gate)")) {
    const close = button(
      { class: "square", "aria-label": "Close" },
      () => dialog.close(),
      icon("close"),
    );
    dialog.querySelector("header")?.append(close);
    // Only the backdrop has the dialog itself as its target. A stray press must not end a drawing.
    dialog.addEventListener("mousedown", ({ target }) => {
      if (target === dialog && dialog.id !== "editor") dialog.close();
    });
  }
  onClick("open-help", () => openDialog("help"));
}
