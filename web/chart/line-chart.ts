/** A line chart with axes, a legend, values under the pointer and optional error bands. */

import * as d3 from "d3";
import { themed } from "../ui/theme.ts";
import "./chart.css";
import { formatBriefly, formatNumber } from "./format.ts";
import { seriesColour } from "./palette.ts";

/** A `y` that is NaN leaves a gap. `low` and `high` bound the error band. */
export interface Point {
  x: number;
  y: number;
  low?: number;
  high?: number;
}

export interface Series {
  name: string;
  /** In order of `x`. */
  points: Point[];
  colour?: string;
  dashed?: boolean;
  /** Drawn as dots with no line, as measurements are. */
  scattered?: boolean;
}

/** A curve behind the series, with no part in the legend. */
export interface Trace extends Series {
  /** Written at its end. */
  label?: string;
  strong?: boolean;
}

export interface ChartOptions {
  /** What a screen reader calls the chart. */
  title: string;
  /** The drawing scales to its container; these set its proportions and the size of its text. */
  width?: number;
  height?: number;
  xLabel?: string;
  yLabel?: string;
  /** By default the data's range, widened to hold 0 unless `zero` is false. */
  yDomain?: [number, number];
  zero?: boolean;
  /** Marks every point, for sparse data. */
  dots?: boolean;
  /** Shows the last values in the legend while the pointer is away. */
  showLatest?: boolean;
  /** Takes little room: a small title for the x axis, and short numbers. */
  compact?: boolean;
  formatY?: (value: number) => string;
  /** Names the x under the pointer. */
  describeX?: (x: number) => string;
}

type Group = d3.Selection<SVGGElement, unknown, null, undefined>;

const nearestIndex = d3.bisector((point: Point) => point.x).center;
const hasValue = (point: Point) => Number.isFinite(point.y);
const hasBand = (point: Point) => Number.isFinite(point.low) && Number.isFinite(point.high);
const colourOf = (series: Series, index: number) => themed(series.colour ?? seriesColour(index));
const dashesOf = (series: Series) => (series.dashed ? "5 4" : null);

function tickFormat(scale: d3.ScaleLinear<number, number>, count: number) {
  const largest = Math.max(...scale.domain().map(Math.abs));
  return largest >= 10000 ? d3.format("~s") : scale.tickFormat(count);
}

export class LineChart {
  private readonly x = d3.scaleLinear();
  private readonly y = d3.scaleLinear();
  private readonly xAxis: Group;
  private readonly yAxis: Group;
  private readonly behind: Group;
  private readonly plot: Group;
  private readonly cursor: Group;
  private readonly legend: d3.Selection<HTMLUListElement, unknown, null, undefined>;
  private readonly width: number;
  private readonly height: number;
  private series: Series[] = [];
  private traces: Trace[] = [];
  private now: number | undefined;
  /** Where the pointer is, in the drawing's own pixels. */
  private pointer: number | null = null;

  constructor(
    parent: HTMLElement,
    private readonly options: ChartOptions,
  ) {
    this.width = options.width ?? 640;
    this.height = options.height ?? 320;
    const left = options.yLabel ? 58 : 38;
    const bottom = this.height - (options.xLabel ? (options.compact ? 28 : 40) : 20);
    this.x.range([left, this.width - 14]);
    this.y.range([bottom, 16]);

    const root = d3.select(parent).append("div").attr("class", "line-chart");
    const svg = root
      .append("svg")
      .attr("viewBox", `0 0 ${this.width} ${this.height}`)
      .attr("role", "img")
      .attr("aria-label", options.title)
      .attr("tabindex", 0)
      .on("pointermove pointerdown", (event) => this.point(d3.pointer(event)[0]))
      .on("pointerleave blur", () => this.point(null))
      .on("keydown", (event) => this.stepCursor(event));
    this.xAxis = svg.append("g").attr("class", "axis").attr("transform", `translate(0,${bottom})`);
    this.yAxis = svg.append("g").attr("class", "axis y").attr("transform", `translate(${left},0)`);
    this.labelAxes(svg.append("g").attr("class", "axis-title"));
    this.behind = svg.append("g");
    this.plot = svg.append("g");
    this.cursor = svg.append("g").attr("class", "cursor");
    this.cursor.append("line").attr("y1", 14).attr("y2", bottom);
    this.cursor.append("text").attr("y", 10);
    this.legend = root.append("ul").attr("class", "chart-legend");
  }

