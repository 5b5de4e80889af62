/** How long it took: the headline, the spread over the seeds, and the people inside over time. */

import * as d3 from "d3";
import { formatNumber } from "../../chart/format.ts";
import { LineChart } from "../../chart/line-chart.ts";
import { inSeconds } from "../../evacuation/places.ts";
import type { Estimate } from "../data.ts";
import { addFigure, addSection, addTable, type Box, counted } from "../parts.ts";
import { type Case, differences } from "./case.ts";

const WIDTH = window.innerWidth < 540 ? 330 : 680;
const ROW = 120;

function addVerdict(box: Box, each: Case, title: string): void {
  const { time, metrics, runs, colour } = each;
  const verdict = box.append("div").attr("class", "verdict").style("border-color", colour);
  if (title) verdict.append("h2").text(title);
  const people = formatNumber(Math.round(metrics.arrived?.mean ?? 0));
  verdict.append("b").text(time ? inSeconds(time.p95) : "No time");
  const untimed = runs.filter(({ time }) => time === null).length;
  verdict
    .append("p")
    .text(
      time
        ? `is the 95th percentile of the time until all ${people} people are out. The mean is ` +
            `${inSeconds(time.mean)}, and the slowest run took ${inSeconds(time.max)}.`
        : `can be given, because ${untimed} of ${counted(runs.length, "run")} ended without one. ` +
            "The warnings say why.",
    );
}

function differenceText({ mean, low, high }: Estimate): string {
  if (mean === null) return "";
  const size = `${inSeconds(Math.abs(mean))} ${mean < 0 ? "less" : "more"}`;
  const sentence = `Seed by seed, B takes ${size} than A on average.`;
  if (low === null || high === null) return sentence;
  const doubt = low <= 0 && high >= 0 ? ", so these runs do not tell the two apart" : "";
  return `${sentence} The 95% interval of B less A is ${inSeconds(low)} to ${inSeconds(high)}${doubt}.`;
}

export function addHeadline(page: Box, cases: Case[], difference?: Estimate): void {
  const [first, second] = cases;
  const box = page.append("div").attr("class", "verdicts");
  if (first) addVerdict(box, first, second ? "A: the scenario" : "");
  if (!first || !second) return;
  addVerdict(box, second, `B: ${differences(first, second)}`);
  if (difference && first.time && second.time) page.append("p").text(differenceText(difference));
}

const timesOf = ({ runs }: Case) => runs.flatMap(({ time }) => time ?? []);

function drawHistograms(holder: HTMLElement, cases: Case[]): void {
  const [least = 0, most = 0] = d3.extent(cases.flatMap(timesOf));
  const pad = Math.max(0.5, (most - least) / 20);
  const x = d3.scaleLinear([Math.max(0, least - pad), most + pad], [40, WIDTH - 14]).nice(25);
  const [from = 0, to = 1] = x.domain();
  const bin = d3.bin().domain([from, to]).thresholds(x.ticks(25));
  const rows = cases.map((each) => ({ each, bins: bin(timesOf(each)) }));
  const tallest = d3.max(rows, ({ bins }) => d3.max(bins, ({ length }) => length)) || 1;
  const y = d3.scaleLinear([0, tallest], [ROW, 28]);
  const height = ROW * cases.length;
  const svg = d3.select(holder).append("svg").attr("class", "plot").attr("role", "img");
  svg.attr("viewBox", `0 0 ${WIDTH} ${height + 40}`).attr("aria-label", "Runs by their time");
  for (const [i, { each, bins }] of rows.entries()) {
    const row = svg.append("g").attr("transform", `translate(0,${i * ROW})`);
    const counts = d3.axisLeft(y).tickValues(y.ticks(3).filter(Number.isInteger)).ticks(3, "d");
    row.append("g").attr("class", "axis").attr("transform", "translate(40,0)").call(counts);
    row
      .selectAll("rect")
      .data(bins)
      .join("rect")
      .attr("x", ({ x0 = 0 }) => x(x0))
      .attr("width", ({ x0 = 0, x1 = 0 }) => Math.max(0, x(x1) - x(x0) - 1))
      .attr("y", ({ length }) => y(length))
      .attr("height", ({ length }) => ROW - y(length))
      .attr("fill", each.colour);
    const p95 = each.time?.p95;
    const at = p95 == null ? 44 : x(p95);
    if (p95 != null) row.append("path").attr("class", "p95").attr("d", `M${at},10V${ROW}`);
    const isLeft = at < WIDTH / 2;
    const words = p95 == null ? "only the runs with a time" : `95th percentile ${inSeconds(p95)}`;
    row
      .append("text")
      .attr("class", "named")
      .attr("x", at + (isLeft ? 6 : -6))
      .attr("y", 20)
      .attr("text-anchor", isLeft ? "start" : "end")
      .text(each.letter ? `${each.letter}: ${words}` : words);
  }
  const axis = svg.append("g").attr("class", "axis").attr("transform", `translate(0,${height})`);
  axis.call(d3.axisBottom(x).ticks(WIDTH / 80));
  const title = svg.append("text").attr("class", "title").text("Evacuation time (s)");
  title.attr("x", WIDTH / 2).attr("y", height + 36);
}

function drawInside(holder: HTMLElement, cases: Case[]): void {
  const curves = cases.map(({ inside, letter, colour }) => ({
    name: letter || "Mean",
    colour,
    dashed: letter === "B",
    points: inside.map(([x, y, low, high]) => ({ x, y, low, high })),
  }));
  const chart = { title: "People inside", xLabel: "Time (s)", yLabel: "People" };
  new LineChart(holder, { ...chart, width: WIDTH, height: 220 }).update(curves);
}

export function addTimes(page: Box, cases: Case[]): void {
  const section = addSection(
    page,
    "Evacuation time",
    "It runs from the start until the last person is out. Each run has its own seed, which " +
      "decides where people stand and how they differ.",
  );
  if (cases.some((each) => timesOf(each).length > 0))
    drawHistograms(addFigure(section, "Runs by their time"), cases);
  const statistics = ["min", "p50", "mean", "sd", "p95", "max"] as const;
  addTable(
    section,
    ["Runs with a time", "Fastest", "Median", "Mean", "Deviation", "95th pct.", "Slowest"],
    cases.map((each) => [
      `${each.letter && `${each.letter}: `}${timesOf(each).length} of ${each.runs.length}`,
      ...statistics.map((name) => inSeconds(each.time?.[name])),
    ]),
  );
  const note = "The mean, and a band from the least to the most of any run.";
  drawInside(addFigure(section, "People inside", note), cases);
}
