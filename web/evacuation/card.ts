/** The main figures of an evacuation, for the card at the end of its run. */

import { max, sum } from "d3";
import { formatNumber } from "../chart/format.ts";
import type { Store } from "../state.ts";
import { type Child, element } from "../ui/dom.ts";
import { exitTitle, inSeconds, sortPlaces } from "./places.ts";

/** The report has the rest. */
const MOST_ROWS = 5;

export function isEvacuation({ world, values }: Store): boolean {
  return world?.model.model === "crowd" && values.goal === "exit";
}

function figure(name: string, value: string): HTMLElement {
  return element("div", {}, element("dt", {}, name), element("dd", {}, value));
}

function bars(title: string, rows: [string, number | null][], say: (n: number) => string): Child {
  if (rows.length < 2) return undefined;
  const longest = max(rows, ([, value]) => value) || 1;
  const largest = [...rows].sort((a, b) => (b[1] ?? Infinity) - (a[1] ?? Infinity));
  const shown = rows.filter((row) => largest.indexOf(row) < MOST_ROWS);
  const lines = shown.map(([name, value]) => {
    const bar = element("i");
    bar.style.width = `${(100 * (value ?? 0)) / longest}%`;
    const cells = [
      element("td", {}, bar),
      element("td", {}, value === null ? "never" : say(value)),
    ];
    return element("tr", {}, element("th", { scope: "row" }, name), ...cells);
  });
  const more = rows.length > MOST_ROWS ? `: the top ${MOST_ROWS} of ${rows.length}` : "";
  return element("table", {}, element("caption", {}, title, more), element("tbody", {}, ...lines));
}

export function evacuationFigures({ frame, world }: Store): Child[] {
  const { metrics = {}, places = {} } = frame ?? {};
  const { exits, storeys } = sortPlaces(Object.keys(places), world?.map);
  const time = metrics.evacuation_time;
  const people = sum([metrics.arrived, metrics.remaining]);
  const used = exits.map((name, i): [string, number] => [
    exitTitle(name, i),
    places[name]?.people ?? 0,
  ]);
  const cleared = storeys
    .filter((name) => places[name]?.people)
    .map((name): [string, number | null] => [name, places[name]?.cleared ?? null]);
  return [
    element(
      "dl",
      {},
      figure("Evacuation time", time == null ? "none" : inSeconds(time)),
      figure("People out", `${formatNumber(metrics.arrived)} of ${formatNumber(people)}`),
      metrics.peak_density != null &&
        figure("Peak density", `${metrics.peak_density.toFixed(1)} /m²`),
      metrics.mean_flow != null && figure("Mean flow", `${metrics.mean_flow.toFixed(2)} /s`),
    ),
    element(
      "div",
      { class: "bars" },
      bars("People by exit", used, formatNumber),
      bars("Storeys cleared", cleared, inSeconds),
    ),
  ];
}