  /** With `now`, a line marks that x, and the legend shows the values there as the latest. */
  update(series: Series[], now?: number, traces: Trace[] = []): void {
    this.traces = traces;
    this.series = series;
    this.now = now;
    this.fitScales();
    this.drawAxes();
    this.drawTraces();
    this.drawSeries();
    this.drawReadout();
  }

  /** Brings only the legend up to date, which is all that a screen reader gets of a chart. */
  updateLegend(series: Series[], now?: number): void {
    this.series = series;
    this.now = now;
    this.drawReadout();
  }

  private labelAxes(group: Group): void {
    const { xLabel, yLabel, compact } = this.options;
    const across = d3.mean(this.x.range());
    const down = d3.mean(this.y.range());
    group.classed("compact", compact === true);
    if (xLabel) {
      group
        .append("text")
        .attr("transform", `translate(${across},${this.height - (compact ? 2 : 5)})`)
        .text(xLabel);
    }
    if (yLabel) {
      group.append("text").attr("transform", `translate(13,${down}) rotate(-90)`).text(yLabel);
    }
  }

  private fitScales(): void {
    const points = [...this.series, ...this.traces].flatMap((series) => series.points);
    const [first = 0, last = 1] = d3.extent(points, (point) => point.x);
    this.x.domain([first, last > first ? last : first + 10]);

    const valued = points.filter(hasValue);
    let low = d3.min(valued, (point) => (hasBand(point) ? point.low : point.y)) ?? 0;
    let high = d3.max(valued, (point) => (hasBand(point) ? point.high : point.y)) ?? 1;
    if (this.options.zero !== false) [low, high] = [Math.min(low, 0), Math.max(high, 0)];
    if (this.options.yDomain) this.y.domain(this.options.yDomain).clamp(true);
    else this.y.domain([low, high > low ? high : low + 1]).nice(2 * this.yTicks() + 1);
  }

  private yTicks(): number {
    return Math.max(2, Math.round(this.height / 48));
  }

  private drawAxes(): void {
    const xTicks = Math.max(2, Math.round(this.width / 80));
    const [left = 0, right = 0] = this.x.range();
    const formatY = this.options.formatY ?? tickFormat(this.y, this.yTicks());
    this.xAxis.call(
      d3
        .axisBottom<number>(this.x)
        .ticks(xTicks)
        .tickSize(3)
        .tickFormat(tickFormat(this.x, xTicks)),
    );
    this.yAxis.call(
      d3
        .axisLeft<number>(this.y)
        .ticks(this.yTicks())
        .tickSize(left - right)
        .tickPadding(6)
        .tickFormat(formatY),
    );
  }

  private pathOf({ points }: Series): string | null {
    const line = d3.line<Point>(
      (point) => this.x(point.x),
      (point) => this.y(point.y),
    );
    return line.defined(hasValue)(points);
  }

  private drawTraces(): void {
    const groups = this.behind
      .selectAll<SVGGElement, Trace>("g")
      .data(this.traces)
      .join((enter) => {
        const group = enter.append("g").attr("class", "trace");
        group.append("path").attr("class", "line");
        group.append("text").attr("dx", 2).attr("dy", 3);
        return group;
      })
      .classed("strong", (trace) => trace.strong === true)
      .style("color", colourOf);
    groups
      .select("path")
      .attr("stroke-dasharray", dashesOf)
      .attr("d", (trace) => this.pathOf(trace));
    const endOf = ({ points }: Trace) => points.filter(hasValue).at(-1);
    groups
      .select("text")
      .attr("x", (trace) => this.x(endOf(trace)?.x ?? 0))
      .attr("y", (trace) => this.y(endOf(trace)?.y ?? 0))
      .text((trace) => (endOf(trace) && trace.label) || "");
  }

