/** One of a report's one or two variants, as its sections need it. */

import { type Places, sortPlaces } from "../../evacuation/places.ts";
import { type CellMap, unpackMap } from "../../maps/cell-map.ts";
import type { Values } from "../../protocol.ts";
import type { Spread, Variant } from "./data.ts";

const COLOURS = ["#1f66b3", "#c2570c"];

export interface Case extends Variant {
  /** "A" or "B"; empty if there is no other. */
  letter: string;
  colour: string;
  values: Values;
  map: CellMap | undefined;
  sorted: Places;
  /** Only if every run gave one, since those that did not may be the slowest. */
  time: Spread | undefined;
}

export function casesOf(variants: Variant[]): Case[] {
  return variants.map((variant, i) => {
    const map = variant.start ? unpackMap(variant.start.map) : undefined;
    const time = variant.metrics.evacuation_time;
    return {
      ...variant,
      letter: variants.length > 1 ? "AB".charAt(i) : "",
      colour: COLOURS[i] ?? "",
      values: Object.fromEntries(variant.model.parameters.map(({ name, value }) => [name, value])),
      map,
      sorted: sortPlaces(Object.keys(variant.places), map),
      time: time?.n === variant.runs.length ? time : undefined,
    };
  });
}

export const isSame = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

/** One case stands for both where they agree on what `of` gives. */
export function distinct(cases: Case[], of: (each: Case) => unknown): Case[] {
  const [first, second] = cases;
  return first && second && isSame(of(first), of(second)) ? [{ ...first, letter: "" }] : cases;
}

/** Such as "doors = east:closed". */
export function differences(first: Case, second: Case): string {
  const changed = Object.keys(second.values)
    .filter((name) => name !== "seed" && first.values[name] !== second.values[name])
    .map((name) => `${name} = ${second.values[name] === "" ? "none" : second.values[name]}`);
  const isRedrawn =
    first.values.map === second.values.map && !isSame(first.scenario.map, second.scenario.map);
  return [...changed, ...(isRedrawn ? ["a changed plan"] : [])].join(", ") || "other input files";
}
