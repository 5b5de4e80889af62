/** The figures of the map's exits, doors, lines and rooms, with the controls of those that close. */

import type { App } from "../app.ts";
import { formatBriefly } from "../chart/format.ts";
import { byId, type Child, element, fill, setText } from "../ui/dom.ts";
import { readNumber } from "../ui/numbers.ts";
import "./places.css";
import { showError } from "./toast.ts";

type Figures = Record<string, number | null>;
type Refresh = (figures: Figures) => void;

interface Sort {
  title: string;
  /** A place is of the first sort whose figure it has. */
  figure: string;
  columns: Record<string, string>;
}

const PASSING = { people: "People", flow: "A second", last: "Last, s" };
const SORTS: Sort[] = [
  { title: "Exit or door", figure: "open", columns: PASSING },
  {
    title: "Room",
    figure: "inside",
    columns: { inside: "Inside", peak: "Most", cleared: "Clear, s" },
  },
  { title: "Storey", figure: "emptied", columns: { people: "People", cleared: "Clear, s" } },
  { title: "Stair", figure: "down", columns: { down: "Down", up: "Up", flow: "A second" } },
  { title: "Line", figure: "flow", columns: PASSING },
  { title: "Exit", figure: "people", columns: { people: "People" } },
];
const STATES = { "": "As planned", open: "Open", closed: "Closed", rate: "At most…" };

/** The entries of the parameter `doors`, such as "east: closed; lobby: 0.5", by name. */
export function readOrders(text: string): Map<string, string> {
  const entries = text.matchAll(/[\s,;]*(.+?)\s*:\s*(open|closed|[\d.]+)\s*(?:[,;\n]|$)/gi);
  return new Map([...entries].map(([, name = "", order = ""]) => [name, order.toLowerCase()]));
}

export function withOrder(text: string, name: string, order: string): string {
  const orders = [...readOrders(text).set(name, order)].filter(([, each]) => each !== "");
  return orders.map((entry) => entry.join(":")).join("; ");
}

function controlsOf(app: App, name: string): [Child, Refresh] {
  const orders = () => `${app.store.values.doors ?? ""}`;
  const options = Object.entries(STATES).map(([value, text]) => element("option", { value }, text));
  const state = element("select", { "aria-label": `State of ${name}` }, ...options);
  const rate = element("input", {
    type: "text",
    inputmode: "decimal",
    "aria-label": `Most people a second through ${name}`,
  });
  const unit = element("label", {}, rate, "a second");
  const now = element("span", { class: "note" });
  let shown: string | undefined;
  const send = async () => {
    const reading = readNumber(rate.value || "1", false);
    if (state.value === "rate" && !("value" in reading))
      return showError(`The rate of ${name} must be a number, such as 0.5.`);
    const order = state.value === "rate" && "value" in reading ? `${reading.value}` : state.value;
    await app.ask({ type: "adjust", key: "doors", value: withOrder(orders(), name, order) });
    show(true);
  };
  const show = (anew: boolean) => {
    const order = readOrders(orders()).get(name) ?? "";
    state.disabled = rate.disabled = !app.store.canControl;
    if (order === shown && !anew) return;
    shown = order;
    unit.hidden = order in STATES;
    now.hidden = order !== "";
    state.value = unit.hidden ? order : "rate";
    rate.value = unit.hidden ? "" : order;
  };
  for (const control of [state, rate]) control.addEventListener("change", () => void send());
  const refresh: Refresh = (figures) => {
    show(false);
    const limit = figures.rate ? `${formatBriefly(figures.rate)} a second` : "open";
    setText(now, figures.open ? limit : "closed");
  };
  return [element("div", {}, state, unit, now), refresh];
}

function rowsOf(app: App, name: string, { figure, columns }: Sort): [HTMLElement, Refresh] {
  const cells = Object.keys(columns).map((key) => [key, element("td")] as const);
  const [controls, refreshControls] = figure === "open" ? controlsOf(app, name) : [];
  const heading = element("th", { scope: "row", title: name }, name);
  const rows = element(
    "tbody",
    {},
    element("tr", {}, heading, ...cells.map(([, cell]) => cell)),
    controls && element("tr", {}, element("td", { colspan: cells.length + 1 }, controls)),
  );
  const refresh: Refresh = (figures) => {
    for (const [key, cell] of cells) {
      const value = figures[key] ?? null;
      setText(cell, value === null ? "–" : formatBriefly(value));
    }
    refreshControls?.(figures);
  };
  return [rows, refresh];
}

export function mountPlaces(app: App): void {
  const tables = element("div");
  const summary = element("summary", {}, "Places");
  const section = element("details", { id: "places", hidden: true }, summary, tables);
  byId("chart-list").before(section);
  const refreshers = new Map<string, Refresh>();

  const tableOf = (sort: Sort, names: string[]) => {
    const titles = [sort.title, ...Object.values(sort.columns)];
    const head = element("tr", {}, ...titles.map((text) => element("th", { scope: "col" }, text)));
    const bodies = names.map((name) => {
      const [rows, refresh] = rowsOf(app, name, sort);
      refreshers.set(name, refresh);
      return rows;
    });
    return names.length > 0 && element("table", {}, element("thead", {}, head), ...bodies);
  };

  app.store.on("world", () => {
    refreshers.clear();
    section.hidden = true;
  });
  app.store.on(["frame", "run", "status"], () => {
    const places = Object.entries(app.store.frame?.places ?? {});
    if (section.hidden && places.length > 0) {
      const sortOf = (figures: Figures) => SORTS.find(({ figure }) => figure in figures);
      const namesOf = (sort: Sort) =>
        places.filter(([, it]) => sortOf(it) === sort).map(([n]) => n);
      fill(tables, ...SORTS.map((sort) => tableOf(sort, namesOf(sort))));
      section.hidden = false;
    }
    for (const [name, figures] of places) refreshers.get(name)?.(figures);
  });
}