  private drawSeries(): void {
    const band = d3
      .area<Point>(
        (point) => this.x(point.x),
        (point) => this.y(point.low ?? 0),
        (point) => this.y(point.high ?? 0),
      )
      .defined(hasBand);
    const groups = this.plot
      .selectAll<SVGGElement, Series>("g")
      .data(this.series)
      .join((enter) => {
        const group = enter.append("g");
        group.append("path").attr("class", "band");
        group.append("path").attr("class", "line");
        return group;
      })
      .style("color", colourOf);
    groups.select(".band").attr("d", (series) => band(series.points));
    groups
      .select(".line")
      .attr("stroke-dasharray", dashesOf)
      .attr("d", (series) => (series.scattered ? null : this.pathOf(series)));
    groups
      .selectAll("circle")
      .data((series) =>
        this.options.dots || series.scattered ? series.points.filter(hasValue) : [],
      )
      .join("circle")
      .attr("r", 2.5)
      .attr("cx", (point) => this.x(point.x))
      .attr("cy", (point) => this.y(point.y));
  }

  private point(pointer: number | null): void {
    this.pointer = pointer;
    this.drawReadout();
  }

  /** The arrow keys walk the cursor along the first series. */
  private stepCursor(event: KeyboardEvent): void {
    const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const points = this.series[0]?.points ?? [];
    if (!direction || points.length === 0) return;
    event.preventDefault();
    const stride = direction * Math.ceil(points.length / 50);
    const last = points.length - 1;
    const index =
      this.pointer === null ? last : nearestIndex(points, this.x.invert(this.pointer)) + stride;
    this.point(this.x(points[Math.max(0, Math.min(last, index))]?.x ?? 0));
  }

  /** The x of the data that lies nearest the pointer. */
  private hoveredX(): number | undefined {
    if (this.pointer === null) return this.now;
    const x = this.x.invert(this.pointer);
    const candidates = this.series.flatMap(({ points }) => points[nearestIndex(points, x)] ?? []);
    return d3.least(candidates, (point) => Math.abs(point.x - x))?.x;
  }

  private drawReadout(): void {
    const x = this.hoveredX();
    const shown = this.series.map(({ points }) => {
      if (x === undefined) return this.options.showLatest ? points.at(-1) : undefined;
      const point = points[nearestIndex(points, x)];
      return point?.x === x ? point : undefined;
    });
    this.drawLegend(shown);
    this.cursor.attr("display", x === undefined ? "none" : null);
    if (x !== undefined) this.drawCursor(x, shown);
  }

  private drawCursor(x: number, shown: (Point | undefined)[]): void {
    this.cursor.attr("transform", `translate(${this.x(x)},0)`);
    this.cursor
      .select("text")
      .attr("text-anchor", this.x(x) > this.width / 2 ? "end" : "start")
      .text(
        this.options.describeX?.(x) ?? `${this.options.xLabel ?? ""} ${formatNumber(x)}`.trim(),
      );
    this.cursor
      .selectAll("circle")
      .data(this.series)
      .join("circle")
      .style("color", colourOf)
      .attr("r", (_, index) => (Number.isFinite(shown[index]?.y) ? 3.5 : 0))
      .attr("cy", (_, index) => this.y(shown[index]?.y || 0));
  }

  private drawLegend(shown: (Point | undefined)[]): void {
    const formatY = this.options.formatY ?? (this.options.compact ? formatBriefly : formatNumber);
    const describe = (point: Point | undefined) => {
      if (!point) return "";
      if (!hasValue(point)) return formatNumber(null);
      const band = hasBand(point)
        ? ` (${formatY(point.low ?? 0)} to ${formatY(point.high ?? 0)})`
        : "";
      return formatY(point.y) + band;
    };
    const items = this.legend
      .selectAll<HTMLLIElement, Series>("li")
      .data(this.series)
      .join((enter) => {
        const item = enter.append("li");
        item.append("i");
        item.append("span");
        item.append("b");
        return item;
      });
    items
      .select("i")
      .style("color", colourOf)
      .classed("dashed", (series) => series.dashed === true);
    items
      .select("span")
      .text((series) => series.name)
      .attr("title", (series) => series.name);
    items.select("b").text((_, index) => describe(shown[index]));
  }
}
