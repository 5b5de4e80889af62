/** Report: the server runs the evacuation with many seeds, and writes the file to hand in. */

import "./evacuation.css";
import type { App } from "../app.ts";
import { formatNumber } from "../chart/format.ts";
import type { Commands, Values } from "../protocol.ts";
import type { Spread } from "../report/evacuation/data.ts";
import type { Store } from "../state.ts";
import { button, element, fill, setText } from "../ui/dom.ts";
import { icon } from "../ui/icons.ts";
import { addDialog, openDialog } from "../views/dialogs.ts";
import { withOrder } from "../views/places.ts";
import { addTool } from "../views/toolbar.ts";
import { isEvacuation } from "./card.ts";
import { inSeconds, sortPlaces } from "./places.ts";

interface Summary {
  evacuation_time: Spread | null;
  warnings: string[];
  variant?: Summary;
}

interface Status {
  state: "running" | "finished" | "cancelled" | "failed";
  done: number;
  total: number;
  failure: string | null;
  summary?: Summary;
}

declare module "../protocol.ts" {
  interface Commands {
    report:
      | { action: "start"; runs: number; compare?: Values }
      | { action: "status" | "cancel" | "file" };
  }
  interface Success {
    report?: Status | null;
  }
}

const POLL_MS = 400;
const TYPED = "typed";

/** The usual comparisons, as a label and a setting. */
function variantsOf({ frame, world, values }: Store): [string, string][] {
  const { exits } = sortPlaces(Object.keys(frame?.places ?? {}), world?.map);
  const open = exits.filter((name) => frame?.places?.[name]?.open !== 0);
  const codes = ["imo", "sfpe"].filter((code) => code !== values.code);
  return [
    ...(open.length > 1 ? open : []).map((name): [string, string] => [
      `${name} closed`,
      `doors=${withOrder(`${values.doors}`, name, "closed")}`,
    ]),
    ...codes.map((code): [string, string] => [`design code ${code.toUpperCase()}`, `code=${code}`]),
  ];
}

function verdict({ evacuation_time: time, warnings }: Summary): string {
  return time
    ? `95th percentile ${inSeconds(time.p95)}, mean ${inSeconds(time.mean)}.`
    : `${warnings.at(-1)}.`;
}

function statusText({ state, done, total, failure, summary }: Status): string {
  const count = `${formatNumber(done)} of ${formatNumber(total)} runs`;
  if (state === "running") return count;
  if (!summary) return state === "cancelled" ? `Cancelled after ${count}.` : `Stopped: ${failure}`;
  const variant = summary.variant ? ` Variant: ${verdict(summary.variant)}` : "";
  return `The latest report is ready: ${verdict(summary)}${variant}`;
}

const labelled = (title: string, control: HTMLElement) =>
  element("label", {}, element("span", {}, title), control);

class ReportDialog {
  private readonly runs = element("input", { type: "number", value: 100, min: 1, max: 1000 });
  private readonly compare = element("select");
  private readonly typed = element("input", {
    type: "text",
    placeholder: "speed=1.0",
    pattern: "\\s*\\w+\\s*=.*",
    title: "A setting and its value, such as speed=1.0",
  });
  private readonly typedRow = labelled("Setting", this.typed);
  private readonly bar = element("progress", { "aria-label": "Runs done", hidden: true });
  private readonly message = element("p", { id: "report-status", role: "status", tabindex: -1 });
  private readonly start = element(
    "button",
    { class: "primary", type: "submit", form: "report-plan" },
    "Make the report",
  );
  private readonly cancel = button(
    { hidden: true },
    () => this.ask({ action: "cancel" }),
    "Cancel",
  );
  private readonly save = button(
    { class: "primary", hidden: true },
    () => this.app.download({ type: "report", action: "file" }),
    icon("download"),
    "Download",
  );
  private readonly dialog: HTMLDialogElement;
  private timer: number | undefined;

  constructor(private readonly app: App) {
    const rows = [labelled("Runs", this.runs), labelled("Compare with", this.compare)];
    const form = element("form", { id: "report-plan" }, ...rows, this.typedRow);
    const about =
      "Runs this evacuation with many seeds, and gives one HTML file to print. It has the plan, " +
      "every assumption, the spread of the time, the use of each exit, and maps of the jams. " +
      "Tileswarm is not a certified tool for fire safety.";
    this.dialog = addDialog({
      id: "report",
      title: "Evacuation report",
      narrow: true,
      body: [element("p", { class: "note" }, about), form, this.bar, this.message],
      footer: [this.cancel, this.start, this.save],
    });
    this.runs.required = true;
    this.compare.addEventListener("change", () => this.showTyped());
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      void this.ask({ action: "start", runs: this.runs.valueAsNumber, compare: this.variant() });
    });
  }

  open(): void {
    const chosen = this.compare.value;
    const choices = [["nothing", ""], ...variantsOf(this.app.store), ["another setting…", TYPED]];
    const options = choices.map(([label, value]) =>
      element("option", { value, selected: value === chosen }, label),
    );
    fill(this.compare, ...options);
    this.showTyped();
    openDialog("report");
    void this.ask({ action: "status" });
  }

  private showTyped(): void {
    this.typed.required = this.compare.value === TYPED;
    this.typed.disabled = this.typedRow.hidden = !this.typed.required;
  }

  private variant(): Values | undefined {
    const setting = this.typed.required ? this.typed.value : this.compare.value;
    const [key = "", ...value] = setting.split("=");
    return setting ? { [key.trim()]: value.join("=").trim() } : undefined;
  }

  private async ask(action: Commands["report"]): Promise<void> {
    const reply = await this.app.send({ type: "report", ...action });
    const status = reply.type === "ok" ? reply.report : undefined;
    const isRunning = status?.state === "running";
    setText(
      this.message,
      reply.type === "error" ? reply.message : status ? statusText(status) : "",
    );
    this.message.classList.toggle("bad", reply.type === "error" || status?.state === "failed");
    // A button that goes would take the focus out of the dialog with it.
    if (document.activeElement === (isRunning ? this.start : this.cancel)) this.message.focus();
    this.bar.hidden = this.cancel.hidden = !isRunning;
    this.bar.value = status ? status.done / status.total : 0;
    this.start.hidden = this.start.disabled = isRunning;
    this.save.hidden = !status?.summary;
    this.start.classList.toggle("primary", this.save.hidden);
    clearTimeout(this.timer);
    if (isRunning && this.dialog.open)
      this.timer = setTimeout(() => this.ask({ action: "status" }), POLL_MS);
  }
}

/** Returns what opens the dialog. */
export function mountReport(app: App): () => void {
  const dialog = new ReportDialog(app);
  const open = () => dialog.open();
  const help = "Run this evacuation many times, and get a report to print";
  const tool = addTool(
    { id: "open-report", name: "Report", icon: "table", help, controls: true },
    open,
  );
  app.store.on(["world", "run"], () => {
    (tool.parentElement ?? tool).hidden = !isEvacuation(app.store);
  });
  return open;
}
