/** The import step's controls. Every change has the server read the map again. */

import type { App } from "../app.ts";
import { type Area, ROLE_COLOURS } from "../maps/areas.ts";
import { warningItems } from "../maps/warnings.ts";
import type { Refusal, Values } from "../protocol.ts";
import { button, byId, element, fill, onClick, setPressed, setText, titleOf } from "../ui/dom.ts";
import { icon, swatch } from "../ui/icons.ts";
import { readNumber } from "../ui/numbers.ts";
import { openDialog } from "../views/dialogs.ts";
import { dismissError, showError, showOffer } from "../views/toast.ts";
import { areaRow } from "./area-list.ts";
import { Building } from "./building.ts";
import type { Draft } from "./draft.ts";
import { applyDrag, type Drag, isClick, isRole, lengthOf, type Tool } from "./gestures.ts";
import { showLayers } from "./layer-list.ts";
import { LightTable } from "./light-table.ts";
import { floorArea, Occupancy } from "./occupancy.ts";
import { openingAt, showOpenings } from "./openings.ts";
import { StoreyPanel } from "./storey-panel.ts";
import { findingsOf, findingsOfWhole, nextStep } from "./words.ts";

const HINTS: Record<Tool, string> = {
  pick: "Click an opening to make it an exit, or the door of a red room to open it.",
  measure: "Drag along something whose length you know, then type that length.",
  crop: "Drag a box around the part to keep.",
  erase: "Rub out lettering, door swings and furniture.",
  wall: "Drag a wall across a gap, such as a window.",
  stairs: "Drag down the middle of a flight, from its top step to its bottom one.",
  align: "Drag from a corner of this storey to the same corner of the one below, in pink.",
  start: "Drag a box in which agents start.",
  source: "Drag a box in which agents keep arriving.",
  exit: "Drag across a doorway, or a box over the floor where people leave.",
  zone: "Drag a box, such as over stairs, and give it properties.",
  door: "Drag across a door that opens late, closes, or lets only so many through.",
  line: "Drag a line at which those who pass are counted.",
};

const TOOL_ICONS = {
  pick: "door",
  measure: "ruler",
  crop: "rectangle",
  erase: "erase",
  wall: "line",
  stairs: "stairs",
  align: "layers",
} as const;

/** The presets, named as their models, that make the most of a real place. */
const USES = { crowd: "Evacuation", outbreak: "Outbreak" };

const input = (name: string) => byId<HTMLInputElement>(`import-${name}`);
const short = (value: number) => `${Number(value.toPrecision(4))}`;

export class ImportDialog {
  building: Building | undefined;
  /** The storey that is shown. */
  draft: Draft | undefined;
  private readonly dialog = byId<HTMLDialogElement>("import");
  private readonly table = new LightTable((drag) => this.dragged(drag));
  private readonly tools = new Map<Tool, HTMLElement>();
  private readonly occupancy = new Occupancy(() => this.refresh());
  private readonly storeys = new StoreyPanel({
    change: (make) => this.change(make),
    showStorey: (draft) => this.showStorey(draft),
    removeStorey: () => this.removeStorey(),
  });
  private kinds: string[] = [];
  private readonly refusals = new WeakMap<Draft, Refusal | undefined>();
  /** The reading under way, and the drafts that have changed since it began. */
  private reading: Promise<void> | undefined;
  private readonly stale = new Set<Draft>();

  constructor(
    private readonly app: App,
    use: (building: Building, keepsBackdrop: boolean, values: Values) => Promise<void>,
  ) {
    this.offerTools();
    this.listenToScale();
    this.listenToPicture();
    this.dialog.addEventListener("close", () => {
      const { draft, refusal } = this;
      if (draft?.isUnsaved && !document.querySelector("dialog[open]"))
        showOffer(`${draft.source.name} was not used.`, "Go back", () => this.open(draft, refusal));
    });
    onClick("import-undo", () => {
      const crop = this.draft?.crop;
      this.change((draft) => draft.undo());
      if (this.draft && `${this.draft.crop}` !== `${crop}`) this.table.show(this.draft);
      this.listAreas();
    });
    onClick("import-use", async () => {
      while (this.reading) await this.reading;
      const { building, draft, refusal } = this;
      if (!building || !draft) return;
      const refused = building.storeys.find((each) => this.refusals.get(each));
      if (refused && refused !== draft) return this.showStorey(refused);
      const obstacle = refusal ? findingsOf(draft, refusal)[0] : nextStep(building, draft);
      if (obstacle) return showError(obstacle);
      this.showBusy("Setting up the world…");
      await use(building, input("backdrop").checked, this.occupancy.values(building.storeys));
      this.refresh();
    });
  }

