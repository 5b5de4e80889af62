/** An optimisation's report: the verdict on fresh seeds, then the course of the search. */

import * as d3 from "d3";
import { formatNumber, withUnit } from "../chart/format.ts";
import { LineChart, type Point } from "../chart/line-chart.ts";
import type { Estimate, OptimizeManifest, OptimizeResults, Row } from "./data.ts";
import { addFit } from "./fit.ts";
import { drawIntervals } from "./interval-chart.ts";
import {
  addFailures,
  addFigure,
  addHeader,
  addOpenLink,
  addSection,
  addTable,
  type Box,
  CHART_SIZE,
  counted,
  estimateText,
  intervalText,
} from "./parts.ts";

function comparison(difference: Estimate, maximized: boolean): string {
  const { low, high } = difference;
  if (low === null || high === null) return "Too few runs have a value to compare the winner.";
  const gap = `the difference is ${estimateText(difference)}`;
  if (low <= 0 && high >= 0) return `The winner cannot be told from the mid-range: ${gap}.`;
  return `The winner ${low > 0 === maximized ? "beats" : "loses to"} the mid-range: ${gap}.`;
}

function addVerdict(
  page: Box,
  manifest: OptimizeManifest,
  results: OptimizeResults,
  title: string,
) {
  const { best, midrange, original } = results;
  const section = addSection(
    page,
    "On fresh seeds",
    `Measured on ${counted(manifest.judge, "seed")} that played no part in the choice. ` +
      comparison(midrange.difference, manifest.maximize !== undefined),
  );
  const judged = [
    { ...best, label: "winner", group: 1 },
    { ...midrange, label: "mid-range", group: 0 },
    { ...original, label: "as given", group: 8 },
  ];
  addTable(
    section,
    [
      "Candidate",
      ...manifest.tune.map(({ key }) => key),
      title,
      "95% interval",
      "Runs with a value",
    ],
    judged.map((verdict) => [
      verdict.label,
      ...manifest.tune.map(({ key }) => String(verdict.parameters[key])),
      formatNumber(verdict.mean),
      intervalText(verdict),
      formatNumber(verdict.n),
    ]),
  );
  const charts = section.append("div").attr("class", "charts");
  drawIntervals(addFigure(charts, "Means", "With 95% intervals."), title, judged);
  const differences = [
    { ...midrange.difference, label: "winner less mid-range", group: 0 },
    { ...original.difference, label: "winner less as given", group: 8 },
  ];
  drawIntervals(addFigure(charts, "Differences", "Seed by seed."), title, differences, 0);
  section.append("pre").text("tileswarm serve best.json");
  addOpenLink(section, { ...manifest.scenario, ...best.parameters });
}

/** A column's median in each generation, in a band from its least to its greatest. */
function course(candidates: Row[], column: number): Point[] {
  return d3
    .groups(candidates, (row) => row[0] ?? 0)
    .map(([x, rows]) => {
      const values = rows.map((row) => row[column] ?? undefined);
      const [low, high] = d3.extent(values, (value) => value);
      return { x, y: d3.median(values) ?? Number.NaN, low, high };
    });
}

function addSearch(page: Box, manifest: OptimizeManifest, results: OptimizeResults, title: string) {
  const section = addSection(
    page,
    "The search",
    `CMA-ES, with ${manifest.population} candidates a generation on ` +
      `${counted(manifest.runs, "common seed")}. Lines are medians; bands span all candidates.`,
  );
  const charts = section.append("div").attr("class", "charts");
  const addChart = (name: string, yLabel: string, yDomain?: [number, number]) =>
    new LineChart(addFigure(charts, name), {
      ...CHART_SIZE,
      title: yLabel,
      xLabel: "generation",
      yLabel,
      yDomain,
      zero: false,
      dots: manifest.generations <= 40,
    });
  const scores = course(results.candidates, manifest.tune.length + 3);
  addChart(results.metric, title).update([{ name: "candidates", points: scores }]);
  manifest.tune.forEach(({ key, unit, low, high }, index) => {
    const points = course(results.candidates, index + 2);
    const y = results.best.parameters[key] ?? Number.NaN;
    addChart(key, withUnit(key, unit), [low, high]).update([
      { name: "candidates", points },
      { name: "winner", points: points.map(({ x }) => ({ x, y })), dashed: true },
    ]);
  });
}

export function drawOptimize(
  page: Box,
  manifest: OptimizeManifest,
  results: OptimizeResults,
): void {
  const fitted = Object.keys(manifest.fit?.measured ?? {});
  // The error of a single series is in that series' unit.
  const measure = fitted.length === 1 ? fitted[0] : results.metric;
  const metric = manifest.metrics.find(({ name }) => name === measure);
  const title = withUnit(results.metric, metric?.unit);
  const keys = new Intl.ListFormat("en").format(manifest.tune.map(({ key }) => key));
  const goal = manifest.fit
    ? `best fit the measured ${new Intl.ListFormat("en").format(fitted)}`
    : `${manifest.maximize === undefined ? "minimize" : "maximize"} ${results.metric}`;
  addHeader(
    page,
    `Tuning ${manifest.scenario.model}`,
    `${counted(results.runs, "run")} in search of the ${keys} that ${goal}.`,
  );
  addFailures(page, results.failed, []);
  addFit(page, manifest, results);
  addVerdict(page, manifest, results, title);
  addSearch(page, manifest, results, title);
}
