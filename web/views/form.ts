/**
 * The form, made from the model's table. A live parameter acts at once. Any other waits for a
 * reset, except at tick 0, where there is no run to lose.
 *
 * The server may answer late, so a reply settles only the edits made before its command was sent,
 * and a new world settles none. A refused edit is dropped, and leaves only the reason.
 */

import { group, sort } from "d3";
import type { App } from "../app.ts";
import { formatNumber } from "../chart/format.ts";
import { applies } from "../conditions.ts";
import type {
  Command,
  Model,
  Parameter,
  Refusal,
  Reply,
  SentFile,
  Setup,
  Value,
} from "../protocol.ts";
import { exhibit, isShowcase } from "../site/home.ts";
import { byId, element, fill, onClick, setText, titleOf } from "../ui/dom.ts";
import { icon } from "../ui/icons.ts";
import { createControl } from "./controls.ts";
import { Field } from "./field.ts";
import { mainSettings, mainSliders } from "./main-settings.ts";
import { openPanel } from "./panels.ts";
import { dismissError, showError } from "./toast.ts";

/** The table lists these first, but they matter least. */
export const ENGINE_GROUPS = ["Scale of the map", "Starting from files", "Engine"];

function explain({ help, min, max, type }: Parameter): string {
  const bounded =
    (type === "real" || type === "integer") && min !== null && max !== null && max < 1e12;
  return `${help ?? ""}${bounded ? ` From ${formatNumber(min)} to ${formatNumber(max)}.` : ""}`;
}

function showHelp(parameter?: Parameter): void {
  if (parameter) setText(byId("form-help"), explain(parameter));
  else
    fill(
      byId("form-help"),
      "Sliders act during the run. A setting marked ",
      icon("reset"),
      " needs a reset.",
    );
}

/** One change by the user. Typing the same value again makes another. */
interface Edit {
  readonly value: Value;
  /** What brings the value, if that is only the name of a file. */
  readonly setup?: Change;
  /** A scenario that was asked for since will do away with it, unless that is refused. */
  superseded?: boolean;
}

export type Change = Pick<Setup, "set" | "map">;

type Edits = Map<string, Edit>;

/** Removes those of `settled` that no newer edit has replaced. */
function forget(edits: Edits, settled: Edits): void {
  for (const [key, edit] of settled) if (edits.get(key) === edit) edits.delete(key);
}

/** The edits as one change. A map in `change` takes the place of one that waits. */
function combine(edits: Edits, change: Setup): Change & { set: object } {
  const set: Setup["set"] = {};
  let { map } = change;
  for (const [key, { value, setup }] of edits) {
    if (key === "map" && (change.map || change.set?.map !== undefined)) continue;
    Object.assign(set, setup ? setup.set : { [key]: value });
    map ??= setup?.map;
  }
  return { set: { ...set, ...change.set }, map };
}

export class SetupForm {
  /** The place for the things to try, under the main settings. */
  readonly trials = element("section", { id: "trials" });
  private fields = new Map<string, Field>();
  /** What the fields were made from. */
  private table = "";
  /** Changes that wait for a reset, and live ones that wait for their reply. */
  private readonly pending: Edits = new Map();
  private readonly adjusting: Edits = new Map();
  /** How many of this page's new worlds are on their way. Till they come, `values` are stale. */
  private awaited = 0;

  constructor(private readonly app: App) {
    app.store.on("world", () => app.store.world && this.build(app.store.world.model));
    app.store.on(["world", "run"], () => this.refresh());
    onClick("apply", () => this.restart());
    onClick("discard", () => this.discard());
    showHelp();
  }

  /** The parameter's value as the form shows it, which may be one that waits. */
  value(name: string): Value | undefined {
    return (this.pending.get(name) ?? this.adjusting.get(name))?.value ?? this.values[name];
  }

  /** Takes a map as it takes any setting that needs a reset. False if it was refused. */
  stageMap(setup: Change): Promise<boolean> {
    const value = setup.map?.name ?? `${setup.set?.map}`;
    const isPlain = !setup.map && Object.keys(setup.set ?? {}).length === 1;
    return this.stage("map", isPlain ? { value } : { value, setup });
  }