  get isOpen(): boolean {
    return this.dialog.open;
  }

  /** A draft that has no reading and no refusal is read once the dialog shows. */
  open(draft: Draft, refusal?: Refusal, building = this.building): void {
    if (!building?.storeys.includes(draft) || building !== this.building)
      this.occupancy.begin(draft.source.file ? {} : this.app.store.world?.values);
    this.building = building?.storeys.includes(draft) ? building : new Building(draft);
    this.table.building = this.building;
    openDialog("import");
    this.showStorey(draft, refusal);
    void this.offerUses(draft);
  }

  addStorey(draft: Draft): void {
    if (!this.building || !this.draft) return;
    this.building.add(draft, this.draft);
    draft.isUnsaved = true;
    this.showStorey(draft);
    this.readAgain(...this.building.storeys);
  }

  private removeStorey(): void {
    const { building, draft } = this;
    const next = draft && (building?.neighbour(draft, -1) ?? building?.neighbour(draft, 1));
    if (!building || !draft || !next) return;
    building.remove(draft);
    this.showStorey(next);
    this.readAgain(...building.storeys);
  }

  private showStorey(draft: Draft, refusal = this.refusals.get(draft)): void {
    this.draft = draft;
    this.refusals.set(draft, refusal);
    setText(byId("import-title"), draft.source.name);
    this.begin(draft);
    this.listAreas();
    if (!draft.reading && !refusal) this.readAgain(draft);
    this.refresh();
  }

  private get refusal(): Refusal | undefined {
    return this.draft && this.refusals.get(this.draft);
  }

  /** A file that has its own storeys is changed in the file. */
  private showTools(building: Building, draft: Draft): void {
    const { reading, source } = draft;
    const isUpper = building.neighbour(draft, -1) !== undefined;
    const show = (tools: Tool[], shown: unknown) => {
      for (const tool of tools) this.tools.get(tool)?.toggleAttribute("hidden", !shown);
    };
    show(["pick"], draft.hasOutline);
    show(["crop", "erase", "wall"], source.picture);
    show(["stairs"], isUpper && draft.metres);
    show(["align"], isUpper && draft.metres && draft.hasOutline);
    byId("import-backdrop-row").hidden = !source.picture || building.isTall;
    byId("import-draw").hidden = Boolean(reading?.map.storeys);
    byId("import-building").hidden =
      !building.isTall && (!reading?.evacuates || !draft.metres || Boolean(reading.map.storeys));
  }

  /** Shows all of the sheet, with the tool that is likely to be wanted next. */
  private begin(draft: Draft): void {
    this.table.show(draft);
    this.choose(!draft.metres ? "measure" : draft.hasOutline ? "pick" : "start");
  }

  private offerTools(): void {
    const offer = (tool: Tool, picture: Element) => {
      const made = button({}, () => this.choose(tool), picture, titleOf(tool));
      this.tools.set(tool, made);
      return made;
    };
    const [tools, roles] = [Object.entries(TOOL_ICONS), Object.entries(ROLE_COLOURS)];
    fill(byId("import-tools"), ...tools.map(([tool, name]) => offer(tool as Tool, icon(name))));
    fill(
      byId("import-roles"),
      ...roles.map(([role, colour]) => offer(role as Tool, swatch(colour))),
    );
  }

  private choose(tool: Tool): void {
    this.table.tool = tool;
    for (const [each, made] of this.tools) setPressed(made, each === tool);
    setText(byId("import-hint"), `${HINTS[tool]} Scroll or pinch to zoom.`);
  }

  private async offerUses(draft: Draft): Promise<void> {
    const { model, map } = this.app.store.world ?? {};
    const uses = { ...(map && model && { [model.model]: titleOf(model.model) }), ...USES };
    const buttons = Object.entries(uses).map(([name, label]) => {
      const preset = name === model?.model ? undefined : name;
      const pick = () => {
        for (const each of this.building?.storeys ?? []) each.preset = preset;
        this.readAgain(...(this.building?.storeys ?? []));
        void this.offerUses(draft);
      };
      return button({ "aria-pressed": `${preset === draft.preset}` }, pick, label);
    });
    const hadFocus = byId("import-uses").contains(document.activeElement);
    fill(byId("import-uses"), ...buttons);
    if (hadFocus) buttons.find(({ ariaPressed }) => ariaPressed === "true")?.focus();
    const { preset } = draft;
    const described = preset ? (await this.app.ask({ type: "describe", preset }))?.model : model;
    // Kinds that no map can mark only come about during a run.
    const kinds = described?.kinds.filter(({ mark }, i) => mark || i === 0) ?? [];
    this.kinds = kinds.map(({ name }) => name);
    this.occupancy.model = described;
    this.listAreas();
    this.refresh();
  }

