/** An evacuation report, in the order in which it is read. */

import { greatest, max } from "d3";
import "./evacuation.css";
import { formatNumber } from "../../chart/format.ts";
import { inSeconds } from "../../evacuation/places.ts";
import { button, download } from "../../ui/dom.ts";
import { setTheme } from "../../ui/theme.ts";
import { addFigure, addHeader, addSection, type Box, counted } from "../parts.ts";
import { addAssumptions, addWarnings } from "./assumptions.ts";
import { type Case, casesOf, distinct } from "./case.ts";
import type { EvacuationManifest, EvacuationResults } from "./data.ts";
import { addPlaces } from "./place-tables.ts";
import { addRamp, drawPlan } from "./plan.ts";
import { addHeadline, addTimes } from "./times.ts";

const NOT_CERTIFIED =
  "Tileswarm is not a certified tool for fire safety, and no authority has approved it. This " +
  "report shows what a model does under the assumptions that it lists. It does not show that a " +
  "building is safe.";

const MAPS = [
  {
    layer: "peak_density",
    title: "Density",
    unit: "people/m²",
    note: "The highest density that each spot reached, as a mean over the runs.",
    caption: ({ metrics: { peak_density } }: Case) =>
      `The highest anywhere in any run was ${peak_density?.max?.toFixed(1)} people/m².`,
  },
  {
    layer: "jam_time",
    title: "Time in jams",
    unit: "s",
    note: "How long each spot was jammed, as a mean over the runs.",
    caption: ({ maps }: Case) =>
      `The worst spot was jammed for ${inSeconds((max(maps.jam_time?.hundredths ?? []) ?? 0) / 100)}.`,
  },
];

/** Two drawings stand side by side, unless the plan is too wide for that. */
function addRow(section: Box, cases: Case[]): [row: Box, across: number] {
  const isWide = cases.some(({ map }) => {
    const [, , width = 1, height = 1] = map?.storeys?.[0]?.box ?? [0, 0, map?.width, map?.height];
    return width > 2 * height;
  });
  const across = isWide ? 1 : cases.length;
  return [section.append("div").attr("class", across > 1 ? "pair" : null), across];
}

function occupancy({ start, metrics, sorted }: Case): string {
  const { remaining, trapped, density } = start?.metrics ?? {};
  const people = remaining ?? 0;
  const later = Math.round((metrics.arrived?.mean ?? 0) + (metrics.remaining?.mean ?? 0)) - people;
  const floor = density ? Math.round((people - (trapped ?? 0)) / density) : 0;
  return [
    `${formatNumber(people)} people at the start`,
    floor > 0 ? ` on ${formatNumber(floor)} m² of floor` : "",
    later > 0 ? `, ${formatNumber(later)} more who come in later` : "",
    `, and ${counted(sorted.exits.length, "exit")}.`,
  ].join("");
}

function addPlan(page: Box, cases: Case[]): void {
  const note =
    "Dots are the people as the first run placed them. Exits are numbered in green, or in red " +
    "with a cross if they are closed at the start. Pink lines are measuring lines, or where stairs begin.";
  const section = addSection(page, "Plan", note);
  for (const each of distinct(cases, ({ start }) => [start?.map, start?.people]))
    drawPlan(addFigure(section, each.letter, occupancy(each)), each, 1);
}

function addMaps(page: Box, cases: Case[]): void {
  for (const { layer, title, unit, note, caption } of MAPS) {
    const mapped = cases.filter(({ maps }) => maps[layer]);
    const maps = mapped.flatMap((each) => each.maps[layer] ?? []);
    const help = cases[0]?.model.layers.find(({ name }) => name === layer)?.help;
    const meaning = layer === "jam_time" ? ` ${help?.replace(" so far", "")}` : "";
    const lack =
      "There is no map, since an older scenario keeps no such record, and nor does a failed run.";
    const section = addSection(page, title, maps.length > 0 ? `${note}${meaning}` : lack);
    section.classed("whole", !cases[0]?.map?.storeys);
    if (maps.length === 0) continue;
    const top = addRamp(section, maps, unit);
    const [row, across] = addRow(section, mapped);
    for (const each of mapped) {
      const map = each.maps[layer];
      if (map) drawPlan(addFigure(row, each.letter, caption(each)), each, across, { map, top });
    }
  }
}

function addOrigin(page: Box, manifest: EvacuationManifest, cases: Case[]): void {
  const [first, second] = cases;
  const section = addSection(
    page,
    "How this was made",
    `With Tileswarm ${manifest.tileswarm}. This command gives the same figures on any machine. ` +
      "The scenario is held in this file, with its plan.",
  );
  const fileOf = ({ letter }: Case) => `scenario${letter && `-${letter}`}.json`;
  const compare = second ? ` --compare ${fileOf(second)}` : "";
  const again = `tileswarm report ${first && fileOf(first)}${compare} --runs ${manifest.runs}`;
  section.append("pre").text(`${manifest.command ?? again} --out report.html`);
  for (const each of cases) {
    const slowest = greatest(each.runs, ({ time }) => time ?? Infinity);
    const line = section.append("p").text(`To watch ${each.letter || "it"} at its slowest: `);
    line.append("code").text(`tileswarm serve ${fileOf(each)} --seed ${slowest?.seed}`);
    const save = () => download(fileOf(each), JSON.stringify(each.scenario, null, 2));
    line.append(() => button({}, save, `Download ${fileOf(each)}`));
  }
}

export function drawEvacuation(
  page: Box,
  manifest: EvacuationManifest,
  results: EvacuationResults,
): void {
  // It is made for paper, and its drawings cannot follow a change of theme.
  setTheme("light");
  document.body.className = "evacuation";
  const cases = casesOf(results.variants);
  const plan = `${cases[0]?.values.map}`.replace(/^.*\//, "");
  const runs = `${counted(manifest.runs, "run")}${cases.length > 1 ? " of each variant" : ""}`;
  const title = plan === "custom" ? "Evacuation report" : `Evacuation report: ${plan}`;
  addHeader(page, title, `${runs}, by Tileswarm ${manifest.tileswarm}.`);
  page.select("header").append(() => button({}, () => print(), "Print"));
  page.append("p").attr("class", "notice").text(NOT_CERTIFIED);
  addHeadline(page, cases, results.difference);
  addWarnings(page, cases);
  addPlan(page, cases);
  addTimes(page, cases);
  addPlaces(page, cases);
  addMaps(page, cases);
  addAssumptions(page, cases);
  addOrigin(page, manifest, cases);
}
