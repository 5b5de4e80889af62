/** One row of the form, made from one parameter of the model's table. */

import type { Parameter, Value } from "../protocol.ts";
import { element, setText, titleOf } from "../ui/dom.ts";
import { icon } from "../ui/icons.ts";
import type { Control } from "./controls.ts";

/** What a field holds that the server does not know of. */
export interface Draft {
  /** Typed, and not yet entered. */
  text: string | undefined;
  error: string;
}

export class Field {
  readonly row: HTMLElement;
  private readonly error: HTMLElement;
  /** The control, if it is one to type in. */
  private readonly box: HTMLInputElement | HTMLTextAreaElement | undefined;
  private typing = false;
  /** Whether the box holds a refused text, which took too long to write to be thrown away. */
  private mending = false;
  private shown: Value | undefined;
  /** The value to show, which may have come during the typing. */
  private latest: Value = "";

  constructor(
    readonly parameter: Parameter,
    private readonly control: Control,
  ) {
    const { name, unit, help, live } = parameter;
    const id = `parameter-${name}`;
    const title = name === "arity" ? "Grid arity" : titleOf(name);
    const mark =
      !live && element("span", { class: "needs-reset", title: "Needs a reset" }, icon("reset"));
    const description = element(
      "span",
      { id: `${id}-help`, hidden: true },
      help,
      live ? "" : " Needs a reset.",
    );
    this.error = element("p", { id: `${id}-error`, class: "error", role: "alert" });
    control.input.id = id;
    control.input.setAttribute("aria-describedby", `${description.id} ${this.error.id}`);
    const label = element(
      "label",
      { for: id },
      title,
      unit && element("small", {}, ` ${unit}`),
      mark,
    );
    this.row = element(
      "div",
      { class: "field" },
      label,
      control.beside,
      control.input,
      control.below,
      description,
      this.error,
    );
    if (control.input.matches("textarea, .number"))
      this.box = control.input as HTMLInputElement | HTMLTextAreaElement;
    this.box?.addEventListener("input", () => {
      this.typing = true;
    });
    this.box?.addEventListener("blur", () => this.leave());
    this.row.addEventListener("change", () => this.settle(), { capture: true });
  }

  /** Leaves alone what the user is in the middle of typing. */
  show(value: Value, pending: boolean): void {
    this.row.classList.toggle("pending", pending);
    this.latest = value;
    if (value === this.shown || this.typing || this.mending) return;
    this.shown = value;
    const before = this.box?.value;
    this.control.show(value);
    // New text loses the selection, and the next key would add to a value that was to be replaced.
    if (this.box === document.activeElement && this.box.value !== before) this.box.select();
  }

  get draft(): Draft {
    return { text: this.typing ? this.box?.value : undefined, error: this.error.textContent };
  }

  /** Goes on from where the field that this one replaces left off. */
  resume({ text, error }: Draft): void {
    this.showError(error);
    if (text === undefined || !this.box) return;
    this.row.closest("details")?.setAttribute("open", "");
    this.box.focus();
    this.box.value = text;
    this.typing = true;
  }

  /** Says why what was entered does not hold. The next `show` puts back what does. */
  refuse(message: string): void {
    this.showError(message);
    this.mending = this.box instanceof HTMLTextAreaElement;
    this.shown = undefined;
  }

  showError(message: string): void {
    this.mending = false;
    setText(this.error, message);
    this.control.input.setAttribute("aria-invalid", `${message !== ""}`);
    if (!message) return;
    this.row.closest("details")?.setAttribute("open", "");
    this.row.scrollIntoView({ block: "nearest" });
  }

  /** A browser compares with the text at focus, and so misses a change from a later value. */
  private leave(): void {
    if (this.typing && this.box?.value !== `${this.latest}`)
      this.box?.dispatchEvent(new Event("change"));
    this.typing = false;
  }

  private settle(): void {
    this.typing = this.mending = false;
    this.shown = undefined;
  }
}
