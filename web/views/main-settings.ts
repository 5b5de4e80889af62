/** Which of a model's many parameters a visitor meets first. */

import { thingsToTry } from "../about/things-to-try.ts";
import type { Model, Parameter } from "../protocol.ts";

/** The settings that tell most: those that the model's text names, or else its first sliders. */
export function mainSettings({ about, parameters }: Model): string[] {
  const named = thingsToTry(about).names.filter((name) => parameters.some((p) => p.name === name));
  const sliders = parameters.filter(({ live, min }) => live && min !== null);
  return named.length > 0 ? named : sliders.slice(0, 3).map(({ name }) => name);
}

/** In an exported file. server/io/exhibit.c has the same rule. */
export const canBeSlider = ({ name, type }: Parameter) => type !== "text" && name !== "ticks";

export function mainSliders(model: Model): string[] {
  return mainSettings(model).filter((name) =>
    model.parameters.some((parameter) => parameter.name === name && canBeSlider(parameter)),
  );
}