  /** Goes back to tick 0 with the waiting changes and these. Tells whether that was accepted. */
  async restart(change: Setup = {}): Promise<boolean> {
    const sent = new Map([...this.pending].filter(([, edit]) => !edit.superseded));
    const adjusted = new Map(this.adjusting);
    const { set, map } = combine(sent, change);
    const changed = map || Object.keys(set).length > 0;
    const reply = await this.askForWorld(
      changed ? { type: "setup", ...change, set, map } : { type: "reset" },
    );
    if (reply.type === "ok") {
      const arity = sent.get("arity");
      const overruled =
        arity && arity === this.pending.get("arity") && arity.value !== this.values.arity;
      this.accept(sent, adjusted);
      if (overruled)
        this.fields
          .get("arity")
          ?.showError("This map has its own size. Change that in the editor.");
    } else this.refuse(reply, sent, change);
    this.refresh();
    return reply.type === "ok";
  }

  /** Opens another scenario in place of the changes so far. Tells whether that was accepted. */
  async replace(setup: Setup): Promise<boolean> {
    const [staged, adjusted] = [new Map(this.pending), new Map(this.adjusting)];
    for (const edit of staged.values()) edit.superseded = true;
    const reply = await this.askForWorld({ type: "setup", ...setup });
    if (reply.type === "ok") this.accept(staged, adjusted);
    else {
      for (const edit of staged.values()) edit.superseded = false;
      showError(reply.message);
    }
    this.refresh();
    return reply.type === "ok";
  }

  private async askForWorld(command: Command): Promise<Reply> {
    this.clearErrors();
    this.awaited++;
    const reply = await this.app.send(command);
    this.awaited--;
    return reply;
  }

  private discard(): void {
    this.pending.clear();
    this.adjusting.clear();
    this.clearErrors();
    this.refresh();
  }

  private build(model: Model): void {
    const main = isShowcase ? (exhibit?.sliders ?? mainSliders(model)) : mainSettings(model);
    const table = JSON.stringify([model.model, main, model.parameters.map(({ name }) => name)]);
    if (table === this.table) return;
    this.table = table;
    const old = this.fields;
    // The page runs until it is told to stop.
    const parameters = model.parameters.filter(({ name }) =>
      isShowcase ? main.includes(name) : name !== "ticks",
    );
    this.fields = new Map(
      parameters.map((parameter) => [parameter.name, this.createField(parameter)]),
    );
    const rest = new Map(this.fields);
    const take = (name: string) => {
      const row = rest.get(name)?.row;
      rest.delete(name);
      return row;
    };
    const top = [...main.map(take), !isShowcase && this.trials, take("map"), take("arity")];
    const seed = take("seed");
    const groups = group(rest.values(), ({ parameter }) => parameter.group);
    const rows = (name: string | null) => groups.get(name)?.map(({ row }) => row) ?? [];
    const names = sort(
      [...groups.keys()].filter((name) => name !== null),
      (name) => ENGINE_GROUPS.indexOf(name),
    );
    const folded = names.map((name, index) =>
      element(
        "details",
        { open: index === 0 && !ENGINE_GROUPS.includes(name) },
        element("summary", {}, titleOf(name)),
        ...rows(name),
      ),
    );
    const drafts = new Map([...old].map(([name, field]) => [name, field.draft]));
    fill(byId("form"), ...top, ...rows(null), seed, ...folded);
    // An edit outlasts a change of model if the new one has its parameter too.
    for (const [name, draft] of drafts) {
      const field = this.fields.get(name);
      if (field?.parameter.type === old.get(name)?.parameter.type) field?.resume(draft);
      else for (const edits of [this.pending, this.adjusting]) edits.delete(name);
    }
  }

