/** A chart for each title among the model's metrics, and all of them as CSV. */

import { bisector, csvFormatRows, format, group, range, sum } from "d3";
import type { App } from "../app.ts";
import { LineChart, type Series } from "../chart/line-chart.ts";
import type { Metric } from "../protocol.ts";
import type { Store } from "../state.ts";
import { button, byId, download, element, fill, onClick, setPressed, titleOf } from "../ui/dom.ts";
import type { World } from "../world/world.ts";

/** The metrics at one tick. */
interface Row {
  tick: number;
  value(name: string): number | null;
}

const REDRAW_MS = 200;
/** About one for each pixel across. */
const MOST_POINTS = 300;
const SIZE = { width: 272, height: 124, compact: true, showLatest: true };

/** Up to `most` rows of the history, evenly spread, and the present. */
function rowsOf({ history, frame }: Store, most: number): Row[] {
  const { ticks, metrics } = history;
  // Powers of two keep the same rows from one drawing to the next, so that lines do not shimmer.
  const stride = 2 ** Math.ceil(Math.log2(Math.max(1, ticks.length / most)));
  const rows = range(0, ticks.length, stride).map(
    (i): Row => ({ tick: ticks[i] ?? 0, value: (name) => metrics.get(name)?.[i] ?? null }),
  );
  if (frame && !rows.some(({ tick }) => tick === frame.tick)) {
    const present: Row = { tick: frame.tick, value: (name) => frame.metrics[name] ?? null };
    rows.splice(bisector(({ tick }: Row) => tick).left(rows, frame.tick), 0, present);
  }
  return rows;
}

/** Shares make sense where each line counts one kind. Such a chart comes first in a table. */
function isPopulation(metrics: Metric[], { model }: World): boolean {
  return metrics.length > 1 && metrics[0] === model.metrics[0] && metrics.every(({ kind }) => kind);
}

class MetricChart {
  readonly figure: HTMLElement;
  private readonly holder = element("div");
  private chart: LineChart;
  private shares = false;

  constructor(
    private readonly title: string,
    private readonly metrics: Metric[],
    private readonly world: World,
    redraw: () => void,
  ) {
    const toggle = button(
      { "aria-label": `${title} in %`, title: "As shares of the total", "aria-pressed": "false" },
      () => {
        this.shares = !this.shares;
        setPressed(toggle, this.shares);
        this.chart = this.createChart();
        redraw();
      },
      "%",
    );
    const [first] = metrics;
    const unit = metrics.every(({ unit }) => unit === first?.unit) ? first?.unit : null;
    const help = metrics.flatMap(({ help }) => help ?? []).join("\n");
    const heading = element("h2", { title: help }, title, unit && element("small", {}, ` ${unit}`));
    this.figure = element(
      "section",
      { class: "metric" },
      element("header", {}, heading, isPopulation(metrics, world) && toggle),
      this.holder,
    );
    this.chart = this.createChart();
  }

  update(rows: Row[], inSight: boolean, pastTick: number | undefined): void {
    // A metric that has never had a value belongs to a feature that is switched off.
    const known = this.metrics.filter(({ name }) => rows.some((row) => row.value(name) !== null));
    this.figure.hidden = known.length === 0;
    if (!inSight) return;
    const totals = rows.map((row) => (this.shares ? sum(known, ({ name }) => row.value(name)) : 1));
    const seconds = this.world.layout.tick_seconds || 1;
    const seriesOf = ({ name, kind }: Metric, index: number): Series => ({
      name: name.replaceAll("_", " "),
      colour: this.world.model.kinds.find((other) => other.name === kind)?.colour,
      dashed: kind !== null && known.findIndex((other) => other.kind === kind) < index,
      points: rows.map((row, i) => ({
        x: row.tick * seconds,
        y: (row.value(name) ?? Number.NaN) / (totals[i] ?? 1),
      })),
    });
    this.chart.update(known.map(seriesOf), pastTick && pastTick * seconds);
  }

  /** A chart that is scrolled away need not be drawn, once it has its height. */
  isInSight(): boolean {
    const { top, bottom } = this.figure.getBoundingClientRect();
    return !this.figure.querySelector("li") || (bottom > 0 && top < innerHeight);
  }

  private createChart(): LineChart {
    fill(this.holder);
    const scale = this.shares
      ? { yDomain: [0, 1] as [number, number], formatY: format(".0%") }
      : {};
    const xLabel = this.world.layout.tick_seconds ? "second" : "tick";
    return new LineChart(this.holder, {
      ...SIZE,
      ...scale,
      xLabel,
      title: `${this.title} over time`,
    });
  }
}

function saveCsv(store: Store): void {
  const { world } = store;
  if (!world) return;
  const names = world.model.metrics.map(({ name }) => name);
  const rows = rowsOf(store, Infinity).map((row) =>
    [row.tick, ...names.map(row.value)].map((value) => `${value ?? ""}`),
  );
  download(
    `${world.preset ?? world.model.model}-metrics.csv`,
    `${csvFormatRows([["tick", ...names], ...rows])}\n`,
  );
}

export function mountCharts({ store }: App): void {
  const panel = byId("charts");
  let charts: MetricChart[] = [];
  let table = "";
  let due = false;

  const redraw = () => {
    due = false;
    if (panel.hidden || store.history.ticks.length === 0) return;
    const rows = rowsOf(store, MOST_POINTS);
    // Measuring between updates would lay the page out again for each chart.
    const inSight = new Set(charts.filter((chart) => chart.isInSight()));
    const shown = store.frame?.tick ?? 0;
    const pastTick = shown < (store.run?.timeline.last ?? 0) ? shown : undefined;
    for (const chart of charts) chart.update(rows, inSight.has(chart), pastTick);
  };
  store.on("world", () => {
    const { world } = store;
    const latest = JSON.stringify([world?.model.metrics, world?.layout.tick_seconds]);
    if (!world || latest === table) return;
    table = latest;
    const titled = group(world.model.metrics, ({ chart, name }) => titleOf(chart ?? name));
    charts = [...titled].map(([title, metrics]) => new MetricChart(title, metrics, world, redraw));
    fill(byId("chart-list"), ...charts.map(({ figure }) => figure));
  });
  const schedule = () => {
    if (!due) setTimeout(redraw, store.run?.running ? REDRAW_MS : 0);
    due = true;
  };
  store.on(["history", "frame"], schedule);
  new MutationObserver(redraw).observe(panel, { attributeFilter: ["hidden"] });
  panel.addEventListener("scroll", schedule, { capture: true });
  onClick("save-csv", () => saveCsv(store));
}
