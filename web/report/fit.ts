/** The winner's runs, drawn over the measured series that they were fitted to. */

import { withUnit } from "../chart/format.ts";
import { LineChart, type Point } from "../chart/line-chart.ts";
import { seriesColour } from "../chart/palette.ts";
import type { OptimizeManifest, OptimizeResults, Row } from "./data.ts";
import { addFigure, addSection, type Box, CHART_SIZE, counted } from "./parts.ts";

/** A band that would dip below 0 is cut off there, unless the curve or the data do too. */
function curve(ticks: number[], rows: Row[], floor: number): Point[] {
  return ticks.map((x, index) => {
    const [mean = null, deviation = null] = rows[index] ?? [];
    if (mean === null || deviation === null) return { x, y: mean ?? Number.NaN };
    const low = Math.max(mean - deviation, mean < floor ? -Infinity : floor);
    return { x, y: mean, low, high: mean + deviation };
  });
}

export function addFit(page: Box, manifest: OptimizeManifest, { curves }: OptimizeResults): void {
  if (!manifest.fit || !curves) return;
  const { ticks, measured } = manifest.fit;
  const scaled = Object.keys(measured).length > 1;
  const section = addSection(
    page,
    "The fit",
    `Lines are means over ${counted(manifest.judge, "fresh seed")}, and the band spans one ` +
      "standard deviation of the winner's runs each way. A run's rmse is its root mean square " +
      `error${scaled ? ", in standard deviations of each measured series" : ""}.`,
  );
  const charts = section.append("div").attr("class", "charts");
  for (const [name, values] of Object.entries(measured)) {
    const metric = manifest.metrics.find((each) => each.name === name);
    const yLabel = withUnit(name, metric?.unit);
    const floor = values.some((value) => (value ?? 0) < 0) ? -Infinity : 0;
    const original = curve(ticks, curves.original[name] ?? [], floor).map(({ x, y }) => ({ x, y }));
    const data = ticks.map((x, index) => ({ x, y: values[index] ?? Number.NaN }));
    new LineChart(addFigure(charts, name, metric?.help), {
      ...CHART_SIZE,
      title: `${yLabel}, fitted and measured`,
      xLabel: "tick",
      yLabel,
      zero: false,
    }).update([
      {
        name: "winner",
        points: curve(ticks, curves.best[name] ?? [], floor),
        colour: seriesColour(1),
      },
      { name: "as given", points: original, colour: seriesColour(8), dashed: true },
      { name: "measured", points: data, colour: seriesColour(0), scattered: true },
    ]);
  }
}