  /** An empty box gives 0, which leaves the choice to the file or the server. */
  private onLength(name: string, take: (draft: Draft, length: number) => void): void {
    input(name).addEventListener("change", () => {
      const typed = readNumber(
        input(name)
          .value.replace(/\s*m\s*$/, "")
          .trim() || "0",
      );
      if ("problem" in typed) showError(typed.problem);
      else if (typed.value < 0) showError("A length cannot be negative.");
      else this.change((draft) => take(draft, typed.value));
      if (this.table.tool === "measure" && this.draft?.unit && this.draft.hasOutline)
        this.choose("pick");
    });
  }

  private listenToScale(): void {
    this.onLength("length", (draft, length) => {
      if (this.table.measured) draft.unit = length / lengthOf(this.table.measured) || undefined;
    });
    this.onLength("width", (draft, width) => {
      draft.unit = width / draft.width || undefined;
    });
    input("unit").addEventListener("input", async () => {
      this.change((draft) => draft.setCoordinates(input("unit").value));
      await this.reading;
      if (this.draft) this.table.show(this.draft);
      this.listAreas();
    });
    this.onLength("cell", ({ settings }, map_cell) => Object.assign(settings, { map_cell }));
  }

  private listenToPicture(): void {
    const set = (change: Partial<Draft["settings"]>) =>
      this.change((draft) => {
        draft.adjust(change);
      });
    const on = (name: string, take: (box: HTMLInputElement) => void) =>
      input(name).addEventListener("input", () => take(input(name)));
    on("lines", ({ valueAsNumber }) => set({ map_lines: valueAsNumber > 1 ? valueAsNumber : 0 }));
    on("threshold", ({ valueAsNumber }) => set({ map_threshold: valueAsNumber }));
    on("ink", ({ value }) => set({ map_ink: value }));
    on("outside", ({ value }) => set({ map_outside: value }));
    onClick("import-clean", () => set({ map_lines: this.draft?.reading?.thin_lines ?? 0 }));
  }

  /** With any tool, a click on an opening chooses it. */
  private clicked({ tool, points: [at], pixel }: Drag): void {
    const { draft } = this;
    if (!draft?.reading || !at) return;
    const opening = openingAt(at, draft.reading.openings, pixel);
    if (opening) this.change(() => draft.toggleExit(opening));
    else if (tool === "pick" && draft.metres) this.change(() => draft.openDoor(at));
    else if (tool === "pick") showError("Give the scale first, since a door has a true width.");
  }

  private dragged(drag: Drag): void {
    if (isClick(drag) || drag.tool === "pick") {
      this.clicked(drag);
      return;
    }
    if (drag.tool === "measure") {
      this.table.measured = drag;
      this.refresh();
      input("length").focus();
      input("length").select();
      return;
    }
    this.change((draft) => applyDrag(draft, drag, this.building?.stairNames ?? []));
    if (drag.tool === "stairs") this.listAreas();
    if (drag.tool === "crop" && this.draft) this.begin(this.draft);
    if (!isRole(drag.tool)) return;
    this.listAreas();
    byId("import-areas").lastElementChild?.scrollIntoView({ block: "nearest" });
  }

  private listAreas(): void {
    if (this.building && this.draft) this.storeys.show(this.building, this.draft);
    const rows = (this.draft?.markings.areas ?? []).map((area, index) =>
      areaRow(area, this.kinds, (changed?: Area) => {
        this.change((draft) => {
          const areas = draft.markings.areas?.flatMap((old, i) =>
            i === index ? (changed ?? []) : old,
          );
          draft.mark({ areas });
        });
        if (!changed) this.listAreas();
      }),
    );
    fill(byId("import-areas"), ...rows);
  }

  private change(make: (draft: Draft) => void): void {
    if (!this.draft) return;
    make(this.draft);
    this.draft.isUnsaved = true;
    dismissError();
    this.readAgain(this.draft);
  }

