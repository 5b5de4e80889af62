/** Takes the files that are maps, and sends each the way that suits it. */

import type { App } from "../app.ts";
import { readUpload } from "../files.ts";
import type { MapEditor } from "../maps/editor.ts";
import { ownScale } from "../maps/map-file.ts";
import type { Shelf } from "../maps/shelf.ts";
import type { Refusal, Values } from "../protocol.ts";
import { chooseFile, onClick } from "../ui/dom.ts";
import { closeOnSuccess } from "../views/dialogs.ts";
import type { SetupForm } from "../views/form.ts";
import { showError } from "../views/toast.ts";
import { Building } from "./building.ts";
import { ImportDialog } from "./dialog.ts";
import { Draft, type Reading, type Source } from "./draft.ts";
import { floorArea } from "./occupancy.ts";
import { Picture } from "./picture.ts";

/** Square metres of street for each human of a town. */
const STREET_EACH = 100;

const isYaml = ({ name }: File) => /\.ya?ml$/i.test(name);
const lacksImage = (refusal?: Refusal) => refusal?.message.includes("needs its image") ?? false;

/** Whether a file of JSON is a map. A scenario names its model before any map that it holds. */
export async function isJsonMap(file: File): Promise<boolean> {
  const text = (await file.slice(0, 1 << 20).text()).replaceAll("\0", "");
  const isScenario = /"model"\s*:/.test(text) && !/"Feature"/.test(text.split(/"model"/)[0] ?? "");
  return !isScenario && /"(coordinates|features|elements|rows|floor|walls)"\s*:/.test(text);
}

/** About as dense as in the preset `town`. With fewer, an outbreak crawls and shows no front. */
function townsfolk(reading: Reading): Values {
  const humans = Math.min(
    20_000,
    Math.max(200, 100 * Math.round(floorArea(reading) / STREET_EACH / 100)),
  );
  return { humans };
}

export class Importer {
  private readonly dialog: ImportDialog;
  /** The drafts that the world's map came from, if it came from one. */
  private used: Building | undefined;

  constructor(
    private readonly app: App,
    private readonly form: SetupForm,
    private readonly editor: MapEditor,
    private readonly shelf: Shelf,
  ) {
    this.dialog = new ImportDialog(app, (...chosen) => this.use(...chosen));
    onClick("import-image", () => chooseFile((image) => this.open([image])));
    onClick("import-add-storey", () =>
      chooseFile(async (file) => {
        const source = await this.sourceOf([file]);
        if (source && (await readUpload(file))) this.dialog.addStorey(new Draft(source));
      }),
    );
  }

  /** One map: a single file, or a ROS map's two. */
  async open(files: File[]): Promise<void> {
    const source = await this.sourceOf(files);
    if (!source?.file || !(await readUpload(source.file))) return;
    const draft = new Draft(source);
    if (this.editor.isOpen) return this.openInEditor(draft);
    const { world } = this.app.store;
    if (!world?.map) draft.preset = "crowd";
    if (source.picture || /\.dxf$/i.test(source.name)) return this.dialog.open(draft);
    const refusal = await draft.read(this.app);
    const { reading } = draft;
    const findings = refusal ? [refusal.message] : (reading?.warnings ?? []);
    if (findings.some((text) => text.includes("map_unit"))) return this.dialog.open(draft, refusal);
    if (refusal && !lacksImage(refusal)) return showError(refusal.message);
    if (reading?.map.frame?.town) {
      const isOutbreak = !world?.map || world.model.model === "outbreak";
      // An outbreak that already starts from one place keeps the settings that the user gave it.
      if (isOutbreak && world?.values.from_one_place !== true) draft.preset = "town";
      return this.use(new Building(draft), false, isOutbreak ? townsfolk(reading) : {});
    }
    if (!reading || reading.picture || reading.map.frame || !world?.map)
      return this.dialog.open(draft, refusal);
    // Cells typed as text leave nothing to choose.
    const map = await readUpload(source.file);
    await closeOnSuccess(this.form.stageMap({ map, set: ownScale(world) }));
  }

  /** Opens the import step on the world's map. */
  async adjust(): Promise<void> {
    const { values } = this.app.store.world ?? {};
    const isCurrent = this.used?.choice.map.name === values?.map;
    const building =
      (isCurrent && this.used) || new Building(new Draft({ name: `${values?.map}` }));
    const [draft = building.first] = building.storeys;
    for (const each of building.storeys) each.preset = undefined;
    let refusal = await draft.read(this.app);
    if (!refusal && !isCurrent && (values?.map_width || values?.map_cell)) {
      draft.unit = Number(values.map_width) / draft.width || undefined;
      draft.settings.map_cell = Number(values.map_cell);
      refusal = await draft.read(this.app);
    }
    if (draft.reading) this.dialog.open(draft, refusal, building);
    else if (refusal) showError(refusal.message);
  }

  private async sourceOf(files: File[]): Promise<Source | undefined> {
    const waiting = this.dialog.isOpen && !this.dialog.draft?.reading;
    const yaml = files.find(isYaml) ?? (waiting ? this.dialog.draft?.source.file : undefined);
    const other = files.find((file) => file !== yaml);
    if (yaml) return { name: yaml.name, file: yaml, image: other };
    return other && { name: other.name, file: other, picture: await Picture.open(other) };
  }

  private async openInEditor(draft: Draft): Promise<void> {
    const refusal = await draft.read(this.app);
    if (draft.reading) this.editor.load(draft.reading.map);
    else if (refusal) showError(refusal.message);
  }

  private async use(
    building: Building,
    keepsBackdrop: boolean,
    values: Values = {},
  ): Promise<void> {
    const { choice, map, storeys, isTall } = building;
    const [draft = building.first] = storeys;
    const { preset } = draft;
    if (!map) return;
    const backdrop =
      keepsBackdrop && !isTall && draft.source.picture ? await draft.file() : undefined;
    this.shelf.keep(building.first.made, choice, map, backdrop);
    for (const each of storeys) each.isUnsaved = false;
    const change = { map: choice.map, set: { ...choice.set, ...values } };
    const request = preset ? this.form.replace({ preset, ...change }) : this.form.restart(change);
    await closeOnSuccess(request);
    if (await request) this.used = building;
  }
}
