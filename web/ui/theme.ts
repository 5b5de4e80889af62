/** Light or dark, for what a style sheet cannot colour: canvases, and the colours of a model. */

import { lab } from "d3";

export type Theme = "system" | "light" | "dark";

/** The lightest, in CIELAB, that has a contrast of 3 to 1 on the light panels. */
const LIGHTEST_ON_LIGHT = 58;

const resolved = new Map<string, string>();
const listeners: (() => void)[] = [];
let system: MediaQueryList | undefined;

function announce(): void {
  resolved.clear();
  for (const listener of listeners) listener();
}

function systemIsDark(): boolean {
  if (!system) {
    system = matchMedia("(prefers-color-scheme: dark)");
    system.addEventListener("change", announce);
  }
  return system.matches;
}

export function isLight(): boolean {
  const dark = systemIsDark();
  const chosen = document.documentElement.dataset.theme;
  return chosen ? chosen === "light" : !dark;
}

export function setTheme(theme: Theme): void {
  if (theme === "system") delete document.documentElement.dataset.theme;
  else document.documentElement.dataset.theme = theme;
  announce();
}

export function onTheme(listener: () => void): void {
  systemIsDark();
  listeners.push(listener);
}

function remembered(key: string, find: () => string): string {
  const colour = resolved.get(key) ?? find();
  resolved.set(key, colour);
  return colour;
}

/** A colour of tokens.css, such as "--floor", as it is now. */
export function token(name: `--${string}`): string {
  return remembered(name, () => {
    systemIsDark();
    const probe = document.documentElement.appendChild(document.createElement("i"));
    probe.style.color = `var(${name})`;
    const { color } = getComputedStyle(probe);
    probe.remove();
    return color;
  });
}

/** Darkens a colour that was chosen for a dark ground. Pale ones go furthest, to stay apart. */
function onLight(colour: string): string {
  const { l, a, b, opacity } = lab(colour);
  if (!(l > LIGHTEST_ON_LIGHT)) return colour;
  const paleness = Math.max(0, 1 - Math.hypot(a, b) / 30);
  const lightness = LIGHTEST_ON_LIGHT - paleness * (l - LIGHTEST_ON_LIGHT);
  return lab(lightness, 1.15 * a, 1.15 * b, opacity).formatRgb();
}

/** A model's or a palette's colour as a canvas should draw it now. */
export function legible(colour: string): string {
  return remembered(colour, () => (isLight() ? onLight(colour) : colour));
}

/** The same as a CSS value, which follows the theme by itself. */
export function themed(colour: string): string {
  return `light-dark(${onLight(colour)}, ${colour})`;
}