  private readAgain(...drafts: Draft[]): void {
    for (const draft of drafts) this.stale.add(draft);
    this.reading ??= this.readUntilCurrent();
    this.refresh();
  }

  private async readUntilCurrent(): Promise<void> {
    // A set's loop also visits what is added to it meanwhile.
    for (const draft of this.stale) {
      this.stale.delete(draft);
      const isFirst = !draft.reading && !draft.source.picture;
      this.refusals.set(draft, await draft.read(this.app));
      if (isFirst && draft === this.draft) {
        this.begin(draft);
        this.listAreas();
      }
      this.refresh();
      if (this.stale.size === 0) await this.building?.read(this.app, draft.preset);
    }
    this.reading = undefined;
    this.refresh();
  }

  private showBusy(doing: string | undefined): void {
    this.dialog.ariaBusy = `${doing !== undefined}`;
    byId("import-busy").hidden = !doing;
    setText(byId("import-busy"), doing ?? "");
  }

  private refresh(): void {
    const { building, draft, refusal } = this;
    if (!building || !draft) return;
    const { reading, settings } = draft;
    this.showBusy(this.reading && "Reading the plan…");
    this.showTools(building, draft);
    showLayers(reading?.layers, !this.reading && !refusal, async (choice) => {
      this.change(() => draft.setLayers(choice));
      await this.reading;
      this.table.show(draft);
      this.listAreas();
    });
    this.occupancy.show(building.storeys);
    showOpenings(draft.reading?.openings ?? [], draft.exitNumbers, (opening) =>
      this.change(() =>
        opening ? draft.toggleExit(opening) : draft.chooseExits(draft.reading?.openings ?? []),
      ),
    );
    this.table.redraw();
    this.showScale(draft);
    byId<HTMLButtonElement>("import-undo").disabled = !draft.canUndo;
    byId("import-picture").hidden = !reading?.picture && !draft.source.picture;
    byId("import-clean").hidden = !reading?.thin_lines && !settings.map_lines;
    setText(
      byId("import-clean"),
      settings.map_lines ? "Keep thin lines" : "Leave out lettering and door swings",
    );
    byId("import-image").hidden = !refusal?.message.includes("needs its image");
    input("lines").valueAsNumber = settings.map_lines;
    input("threshold").valueAsNumber = settings.map_threshold;
    byId("import-unit-row").hidden =
      !draft.hasCoordinates && !refusal?.message.includes("map_unit");
    input("unit").value = settings.map_unit;
    input("ink").value = settings.map_ink;
    input("outside").value = settings.map_outside;
    setText(
      byId("import-lines-value"),
      settings.map_lines ? `under ${settings.map_lines} px` : "no",
    );
    setText(byId("import-threshold-value"), `${settings.map_threshold || "automatic"}`);
    const findings = [...findingsOf(draft, refusal), ...findingsOfWhole(building)];
    const next = refusal ? undefined : nextStep(building, draft);
    setText(byId("import-next"), next ?? "");
    fill(byId("import-warnings"), ...warningItems(findings));
    if (reading && !next && findings.length === 0)
      fill(byId("import-warnings"), element("li", {}, "Nothing looks amiss."));
  }

  private showScale(draft: Draft): void {
    const { reading, settings } = draft;
    const { measured } = this.table;
    const unit = draft.metres;
    const show = (name: string, length: number | undefined, placeholder: string) => {
      input(name).placeholder = placeholder;
      if (document.activeElement !== input(name)) input(name).value = length ? short(length) : "";
    };
    input("length").disabled = !measured;
    show(
      "length",
      unit && measured && unit * lengthOf(measured),
      measured ? "type it" : "drag first",
    );
    show("width", unit && unit * draft.width, "unknown");
    show(
      "cell",
      settings.map_cell,
      unit && reading ? `automatic: ${short(reading.cell)}` : "automatic",
    );
    const sizes = reading && [reading.map.width, reading.map.height];
    const summary = unit
      ? `${sizes?.map((cells) => short(cells * (reading?.cell ?? 0))).join(" × ")} m, with ${reading && Math.round(floorArea(reading)).toLocaleString("en")} m² of floor.`
      : "No scale yet.";
    setText(
      byId("import-summary"),
      reading ? `${summary} Blue is wall, green an exit, red sealed off.` : "",
    );
  }
}
