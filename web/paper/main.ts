/** Draws the page of `make paper` from the claims and figures that tools/paper/ embeds in it. */

import * as d3 from "d3";
import "../tokens.css";
import "../report/report.css";
import "./paper.css";
import { type ChartOptions, LineChart, type Series } from "../chart/line-chart.ts";
import { seriesColour } from "../chart/palette.ts";
import { type Estimate, embedded, type SweepManifest } from "../report/data.ts";
import { drawHeatMap, type Side } from "../report/heat-map.ts";
import {
  addFigure,
  addHeader,
  addOrigin,
  addSection,
  addTable,
  type Box,
  CHART_SIZE,
  counted,
} from "../report/parts.ts";
import { type Arena, drawArena } from "./arena.ts";

interface Heat {
  across: Omit<Side, "chosen">;
  up: Omit<Side, "chosen">;
  rows: Estimate[][];
}

/** A curve of the paper's, and the index of ours that it is compared with. */
interface Published extends Series {
  beside: number;
}

/** Holds one of the three sorts of drawing. */
interface Figure {
  title: string;
  lines?: { options: Omit<ChartOptions, "title">; series: Series[]; published?: Published[] };
  heat?: Heat;
  arena?: Arena;
}

interface Paper {
  manifest: SweepManifest;
  claims: string[][];
  errors: string[][];
  sections: { title: string; note: string; figures: Figure[] }[];
}

function drawHeat(parent: HTMLElement, title: string, heat: Heat, column = 0, row = 0): void {
  parent.replaceChildren();
  drawHeatMap(parent, {
    title,
    across: { ...heat.across, chosen: column },
    up: { ...heat.up, chosen: row },
    at: (x, y) => heat.rows[y]?.[x] ?? { n: 0, mean: null, low: null, high: null },
    choose: (x, y) => drawHeat(parent, title, heat, x, y),
  });
}

function drawFigure(charts: Box, { title, lines, heat, arena }: Figure): void {
  const parent = addFigure(charts, title);
  if (lines) {
    const published = (lines.published ?? []).map((series) => ({
      ...series,
      colour: seriesColour(series.beside),
      dashed: true,
    }));
    new LineChart(parent, { ...CHART_SIZE, ...lines.options, title }).update([
      ...lines.series,
      ...published,
    ]);
  }
  if (heat) drawHeat(parent, title, heat);
  if (arena) drawArena(parent, title, arena);
}

function addErrors(page: Box, errors: string[][]): void {
  const section = addSection(
    page,
    "Errors against the paper's points",
    "The model's open points were fitted to figure 8a. The other three figures only test them. " +
      "The errors include the chance of this study's runs.",
  ).attr("class", "claims");
  addTable(section, ["Figure", "Quantity", "Use", "Points", "Mean error", "Worst"], errors);
}

function addClaims(page: Box, claims: string[][]): void {
  const section = addSection(
    page,
    "The paper's claims",
    "At 4 m/s unless a speed is named. A claim about many populations shows the lowest and the " +
      'highest. "Open" means that our figure misses the claim but its interval does not.',
  ).attr("class", "claims");
  addTable(section, ["Figure", "Claim", "Here, with its 95% interval", "Verdict"], claims);
  section.selectAll("td").classed("differs", (text) => text === "differs");
}

const { manifest, claims, errors, sections } = embedded<Paper>("paper");
const page = d3.select("main");
addHeader(
  page,
  "The human-zombie game",
  "The study of Oriana, Patterson and Parisi, Phys. Rev. E 110, 024611 (2024), with " +
    `${counted(manifest.runs, "run")} a point; the paper has 2,500. Bands are 95% intervals, and dashed curves join the points of the paper.`,
);
for (const { title, note, figures } of sections) {
  const charts = addSection(page, title, note).append("div").attr("class", "charts");
  for (const figure of figures) drawFigure(charts, figure);
}
addErrors(page, errors);
addClaims(page, claims);
addOrigin(page, manifest);
