/** The input that suits each type of parameter. */

import { tickStep } from "d3";
import type { Parameter, SentFile, Value } from "../protocol.ts";
import { isShowcase } from "../site/home.ts";
import { button, type Child, element, setText, titleOf } from "../ui/dom.ts";
import { icon } from "../ui/icons.ts";
import { numberBox, type Reading, readNumber } from "../ui/numbers.ts";
import { openDialog } from "./dialogs.ts";
import { inputControl, isInput } from "./input-field.ts";

export interface Control {
  /** What the label names. */
  input: HTMLElement;
  beside?: Child;
  below?: Child;
  show(value: Value): void;
}

export interface Listener {
  /** With a file, that is sent, and the value only names it. */
  change(value: Value, file?: SentFile): void;
  /** What was entered is no value of the parameter. */
  refuse(problem: string): void;
}

type OnChange = Listener["change"];

export const randomSeed = () => 1 + Math.floor(Math.random() * 999_999);

/** A value of the parameter, or why the text is none. */
export function readValue(text: string, { name, type, min, max }: Parameter): Reading {
  const reading = readNumber(text, type === "integer");
  if ("problem" in reading) return reading;
  const largest = type === "integer" ? Number.MAX_SAFE_INTEGER : Number.MAX_VALUE;
  const [low, high] = [Math.max(min ?? -largest, -largest), Math.min(max ?? largest, largest)];
  const refusal = (rule: string) => ({
    problem: `${name} must be ${rule}, not ${text.trim().slice(0, 40)}.`,
  });
  if (reading.value < low || reading.value > high) return refusal(`from ${low} to ${high}`);
  return type === "integer" && !Number.isInteger(reading.value)
    ? refusal("a whole number")
    : reading;
}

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

function numberControl(parameter: Parameter, { change: onChange, refuse }: Listener): Control {
  const input = numberBox(parameter.type === "integer", (parameter.min ?? -1) < 0);
  input.addEventListener("change", () => {
    const reading = readValue(input.value, parameter);
    if ("problem" in reading) refuse(reading.problem);
    // JSON would spell out so large a number as an integer, which the server cannot hold.
    else if (Math.abs(reading.value) > Number.MAX_SAFE_INTEGER) onChange(`${reading.value}`);
    else onChange(reading.value);
  });
  const slides = parameter.live || (isShowcase && parameter.name !== "seed");
  const live = slides ? createSlider(parameter, onChange) : undefined;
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

export function createControl(parameter: Parameter, listener: Listener): Control {
  if (parameter.name === "map") return mapControl();
  if (isInput(parameter)) return inputControl(parameter, listener);
  if (parameter.type === "boolean") return booleanControl(listener.change);
  if (parameter.type === "choice" || parameter.type === "text")
    return textControl(parameter, listener.change);
  return numberControl(parameter, listener);
}