  private createField(parameter: Parameter): Field {
    // A browser may report a change as it removes a field in which someone is typing.
    const isGone = () => this.fields.get(parameter.name) !== field;
    const change = (value: Value, file?: SentFile) => {
      if (isGone()) return;
      if (parameter.live) void this.adjust(parameter.name, value);
      else
        void this.stage(parameter.name, {
          value,
          setup: file && { set: { [parameter.name]: file } },
        });
    };
    const refuse = (problem: string) => {
      if (isGone()) return;
      field.refuse(problem);
      this.refresh();
    };
    const control = createControl(parameter, { change, refuse });
    const field: Field = new Field(parameter, control);
    for (const name of ["pointerenter", "focusin"])
      field.row.addEventListener(name, () => showHelp(parameter));
    for (const name of ["pointerleave", "focusout"])
      field.row.addEventListener(name, () => showHelp());
    return field;
  }

  private get values() {
    return this.app.store.values;
  }

  private refresh(): void {
    for (const [name, field] of this.fields) {
      field.show(this.value(name) ?? "", this.pending.has(name));
    }
    this.hideNeedless();
    byId("form-pending").hidden = this.pending.size === 0;
  }

  /** Hides the parameters that the others leave without effect, and groups that are then empty. */
  private hideNeedless(): void {
    const model = this.app.store.world?.model;
    const edited = [...this.adjusting, ...this.pending].map(([key, { value }]) => [key, value]);
    // What the running world uses stays in reach until the reset.
    const worlds = [this.values, { ...this.values, ...Object.fromEntries(edited) }];
    for (const [name, { row }] of this.fields) {
      const matters = !model || worlds.some((values) => applies(model, values, name));
      row.hidden = !matters && !this.pending.has(name);
    }
    for (const folder of byId("form").querySelectorAll("details"))
      folder.hidden = !folder.querySelector(".field:not([hidden])");
  }

  private isMoot(key: string, { value, setup }: Edit): boolean {
    return this.awaited === 0 && !setup && value === this.values[key];
  }

  private async stage(key: string, edit: Edit): Promise<boolean> {
    this.fields.get(key)?.showError("");
    this.pending.delete(key);
    if (!this.isMoot(key, edit)) this.pending.set(key, edit);
    if (this.app.store.untouched && this.pending.size > 0) return this.restart();
    this.refresh();
    if (this.pending.has(key) && byId("setup").hidden) openPanel("setup");
    return true;
  }

  private async adjust(key: string, value: Value): Promise<void> {
    const edit = { value };
    this.pending.delete(key);
    this.adjusting.set(key, edit);
    this.refresh();
    const reply = await this.app.send({ type: "adjust", key, value });
    if (this.adjusting.get(key) !== edit) return;
    this.adjusting.delete(key);
    if (reply.type === "error") this.fields.get(key)?.refuse(reply.message);
    else this.fields.get(key)?.showError("");
    this.refresh();
  }

  private accept(staged: Edits, adjusted: Edits): void {
    forget(this.pending, staged);
    forget(this.adjusting, adjusted);
    for (const [key, edit] of this.pending) if (this.isMoot(key, edit)) this.pending.delete(key);
    dismissError();
  }

  /** An error goes beside its field; if that cannot be seen, it is also shown over the page. */
  private refuse({ key = "", message }: Refusal, sent: Edits, change: Setup): void {
    // The server may name a parameter that an edit of another has made impossible.
    const guess = Object.keys(change).length === 0 ? [...sent.keys()].at(-1) : undefined;
    const culprit = sent.has(key) && !(key === "map" && change.map) ? key : guess;
    const isFault = key !== "" || this.app.store.status === "connected";
    if (isFault) forget(this.pending, new Map([...sent].filter(([name]) => name === culprit)));
    const field = culprit === "map" || !isFault ? undefined : this.fields.get(culprit ?? "");
    field?.refuse(message);
    if (
      !field ||
      field.row.hidden ||
      byId("setup").hidden ||
      document.querySelector("dialog[open]")
    )
      showError(message);
  }

  private clearErrors(): void {
    for (const field of this.fields.values()) field.showError("");
  }
}
