/** The map editor's dialog. It paints walls, and the marks of the model's kinds and landmarks. */

import type { App } from "../app.ts";
import { saveFile } from "../files.ts";
import type { Model } from "../protocol.ts";
import { button, byId, fill, onClick, setPressed, titleOf } from "../ui/dom.ts";
import { icon, swatch } from "../ui/icons.ts";
import { closeOnSuccess, openDialog } from "../views/dialogs.ts";
import type { SetupForm } from "../views/form.ts";
import { showError } from "../views/toast.ts";
import { glyphIcon } from "../world/glyphs.ts";
import { type CellMap, emptyMap, resizedMap, WALL } from "./cell-map.ts";
import { type MapChoice, mapChoice, trueToScale } from "./map-file.ts";
import { Sheet } from "./sheet.ts";
import type { Shelf } from "./shelf.ts";
import { Sketch, type Tool } from "./sketch.ts";

interface Ink {
  name: string;
  code: number;
  colour: string;
  glyph?: string;
}

const TOOLS: Tool[] = ["brush", "line", "rectangle", "erase"];

function inksOf({ kinds, landmarks }: Model): Ink[] {
  const marked = [...landmarks, ...kinds].flatMap(({ mark, ...rest }) =>
    mark ? [{ ...rest, code: mark.charCodeAt(0) }] : [],
  );
  return [{ name: "wall", code: WALL, colour: "#7d92a8" }, ...marked];
}

const inkIcon = ({ glyph, colour }: Ink) => (glyph ? glyphIcon(glyph, colour) : swatch(colour));

export class MapEditor {
  private readonly sheet: Sheet;
  private readonly dialog = byId<HTMLDialogElement>("editor");
  private readonly width = byId<HTMLInputElement>("editor-width");
  private readonly height = byId<HTMLInputElement>("editor-height");
  /** The size that is half typed, which a map that arrives must not overwrite. */
  private readonly typing = new Set<HTMLInputElement>();
  private readonly choices = new Map<Tool | number, HTMLElement>();
  private tool: Tool = "brush";
  private ink = WALL;
  /** The world's map that the sketch began as. While that stands, so does an unused sketch. */
  private origin: CellMap | undefined;
  /** The sketch's place on the shelf, and the revision that is there. */
  private kept = { made: 0, revision: 0 };

  constructor(
    private readonly app: App,
    form: SetupForm,
    private readonly shelf: Shelf,
  ) {
    const thickness = byId<HTMLInputElement>("editor-thickness");
    const pen = () => ({ tool: this.tool, ink: this.ink, thickness: thickness.valueAsNumber });
    this.sheet = new Sheet(pen, () => this.refresh());

    onClick("editor-undo", () => this.edit((sketch) => sketch.undo()));
    onClick("editor-redo", () => this.edit((sketch) => sketch.redo()));
    onClick("editor-clear", () =>
      this.edit((sketch) =>
        sketch.replace({
          ...sketch.map,
          ...emptyMap(sketch.map.width, sketch.map.height),
          areas: [],
        }),
      ),
    );
    onClick("editor-save", () => saveFile(this.choice.map));
    onClick("editor-use", async () => {
      const request = form.restart(this.choice);
      await closeOnSuccess(request);
      // The drawing goes on as the same map.
      if (await request) this.origin = app.store.world?.map ?? undefined;
    });
    for (const input of [this.width, this.height]) {
      input.addEventListener("input", () => this.typing.add(input));
      for (const name of ["change", "blur"])
        input.addEventListener(name, () => this.typing.delete(input));
      input.addEventListener("change", () => this.resize());
    }
    addEventListener("keydown", (event) => {
      if (!this.isOpen || !(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z")
        return;
      event.preventDefault();
      this.edit((sketch) => (event.shiftKey ? sketch.redo() : sketch.undo()));
    });
  }

  get isOpen(): boolean {
    return this.dialog.open;
  }

  open(): void {
    const { world } = this.app.store;
    const map = world && trueToScale(world);
    if (!map) return;
    if (map.storeys) {
      showError("The editor draws one storey. Change this map in the import step, or in its file.");
      return;
    }
    const same =
      map.width === this.origin?.width &&
      map.height === this.origin.height &&
      map.cells.every((cell, i) => cell === this.origin?.cells[i]);
    if (!same || JSON.stringify(world.map?.areas) !== JSON.stringify(this.origin?.areas)) {
      this.sheet.sketch = new Sketch(map);
      this.kept = { made: Date.now(), revision: 0 };
    }
    this.origin = world.map ?? undefined;
    this.offerChoices(inksOf(world.model));
    openDialog("editor");
    this.sheet.changed();
  }

  load(map: CellMap): void {
    this.edit((sketch) => sketch.replace(map));
  }

  private get choice(): MapChoice {
    return mapChoice(this.sheet.sketch.map, "drawn", this.app.store.world);
  }

  /** Every stroke is kept at once, so that nothing that happens to the page can lose it. */
  private keep(): void {
    const { map, revision } = this.sheet.sketch;
    if (revision === this.kept.revision) return;
    this.kept.revision = revision;
    this.shelf.keep(this.kept.made, this.choice, map);
  }

  private edit(change: (sketch: Sketch) => void): void {
    change(this.sheet.sketch);
    this.sheet.changed();
  }

  private resize(): void {
    if (!this.width.reportValidity() || !this.height.reportValidity()) return;
    this.edit((sketch) =>
      sketch.replace(resizedMap(sketch.map, this.width.valueAsNumber, this.height.valueAsNumber)),
    );
  }

  private offerChoices(inks: Ink[]): void {
    const choice = (key: Tool | number, picture: Element, name: string) => {
      const made = button({}, () => this.choose(key), picture, titleOf(name));
      this.choices.set(key, made);
      return made;
    };
    this.choices.clear();
    this.ink = WALL;
    this.sheet.marks = new Map(inks.slice(1).map(({ code, colour }) => [code, colour]));
    fill(byId("editor-tools"), ...TOOLS.map((tool) => choice(tool, icon(tool), tool)));
    fill(byId("editor-inks"), ...inks.map((ink) => choice(ink.code, inkIcon(ink), ink.name)));
  }

  private choose(key: Tool | number): void {
    if (typeof key === "string") this.tool = key;
    else [this.ink, this.tool] = [key, this.tool === "erase" ? "brush" : this.tool];
    this.refresh();
  }

  private refresh(): void {
    const { map, canUndo, canRedo } = this.sheet.sketch;
    this.keep();
    for (const [key, choice] of this.choices)
      setPressed(choice, key === this.tool || key === this.ink);
    byId<HTMLButtonElement>("editor-undo").disabled = !canUndo;
    byId<HTMLButtonElement>("editor-redo").disabled = !canRedo;
    if (!this.typing.has(this.width)) this.width.valueAsNumber = map.width;
    if (!this.typing.has(this.height)) this.height.valueAsNumber = map.height;
  }
}
