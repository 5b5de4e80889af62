/** All that the result rests on: warnings, what the model takes for granted, and every setting. */

import { rollups } from "d3";
import { formatNumber } from "../../chart/format.ts";
import { applies } from "../../conditions.ts";
import type { Parameter, Value } from "../../protocol.ts";
import { addSection, addTable, type Box, counted } from "../parts.ts";
import { type Case, distinct } from "./case.ts";

const ENOUGH_RUNS = 100;

const GRANTED = [
  "There is no fire, smoke or heat, and no lift. Nobody falls, helps another, or turns back for anything.",
  "People know the plan and every queue, and learn at once when an exit opens or closes. They know every exit, unless their area below lists some.",
  "Whatever the plan shows as floor is free to walk on. Furniture counts only where it is drawn as wall.",
  "People start at random places, within their start areas if the plan has any.",
  "The default walker is fitted to adults in laboratory experiments, who pass a door faster than design codes allow. No safety factor is applied.",
];

function sentence(text: string): string {
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}${text.endsWith(".") ? "" : "."}`;
}

function endings({ runs, values }: Case): string[] {
  const untimed = runs.filter(({ time }) => time === null);
  const limit = `people were still inside at the limit of ${formatNumber(Number(values.ticks))} ticks`;
  return rollups(
    untimed,
    (alike) => alike,
    ({ outcome }) => outcome,
  ).map(
    ([outcome, alike]) =>
      `${counted(alike.length, "run")} ${alike[0]?.failed ? "failed" : "gave no time"}, such as ` +
      `seed ${alike[0]?.seed}: ${outcome || limit}`,
  );
}

/** Defaults that suit a demonstration, and flatter a real building. */
function optimism({ values, map, runs }: Case): string[] {
  const isSet = (...names: string[]) =>
    names.some(
      (name) => values[name] || map?.areas?.some(({ properties }) => Number(properties[name])),
    );
  const hasProfiles = values.profile || map?.areas?.some(({ properties }) => properties.profile);
  const varies = hasProfiles || isSet("speed_sd", "speed_spread");
  const speeds = new Set(map?.areas?.flatMap(({ properties }) => properties.speed ?? []));
  return [
    !isSet("delay") &&
      "Everyone starts to move at once. The time to notice an alarm and react is not included; the setting delay adds it",
    !varies &&
      speeds.size < 2 &&
      "Everyone wants the same speed, so the runs differ less than real evacuations do; the setting speed_sd varies it",
    runs.length < ENOUGH_RUNS &&
      `A 95th percentile of ${counted(runs.length, "run")} is rough. It takes about ${ENOUGH_RUNS}`,
  ].flatMap((text) => text || []);
}

function warningsOf(each: Case): string[] {
  // A run's own warning may be the start of one that is listed in full.
  const isNew = (warning: string) => !each.warnings.some((full) => full.startsWith(warning));
  const later = each.runs.map(({ warning }) => warning).filter((text) => text && isNew(text));
  return [...new Set([...endings(each), ...each.warnings, ...later, ...optimism(each)])];
}

export function addWarnings(page: Box, cases: Case[]): void {
  const lists = cases.map(warningsOf);
  const items = [...new Set(lists.flat())].map((text) => {
    const holders = cases.filter((_, i) => lists[i]?.includes(text));
    return `${holders.length < cases.length ? `${holders[0]?.letter}: ` : ""}${sentence(text)}`;
  });
  const note = items.length > 0 ? "Read these before you use any figure." : "There are none.";
  const list = addSection(page, "Warnings", note).append("ul").attr("class", "warnings");
  list.selectAll("li").data(items).join("li").text(String);
}

function spell(value: Value | undefined, unit: string | null): string {
  if (typeof value === "boolean") return value ? "on" : "off";
  return typeof value === "number" ? `${value} ${unit ?? ""}`.trim() : value || "none";
}

function addSettings(section: Box, cases: Case[]): void {
  const matters = ({ name }: Parameter) =>
    name !== "seed" && cases.some(({ model, values }) => applies(model, values, name));
  const parameters = cases[0]?.model.parameters.filter(matters) ?? [];
  const isChanged = (parameter: Parameter) =>
    cases.some(({ values }) => values[parameter.name] !== parameter.default);
  for (const changed of [true, false]) {
    const shown = changed ? cases : distinct(cases, () => "the defaults");
    const head = ["Setting", ...shown.map(({ letter }) => letter || "Value"), "Meaning"];
    section.append("h3").text(changed ? "Settings that were chosen" : "Settings at their defaults");
    const rows = parameters
      .filter((parameter) => isChanged(parameter) === changed)
      .map(({ name, unit, help }) => [
        name,
        ...shown.map(({ values }) => spell(values[name], unit)),
        help ?? "",
      ]);
    addTable(section.append("div").attr("class", "worded"), head, rows);
  }
}

function planRows({ map }: Case): string[][] {
  const listed = (properties: object) =>
    Object.entries(properties)
      .map(([key, value]) => `${key} ${value}`)
      .join(", ");
  return [
    ...(map?.storeys ?? []).map(({ name, elevation }) => [name, "storey", `at ${elevation} m`]),
    ...(map?.stairs ?? []).map(({ name, lower, upper }) => [name, "stair", `${lower} to ${upper}`]),
    ...(map?.areas ?? []).map(({ properties: { name, role, ...rest } }) => [
      name,
      role,
      listed(rest),
    ]),
  ];
}

export function addAssumptions(page: Box, cases: Case[]): void {
  const section = addSection(page, "Assumptions", "The model takes these for granted.");
  section.append("ul").selectAll("li").data(GRANTED).join("li").text(String);
  for (const each of distinct(cases, planRows)) {
    const rows = planRows(each);
    if (rows.length === 0) continue;
    section.append("h3").text(`What the plan says${each.letter && ` in ${each.letter}`}`);
    addTable(section.append("div").attr("class", "worded"), ["Name", "Role", "Properties"], rows);
  }
  addSettings(section, cases);
}
