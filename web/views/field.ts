/** One row of the form, made from one parameter of the model's table. */

import { tickStep } from "d3";
import type { Parameter, Value } from "../protocol.ts";
import { button, type Child, element, setText, titleOf } from "../ui/dom.ts";
import { icon } from "../ui/icons.ts";
import { openDialog } from "./dialogs.ts";

export interface Control {
  /** What the label names. */
  input: HTMLElement;
  beside?: Child;
  below?: Child;
  show(value: Value): void;
}

export type OnChange = (value: Value) => void;

/** What a field holds that the server does not know of. */
export interface Draft {
  /** Typed, and not yet entered. */
  text: string | undefined;
  error: string;
}

export const randomSeed = () => 1 + Math.floor(Math.random() * 999_999);

/** Many limits are far beyond any useful value, so a slider may cover only part of the range. */
function sliderRange(
  { min, max, default: usual, type }: Parameter,
  value: number,
): [number, number] {
  const size = Math.max(Math.abs(Number(usual)), Math.abs(value)) || (type === "integer" ? 10 : 1);
  const reach = (limit: number) =>
    Math.abs(limit) <= 12 * size ? limit : Math.sign(limit) * 4 * size;
  return [reach(min ?? -Infinity), reach(max ?? Infinity)];
}

function createSlider(parameter: Parameter, onChange: OnChange) {
  const slider = element("input", {
    type: "range",
    "aria-label": `${titleOf(parameter.name)} slider`,
  });
  slider.addEventListener("input", () => onChange(slider.valueAsNumber));
  const show = (value: number) => {
    if (!slider.max || value < Number(slider.min) || value > Number(slider.max)) {
      const [low, high] = sliderRange(parameter, value);
      const step = Math.max(parameter.type === "integer" ? 1 : 0, tickStep(low, high, 150) || 1);
      // Stops are counted from the minimum, so it too must be round.
      const min = Number((Math.ceil(low / step) * step).toPrecision(12));
      Object.assign(slider, { min, max: high, step });
    }
    slider.valueAsNumber = value;
  };
  return { slider, show };
}

function numberControl(parameter: Parameter, onChange: OnChange): Control {
  const input = element("input", {
    type: "number",
    min: parameter.min ?? undefined,
    max: parameter.max ?? undefined,
    step: parameter.type === "integer" ? 1 : "any",
  });
  // What is not a number goes as text, for the server to say what is allowed.
  input.addEventListener("change", () => onChange(input.value === "" ? "" : input.valueAsNumber));
  const live = parameter.live ? createSlider(parameter, onChange) : undefined;
  const roll = () => onChange(randomSeed());
  const dice = { class: "square", "aria-label": "Random seed", title: "Random seed" };
  return {
    input,
    beside: parameter.name === "seed" && button(dice, roll, icon("dice")),
    below: live?.slider,
    show(value) {
      input.value = `${value}`;
      if (typeof value === "number") live?.show(value);
    },
  };
}

function booleanControl(onChange: OnChange): Control {
  const input = element("input", { type: "checkbox" });
  input.addEventListener("change", () => onChange(input.checked));
  return { input, show: (value) => Object.assign(input, { checked: value === true }) };
}

function textControl({ choices }: Parameter, onChange: OnChange): Control {
  const input = choices
    ? element(
        "select",
        {},
        ...choices.map((choice) => element("option", { value: choice }, choice)),
      )
    : element("textarea", { rows: 6, spellcheck: "false" });
  input.addEventListener("change", () => onChange(input.value));
  return { input, show: (value) => Object.assign(input, { value }) };
}

function mapControl(): Control {
  const name = element("span");
  const input = button(
    { class: "map-choice", "aria-haspopup": "dialog" },
    () => openDialog("map-picker"),
    name,
    icon("down"),
  );
  const show = (value: unknown) => {
    setText(name, `${value}`);
    input.setAttribute("aria-label", `Map: ${value}`);
  };
  return { input, show };
}

export function createControl(parameter: Parameter, onChange: OnChange): Control {
  if (parameter.name === "map") return mapControl();
  if (parameter.type === "boolean") return booleanControl(onChange);
  if (parameter.type === "choice" || parameter.type === "text")
    return textControl(parameter, onChange);
  return numberControl(parameter, onChange);
}

export class Field {
  readonly row: HTMLElement;
  private readonly error: HTMLElement;
  /** The control, if it is one to type in. */
  private readonly box: HTMLInputElement | HTMLTextAreaElement | undefined;
  private typing = false;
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
    if (control.input.matches("textarea, [type=number]"))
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
    if (value === this.shown || this.typing) return;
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

  showError(message: string): void {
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
    this.typing = false;
    this.shown = undefined;
  }
}
