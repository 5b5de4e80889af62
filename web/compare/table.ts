/** The runs as rows: a short table over the charts, and one with every figure. */

import type { App } from "../app.ts";
import { formatBriefly, formatNumber } from "../chart/format.ts";
import { type Cell, downloadCsv } from "../ui/csv.ts";
import { button, byId, type Child, element, fill, setText } from "../ui/dom.ts";
import { icon } from "../ui/icons.ts";
import { addDialog, openDialog } from "../views/dialogs.ts";
import "./compare.css";
import { changesIn, differing, finalRow, nameOf, type Run, remarksOn, settingOf } from "./run.ts";
import type { RunLog } from "./run-log.ts";

const REFRESH_MS = 250;

const words = (name: string) => name.replaceAll("_", " ");
const headings = (...cells: Child[]) =>
  element("thead", {}, element("tr", {}, ...cells.map((cell) => element("th", {}, cell))));

function lineageOf({ origin, parent }: Run): string {
  if (origin) return `left ${origin.number} at ${formatNumber(origin.tick)}`;
  return parent ? `after ${parent.number}` : "";
}

/** A heading and a row for each run, with all that differed and every metric at its last tick. */
function allFigures(runs: Run[]): Cell[][] {
  const settings = differing(runs);
  const metrics = (runs[0]?.model.metrics ?? [])
    .map(({ name }) => name)
    .filter((name) => runs.some((run) => (finalRow(run)?.value(name) ?? null) !== null));
  const rowOf = (run: Run): Cell[] => {
    const last = finalRow(run);
    return [
      run.number,
      nameOf(run),
      ...settings.map((name) => settingOf(run, name, runs)),
      last?.tick ?? 0,
      ...metrics.map((name) => last?.value(name) ?? null),
      [run.outcome ?? [], remarksOn(run)].flat().join("; "),
    ];
  };
  // A parameter and a metric may share a name, as "humans" do.
  const titles = settings.map((name) => (metrics.includes(name) ? `set_${name}` : name));
  return [["run", "scenario", ...titles, "tick", ...metrics, "remarks"], ...runs.map(rowOf)];
}

function mountAllFigures(log: RunLog): () => void {
  const table = element("table", { class: "runs wide" });
  let figures: Cell[][] = [];
  const save = () => downloadCsv(`${log.current?.model.model}-runs.csv`, figures);
  const note =
    "Metrics are those of each run's last tick. Runs differ by chance too, so one pair proves little.";
  addDialog({
    id: "all-runs",
    title: "Runs",
    body: [element("div", { class: "sideways", tabindex: 0 }, table)],
    footer: [
      element("p", { class: "note" }, note),
      button({}, save, icon("download"), "Download runs"),
    ],
  });
  const cellOf = (cell: Cell) =>
    element("td", {}, typeof cell === "string" ? cell : formatNumber(cell));
  return () => {
    figures = allFigures(log.current ? [log.current, ...log.comparable] : []);
    const [titles = [], ...rows] = figures;
    fill(
      table,
      headings(...titles.map((title) => words(`${title}`))),
      element("tbody", {}, ...rows.map((row) => element("tr", {}, ...row.map(cellOf)))),
    );
    openDialog("all-runs");
  };
}

export function mountRunTable({ store }: App, log: RunLog, returnTo: (run: Run) => void): void {
  const metric = element("select", { "aria-label": "Metric to compare" });
  const head = headings("Run", "Parent", "Tick", metric);
  const table = element("table", { class: "runs" }, head);
  const section = element(
    "section",
    { id: "runs", hidden: true },
    element(
      "header",
      {},
      element("h2", {}, "Runs"),
      button({ "aria-haspopup": "dialog" }, mountAllFigures(log), "All figures"),
      button({ title: "Forget the earlier runs" }, () => log.clear(), "Forget"),
    ),
    element("div", { class: "rows" }, table),
  );
  section.querySelector("th:last-child")?.setAttribute("colspan", "2");
  byId("chart-list").before(section);

  let shown: Run[] = [];
  let refreshers: (() => void)[] = [];

  const createRow = (run: Run, current: Run) => {
    const drawn = element("input", {
      type: "checkbox",
      "aria-label": `Curves of run ${run.number}`,
    });
    drawn.addEventListener("change", () => log.setDrawn(run, drawn.checked));
    const back = button(
      { class: "square", "aria-label": `Return to run ${run.number}` },
      () => returnTo(run),
      icon("undo"),
    );
    const [lineage, tick, value] = [element("td"), element("td"), element("td")];
    const what = element("td", { class: "changes", colspan: 5 });
    const isNow = run === current;
    const row = element(
      "tbody",
      { class: isNow && "now" },
      element(
        "tr",
        {},
        element("td", {}, element("label", {}, !isNow && drawn, `${run.number}`, isNow && " now")),
        lineage,
        tick,
        value,
        element("td", {}, !isNow && back),
      ),
      element("tr", {}, what),
    );
    for (const name of isNow ? [] : ["pointerenter", "focusin"])
      row.addEventListener(name, () => log.mark(run));
    for (const name of ["pointerleave", "focusout"])
      row.addEventListener(name, () => log.mark(undefined));
    refreshers.push(() => {
      const list = changesIn(run);
      const last = finalRow(run);
      const figure = last?.value(metric.value);
      setText(lineage, lineageOf(run));
      setText(what, list.join(", ") || "the same settings");
      what.title = list.join("\n");
      setText(tick, formatNumber(last?.tick ?? 0));
      setText(value, figure == null ? "–" : formatBriefly(figure));
      drawn.checked = run.drawn;
      back.disabled = !run.recording || !store.canControl;
      back.title = run.recording
        ? "Return to this run"
        : "Only its figures were kept: someone else ended it, or it was too large";
    });
    return row;
  };

  const refresh = () => {
    const { current, comparable: earlier } = log;
    section.hidden = earlier.length === 0;
    if (!current || section.hidden) return;
    const names = current.model.metrics.map(({ name }) => name);
    if (`${names}` !== `${[...metric.options].map(({ value }) => value)}`)
      fill(metric, ...names.map((name) => element("option", { value: name }, words(name))));
    const runs = [current, ...earlier];
    if (runs.length !== shown.length || runs.some((run, i) => run !== shown[i])) {
      [shown, refreshers] = [runs, []];
      fill(table, head, ...runs.map((run) => createRow(run, current)));
    }
    for (const refreshRow of refreshers) refreshRow();
  };
  let due = false;
  store.on(["frame", "run", "status"], () => {
    if (due) return;
    due = true;
    setTimeout(() => {
      due = false;
      refresh();
    }, REFRESH_MS);
  });
  log.onChange(refresh);
  metric.addEventListener("change", refresh);
}
