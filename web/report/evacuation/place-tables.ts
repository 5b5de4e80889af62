/** The figures of the exits, the storeys and the other named places. */

import { formatNumber } from "../../chart/format.ts";
import { exitTitle, inSeconds, type Places } from "../../evacuation/places.ts";
import { addSection, addTable, type Box } from "../parts.ts";
import type { Case } from "./case.ts";
import type { Spread } from "./data.ts";

type Figures = Record<string, Spread>;
type Column = [title: string, cell: (figures: Figures, each: Case) => string];

const whole = (value: number | null | undefined) =>
  formatNumber(value == null ? value : Math.round(value));

const count = (title: string, figure: string): Column => [title, (f) => whole(f[figure]?.mean)];

const PEOPLE_RANGE: Column = [
  "Range",
  ({ people }) => (people?.n ? `${whole(people.min)} to ${whole(people.max)}` : "–"),
];
const SHARE: Column = [
  "Share",
  ({ people }, { metrics }) =>
    `${whole((100 * (people?.mean ?? 0)) / (metrics.arrived?.mean || 1))}%`,
];
const FLOW: Column = ["Flow", ({ flow }) => (flow?.mean ? `${flow.mean.toFixed(2)} /s` : "–")];

/** A time that some runs never reach has no mean. One that only they lack, such as `last`, does. */
function times(title: string, figure: string, mustHappen = false): Column[] {
  const say =
    (statistic: "mean" | "p95") =>
    (figures: Figures, { runs }: Case) => {
      const spread = figures[figure];
      const missing = runs.length - (spread?.n ?? 0);
      if (mustHappen && missing > 0 && figures.people?.max)
        return statistic === "mean" ? `not in ${missing} runs` : "–";
      return inSeconds(spread?.max ? spread[statistic] : null);
    };
  return [
    [title, say("mean")],
    ["95th pct.", say("p95")],
  ];
}

const TABLES: { sort: keyof Places; title: string; note: string; columns: Column[] }[] = [
  {
    sort: "exits",
    title: "Exits",
    note: "The numbers are those on the plan. A flow is taken from the first person to the last.",
    columns: [count("People", "people"), PEOPLE_RANGE, SHARE, FLOW, ...times("Last out", "last")],
  },
  {
    sort: "storeys",
    title: "Storeys",
    note:
      "A storey has cleared when all who started on it have left it. It is empty when those from " +
      "other storeys have passed too.",
    columns: [
      count("People", "people"),
      ...times("Cleared", "cleared", true),
      ...times("Empty", "emptied", true),
    ],
  },
  {
    sort: "stairs",
    title: "Stairs",
    note: "A flow is taken from the first person to the last.",
    columns: [count("Down", "down"), count("Up", "up"), FLOW, ...times("Last", "last")],
  },
  {
    sort: "rooms",
    title: "Rooms",
    note: "These are the plan's starts and zones. Time in jams is added up over the people in each.",
    columns: [
      count("Most at once", "peak"),
      ...times("Cleared", "cleared", true),
      ["In jams", ({ jam_time }) => `${whole(jam_time?.mean)} s`],
    ],
  },
  {
    sort: "crossings",
    title: "Doors and lines",
    note: "Those who cross count either way.",
    columns: [count("People", "people"), PEOPLE_RANGE, FLOW, ...times("Last", "last")],
  },
];

function nameIn({ sorted, start, letter }: Case, name: string): string {
  const exit = sorted.exits.indexOf(name);
  const closed = start?.places[name]?.open === 0 ? " (closed at the start)" : "";
  return `${exit < 0 ? name : exitTitle(name, exit)}${letter && `, ${letter}`}${closed}`;
}

export function addPlaces(page: Box, cases: Case[]): void {
  for (const { sort, title, note, columns } of TABLES) {
    const names = new Set(cases.flatMap(({ sorted }) => sorted[sort]));
    const rows = [...names].flatMap((name) =>
      cases
        .filter(({ sorted }) => sorted[sort].includes(name))
        .map((each) => [
          nameIn(each, name),
          ...columns.map(([, cell]) => cell(each.places[name] ?? {}, each)),
        ]),
    );
    if (rows.length === 0) continue;
    const section = addSection(page, title, `${note} Figures are means over the runs.`);
    addTable(
      section.attr("class", "whole"),
      ["Name", ...columns.map(([heading]) => heading)],
      rows,
    );
  }
}
