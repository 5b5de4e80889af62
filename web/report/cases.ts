/** A sweep's cases are several axes that change together. The charts see them as one. */

import type { Axis, GridData, SweepManifest, Value } from "./data.ts";

/** What a place on one of the charts' axes sets: for a case, several parameters. */
export type Settings = [axis: Axis, value: Value][];

export interface Dimensions<Cell> {
  data: GridData<Cell>;
  /** By axis and index. */
  settings: Settings[][];
}

const MOST_NAMED_CASES = 40;

export const settingsText = (settings: Settings): string =>
  settings.map(([{ key }, value]) => `${key} = ${value}`).join(", ");

const caseCount = ({ vary }: SweepManifest) => vary[0]?.values?.length ?? 0;

/** The first column of numbers that tells the cases apart, to plot them against; or -1. */
function leadingColumn(manifest: SweepManifest): number {
  return manifest.vary
    .slice(0, manifest.cases)
    .findIndex(
      ({ values = [] }) => typeof values[0] === "number" && new Set(values).size === values.length,
    );
}

export function chartAxes(manifest: SweepManifest): Axis[] {
  if (!manifest.cases) return manifest.vary;
  const numbered = { key: "case", unit: null, range: { count: caseCount(manifest) } };
  return [
    manifest.vary[leadingColumn(manifest)] ?? numbered,
    ...manifest.vary.slice(manifest.cases),
  ];
}

/** Where each of the shown cases stands among them all, from 1. */
function caseNumbers(manifest: SweepManifest, shown: Settings[]): number[] {
  let passed = 0;
  return shown.map((settings) => {
    const isNext = () => settings.every(([{ values }, value]) => values?.[passed] === value);
    while (passed < caseCount(manifest) && !isNext()) passed++;
    return ++passed;
  });
}

export function joinCases<Cell>(manifest: SweepManifest, data: GridData<Cell>): Dimensions<Cell> {
  const settings = manifest.vary.map((axis, at) =>
    (data.values[at] ?? []).map((value): Settings => [[axis, value]]),
  );
  if (!manifest.cases) return { data, settings };
  const columns = settings.splice(0, manifest.cases);
  const cases = (columns[0] ?? []).map((_, row) => columns.flatMap((column) => column[row] ?? []));
  const names =
    data.values[leadingColumn(manifest)] ??
    (caseCount(manifest) <= MOST_NAMED_CASES
      ? cases.map((row) => row.map(([, value]) => value).join(", "))
      : caseNumbers(manifest, cases));
  return {
    data: { values: [names, ...data.values.slice(manifest.cases)], cells: data.cells },
    settings: [cases, ...settings],
  };
}
