/** The pieces that all reports are made of. All text goes in as text. */

import type * as d3 from "d3";
import { formatNumber } from "../chart/format.ts";
import type { Point } from "../chart/line-chart.ts";
import type { AnyManifest, Estimate, Scenario } from "./data.ts";

// biome-ignore lint/suspicious/noExplicitAny: D3's selections are invariant in their element type.
export type Box = d3.Selection<any, unknown, any, unknown>;

/** A narrow screen gets a narrow drawing, so that its text is not scaled down. */
export const CHART_SIZE = { width: window.innerWidth < 540 ? 330 : 520, height: 290 };

const SERVER = "http://127.0.0.1:8080/";

export function counted(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function intervalText({ low, high }: Estimate): string {
  return low === null ? formatNumber(null) : `${formatNumber(low)} to ${formatNumber(high)}`;
}

export function estimateText(estimate: Estimate): string {
  const mean = formatNumber(estimate.mean);
  return estimate.low === null ? mean : `${mean} (${intervalText(estimate)})`;
}

export function pointAt(x: number, { mean, low, high }: Estimate): Point {
  return { x, y: mean ?? Number.NaN, low: low ?? undefined, high: high ?? undefined };
}

export function addHeader(page: Box, title: string, summary: string): void {
  document.title = `${title} · Tileswarm`;
  const header = page.append("header");
  header.append("h1").text(title);
  header.append("p").text(summary);
}

export function addSection(page: Box, title: string, note: string): Box {
  const section = page.append("section");
  section.append("h2").text(title);
  section.append("p").attr("class", "note").text(note);
  return section;
}

/** Returns the element for the chart. */
export function addFigure(charts: Box, title: string, note?: string | null): HTMLElement {
  const figure = charts.append("figure");
  const caption = figure.append("figcaption");
  caption.append("b").text(title);
  if (note) caption.append("span").text(note);
  return figure.append("div").node() as HTMLElement;
}

export function addTable(parent: Box, head: string[], rows: string[][]): void {
  const table = parent.append("div").attr("class", "table").attr("tabindex", 0).append("table");
  table.append("thead").append("tr").selectAll("th").data(head).join("th").text(String);
  const body = table.append("tbody").selectAll("tr").data(rows).join("tr");
  body
    .selectAll("td")
    .data((row) => row)
    .join("td")
    .text(String);
}

export function addFailures(page: Box, count: number, rows: string[]): void {
  if (count === 0) return;
  const alert = page.append("div").attr("class", "failures");
  alert.append("b").text(`${counted(count, "run")} failed.`);
  alert.append("span").text(' The means leave them out. See the column "error" of runs.csv.');
  if (rows.length > 0) alert.append("pre").text(rows.join(""));
}

export function shellWord(word: string): string {
  return /^[\w+=.,:/@%-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export function addOpenLink(parent: Box, scenario: Scenario): void {
  const line = parent.append("p").attr("class", "note");
  line
    .append("a")
    .attr("href", `${SERVER}#scenario=${encodeURIComponent(JSON.stringify(scenario))}`)
    .text("Open it in the page");
  line.append("span").text(", if you already use a server on port 8080.");
}

export function addOrigin(page: Box, manifest: AnyManifest): void {
  const section = addSection(
    page,
    "How this was made",
    `Tileswarm ${manifest.tileswarm}. With any --out and any number of threads, this command ` +
      "gives the same files again.",
  );
  section.append("pre").text(manifest.command);
  const details = section.append("details");
  details.append("summary").text("The scenario");
  details.append("pre").text(JSON.stringify(manifest.scenario, null, 2));
}
