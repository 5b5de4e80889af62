/**
 * The form, made from the model's table. A live parameter acts at once. Any other waits for a
 * reset, except at tick 0, where there is no run to lose.
 */

import { group, sort } from "d3";
import type { App } from "../app.ts";
import { formatNumber } from "../chart/format.ts";
import type { Model, Parameter, Refusal, Setup, Value } from "../protocol.ts";
import { byId, element, fill, onClick, setText, titleOf } from "../ui/dom.ts";
import { icon } from "../ui/icons.ts";
import { createControl, Field } from "./field.ts";
import { dismissToast, showError } from "./toast.ts";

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

export class SetupForm {
  private fields = new Map<string, Field>();
  /** What the fields were made from. */
  private table = "";
  /** Changes that wait for a reset, and live ones that wait for their reply or were refused. */
  private readonly pending = new Map<string, Value>();
  private readonly adjusting = new Map<string, Value>();

  constructor(private readonly app: App) {
    let preset: string | null | undefined;
    app.store.on("world", () => {
      const { world } = app.store;
      if (!world) return;
      if (world.preset !== preset) this.discard();
      preset = world.preset;
      this.build(world.model);
    });
    app.store.on(["world", "run"], () => this.refresh());
    onClick("apply", () => this.restart());
    onClick("discard", () => this.discard());
    showHelp();
  }

  /** Goes back to tick 0 with the waiting changes and these. Tells whether that was accepted. */
  async restart(change: Setup = {}): Promise<boolean> {
    const sent = new Map(this.pending);
    const set = { ...Object.fromEntries(sent), ...change.set };
    const changed = change.map || Object.keys(set).length > 0;
    const reply = await this.app.connection.send(
      changed ? { type: "setup", ...change, set } : { type: "reset" },
    );
    if (reply.type === "ok") this.accept(sent);
    else this.refuse(reply, [...sent.keys()].at(-1));
    this.refresh();
    return reply.type === "ok";
  }

  discard(): void {
    this.pending.clear();
    this.adjusting.clear();
    this.clearErrors();
    this.refresh();
  }

  private build(model: Model): void {
    setText(byId("summary"), model.description ?? model.summary ?? "");
    const table = JSON.stringify([model.model, model.parameters.map(({ name }) => name)]);
    if (table === this.table) return;
    this.table = table;
    this.discard();
    // The page runs until it is told to stop.
    const parameters = model.parameters.filter(({ name }) => name !== "ticks");
    this.fields = new Map(
      parameters.map((parameter) => [parameter.name, this.createField(parameter)]),
    );
    const groups = group(this.fields.values(), ({ parameter }) => parameter.group);
    const rows = (name: string | null) => groups.get(name)?.map(({ row }) => row) ?? [];
    // The table lists the engine's group first, but it matters least.
    const names = sort(
      [...groups.keys()].filter((name) => name !== null),
      (name) => name === "Engine",
    );
    const folded = names.map((name, index) =>
      element(
        "details",
        { open: index === 0 && name !== "Engine" },
        element("summary", {}, titleOf(name)),
        ...rows(name),
      ),
    );
    fill(byId("form"), ...rows(null), ...folded);
  }

  private createField(parameter: Parameter): Field {
    const onChange = (value: Value) =>
      parameter.live ? this.adjust(parameter.name, value) : this.stage(parameter.name, value);
    const field = new Field(parameter, createControl(parameter, onChange));
    for (const name of ["pointerenter", "focusin"])
      field.row.addEventListener(name, () => showHelp(parameter));
    for (const name of ["pointerleave", "focusout"])
      field.row.addEventListener(name, () => showHelp());
    return field;
  }

  private get values() {
    const { run, world } = this.app.store;
    return run?.values ?? world?.values ?? {};
  }

  private refresh(): void {
    for (const [name, field] of this.fields) {
      field.show(
        this.pending.get(name) ?? this.adjusting.get(name) ?? this.values[name] ?? "",
        this.pending.has(name),
      );
    }
    byId("form-pending").hidden = this.pending.size === 0;
  }

  private stage(key: string, value: Value): void {
    this.fields.get(key)?.showError("");
    this.pending.delete(key);
    if (value !== this.values[key]) this.pending.set(key, value);
    if (this.app.store.untouched && this.pending.size > 0) void this.restart();
    else this.refresh();
  }

  private async adjust(key: string, value: Value): Promise<void> {
    this.adjusting.set(key, value);
    this.refresh();
    const reply = await this.app.connection.send({ type: "adjust", key, value });
    if (this.adjusting.get(key) !== value) return;
    this.fields.get(key)?.showError(reply.type === "error" ? reply.message : "");
    if (reply.type === "ok") this.adjusting.delete(key);
    this.refresh();
  }

  private accept(sent: Map<string, Value>): void {
    this.adjusting.clear();
    this.clearErrors();
    dismissToast();
    for (const [key, value] of sent) {
      if (this.pending.get(key) === value) this.pending.delete(key);
    }
    if (sent.has("arity") && sent.get("arity") !== this.values.arity) {
      this.fields.get("arity")?.showError("This map has its own size. Change that in the editor.");
    }
  }

  /** An error goes beside its field; if that cannot be seen, it is also shown over the page. */
  private refuse({ key, message }: Refusal, lastChanged: string | undefined): void {
    this.clearErrors();
    const field = this.fields.get(key ?? "") ?? this.fields.get(lastChanged ?? "");
    const atField = field !== undefined && key !== "map";
    if (atField) field.showError(message);
    if (!atField || byId("setup").hidden || document.querySelector("dialog[open]"))
      showError(message);
  }

  /** A live value that was refused keeps its error for as long as it is shown. */
  private clearErrors(): void {
    for (const [name, field] of this.fields) if (!this.adjusting.has(name)) field.showError("");
  }
}
