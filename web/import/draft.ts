/**
 * A map on its way in: the file, all that the user has chosen, and the server's last reading of it.
 *
 * Everything is placed on one sheet, with y downwards: a picture's pixels before any crop, or the
 * coordinates of any other file.
 */

import type { App } from "../app.ts";
import { readUpload } from "../files.ts";
import { type Area, movedArea, storedArea } from "../maps/areas.ts";
import { type CellMap, unpackMap } from "../maps/cell-map.ts";
import { fromCells, PLAIN_FRAME, type Point } from "../maps/frame.ts";
import type { MapChoice } from "../maps/map-file.ts";
import type { PackedMap, Rect, Refusal, SentFile, Values } from "../protocol.ts";
import type { Layer } from "./layer-list.ts";
import { chosenNumbers, newOpeningNear, type Opening } from "./openings.ts";
import type { Picture, Stroke } from "./picture.ts";

interface ImportReply {
  map: PackedMap;
  sealed: string | null;
  /** The floor that can be left only through a gap narrower than a door. */
  cramped: string | null;
  /** A cell's side, and the length of 1 in the file, both in the world's unit. */
  cell: number;
  unit: number;
  picture: boolean;
  thin_lines: number;
  warnings: string[];
  text: string;
  openings: Opening[];
  /** Of a DXF drawing. */
  layers?: Layer[];
  /** Whether the ground around the building was left out. */
  outlined: boolean;
  exits_guessed: boolean;
  /** Whether the model has exits. */
  evacuates: boolean;
}

declare module "../protocol.ts" {
  interface Commands {
    import_map: {
      file?: SentFile;
      image?: SentFile;
      preset?: string;
      set: Values;
      areas?: object[];
    };
  }
}

export interface Reading extends Omit<ImportReply, "map" | "sealed" | "cramped"> {
  map: CellMap;
  sealed: CellMap | undefined;
  cramped: CellMap | undefined;
  /** Where the map's cells lie on the sheet. */
  box: Rect;
  /** The numbers of the openings that it has as exits. */
  exits: number[];
}

/** A straight flight down to the storey below, from the middle of its top step. */
export interface Stair {
  name: string;
  top: Point;
  bottom: Point;
  /** In metres. */
  width: number;
}

/** What Undo goes back through. Each is replaced, and never changed. */
interface Markings {
  crop?: Rect;
  strokes: Stroke[];
  /** Where the openings that are exits lie. Their numbers change with the reading. */
  exits: Point[];
  doors: Point[];
  stairs: Stair[];
  /** Where the sheet's origin lies in a building, in metres with y upwards. */
  shift: Point;
  /** Undefined until the file's own are known. */
  areas?: Area[];
}

/** In metres. */
const LINE_REACH = 0.3;
const UNMARKED: Markings = { strokes: [], exits: [], doors: [], stairs: [], shift: [0, 0] };

export interface Source {
  name: string;
  /** Without one, the map is the world's own. */
  file?: File;
  /** A ROS map's. */
  image?: File;
  picture?: Picture;
}

export class Draft {
  readonly made = Date.now();
  /** The scenario that the map is for; the present one if undefined. */
  preset: string | undefined;
  /** The true length of 1 on the sheet, where the user has given it. */
  unit: number | undefined;
  settings = {
    map_cell: 0,
    map_unit: "auto",
    map_ink: "auto",
    map_threshold: 0,
    map_lines: 0,
    map_outside: "auto",
    map_layers: "",
  };
  markings = UNMARKED;
  reading: Reading | undefined;
  /** Whether the user has put work into it that is not on the shelf. */
  isUnsaved = false;
  storey = { name: "ground", elevation: 0 };
  /** Whether it is one of several storeys, and so may have no exit. */
  isStorey = false;
  /** Whether thin lines are left out unasked, as they are until the user chooses. */
  private mayTidy = true;
  /** The door that was just clicked, which is an exit if it turns out to lead outdoors. */
  private newDoor: Point | undefined;
  private readonly earlier: Markings[] = [];
  private fileWidth = 1;
  private encoded: { from: unknown[]; file: File } | undefined;

  constructor(readonly source: Source) {}

  get canUndo(): boolean {
    return this.earlier.length > 0;
  }

  get crop(): Rect | undefined {
    return this.markings.crop ?? this.source.picture?.whole;
  }

  /** What map_width is the length of, on the sheet. */
  get width(): number {
    return this.crop ? this.crop[2] - this.crop[0] : this.fileWidth;
  }

  mark(change: Partial<Markings>): void {
    this.earlier.push(this.markings);
    this.markings = { ...this.markings, ...change };
  }

  undo(): void {
    this.markings = this.earlier.pop() ?? this.markings;
    this.source.picture?.repaint(this.markings.strokes);
  }

  /** The true length of 1 on the sheet, from the user or the file. */
  get metres(): number | undefined {
    return this.unit ?? (this.reading?.map.frame?.scaled ? this.reading.unit : undefined);
  }

  /** Whether its doors and exits are found from its walls. */
  get hasOutline(): boolean {
    return Boolean(this.source.picture || this.reading?.picture || this.isBareDrawing);
  }

  private get isBareDrawing(): boolean {
    return this.reading?.layers?.every(({ role }) => role !== "floor") ?? false;
  }

  /** The file's own areas come with its layers, so they are taken anew unless the user drew some. */
  setLayers(map_layers: string): void {
    const isDrawn = this.earlier.some(({ areas }) => areas && areas !== this.markings.areas);
    if (!isDrawn) this.markings = { ...this.markings, areas: undefined };
    this.settings.map_layers = map_layers;
  }

  /** From the sheet to a building's coordinates, and back. */
  readonly toPlan = ([x, y]: Point): Point => {
    const { metres = 1, markings } = this;
    return [markings.shift[0] + x * metres, markings.shift[1] - y * metres];
  };

  fromPlan([x, y]: Point): Point {
    const { metres = 1, markings } = this;
    return [(x - markings.shift[0]) / metres, (markings.shift[1] - y) / metres];
  }

  /** Takes the scale and settings of another picture, and its crop if they are of one size. */
  imitate(other: Draft): void {
    const [own, theirs] = [this.source.picture, other.source.picture];
    this.preset = other.preset;
    if (!own || !theirs) return;
    const crop = `${own.whole}` === `${theirs.whole}` ? other.markings.crop : undefined;
    this.markings = { ...this.markings, crop, shift: other.markings.shift };
    this.settings = { ...other.settings };
    this.unit = other.unit;
    this.mayTidy = other.mayTidy;
  }

  get hasExitArea(): boolean {
    return this.markings.areas?.some(({ properties }) => properties.role === "exit") ?? false;
  }

  /** Whether the exits are still for the user to say. */
  get isGuessed(): boolean {
    return Boolean(this.reading?.exits_guessed && !this.hasExitArea);
  }

  get exitNumbers(): number[] {
    return chosenNumbers(this.reading?.openings ?? [], this.markings.exits);
  }

  /** Other ink has other thin lines, so those are sought anew. */
  adjust(change: Partial<Draft["settings"]>): void {
    this.mayTidy &&= !("map_lines" in change);
    Object.assign(this.settings, this.mayTidy && { map_lines: 0 }, change);
  }

  toggleExit({ number }: Opening): void {
    const chosen = this.exitNumbers;
    const isExit = (each: Opening) => chosen.includes(each.number) !== (each.number === number);
    this.chooseExits(this.reading?.openings.filter(isExit) ?? []);
  }

  chooseExits(openings: Opening[]): void {
    this.mark({ exits: openings.map(({ x, y }) => [x, y]) });
  }

  openDoor(at: Point): void {
    this.mark({ doors: [...this.markings.doors, at] });
    this.newDoor = at;
  }

  /** Whether it is a file of shapes, whose coordinates the user may have to name. */
  get hasCoordinates(): boolean {
    return Boolean(
      this.source.file &&
        (this.settings.map_unit !== "auto" ||
          this.reading?.layers ||
          this.reading?.text.startsWith('{"bounds"')),
    );
  }

  /** Drawn areas stay where they are, unless the sheet moves: a DXF drawing's is in metres, and
   * another may go into or out of degrees. */
  setCoordinates(map_unit: string): void {
    const moves =
      this.reading?.layers ||
      this.reading?.map.frame?.anchor ||
      ["degrees", "mercator"].includes(map_unit);
    if (!this.canUndo) this.markings = UNMARKED;
    else if (moves) this.mark({ ...UNMARKED, areas: undefined });
    this.settings.map_unit = map_unit;
    this.unit = undefined;
  }

  /** The file as the server gets it: a picture with its crop and strokes. */
  async file(): Promise<File | undefined> {
    const { picture, file } = this.source;
    const { crop, strokes } = this.markings;
    if (!picture) return file;
    if (this.encoded && this.encoded.from[0] === crop && this.encoded.from[1] === strokes)
      return this.encoded.file;
    const cropped = await picture.cropped(crop ?? picture.whole, strokes.length > 0);
    this.encoded = { from: [crop, strokes], file: cropped };
    return cropped;
  }

  /** Has the server read it as it now stands. Returns the reason if it will not. */
  async read(app: App): Promise<Refusal | undefined> {
    // A reading may call for another: without the thin lines, and then with the exits' new numbers.
    for (let turn = 0; turn < 3; turn++) {
      const refusal = await this.readOnce(app);
      if (refusal) return refusal;
      if (!this.tidies() && `${this.exitNumbers}` === `${this.reading?.exits}`) break;
    }
    return undefined;
  }

  private tidies(): boolean {
    if (!this.mayTidy || !this.reading?.evacuates || !this.reading.thin_lines) return false;
    this.settings.map_lines = this.reading.thin_lines;
    return true;
  }

  /** A picture's coordinates are pixels, in which a line's usual reach would cover no cell. */
  private withReach(area: Area): Area {
    const { properties, rings } = area;
    if (!this.unit || properties.role !== "exit" || rings[0]?.form !== "line") return area;
    return { rings, properties: { radius: LINE_REACH / this.unit, ...properties } };
  }

  private async readOnce(app: App): Promise<Refusal | undefined> {
    const [left = 0, top = 0] = this.crop ?? [];
    const flip = this.reading?.map.frame?.y_up ? -1 : 1;
    const toFile = ([x, y]: Point): Point => [x - left, flip * (y - top)];
    const areas = this.reading?.map.storeys
      ? undefined
      : this.markings.areas?.map((area) => storedArea(movedArea(this.withReach(area), toFile)));
    const { preset, exitNumbers: exits, newDoor, reading: before } = this;
    this.newDoor = undefined;
    const doors = this.markings.doors.map((at) =>
      toFile(at).map((value) => +value.toFixed(this.source.picture ? 1 : 2)),
    );
    const set = {
      ...this.settings,
      ...this.scale,
      map_exits: `${exits}` || (this.isStorey && !this.hasExitArea ? "none" : ""),
      map_doors: doors.join(";"),
    };
    const files = [await this.file(), this.source.image];
    const [file, image] = await Promise.all(files.map((each) => each && readUpload(each)));
    const reply = await app.send({ type: "import_map", file, image, preset, set, areas });
    if (reply.type === "error") return reply;
    const reading = this.take(reply as unknown as ImportReply, [left, top], exits);
    if (newDoor) this.settleDoor(newDoor, `${doors.at(-1)}`, reading, before?.openings ?? []);
    return undefined;
  }

  /** A click where no door is shut is dropped, or taken for the opening that lies behind it. */
  private settleDoor(at: Point, place: string, reading: Reading, before: Opening[]): void {
    const miss = reading.warnings.indexOf(
      `No door was opened at ${place}: no wall between two floors is near it.`,
    );
    const exit = newOpeningNear(at, reading.openings, miss < 0 ? before : [], reading.unit);
    const doors = this.markings.doors.filter((door) => miss < 0 || door !== at);
    const exits = exit ? [...this.markings.exits, exit] : this.markings.exits;
    if (miss >= 0) reading.warnings[miss] = "There is no shut door where you clicked.";
    this.markings = { ...this.markings, doors, exits };
  }

  /** The last reading, for a `setup`. */
  get choice(): MapChoice {
    return { map: { name: this.source.name, text: this.reading?.text }, set: this.scale };
  }

  private get scale(): MapChoice["set"] {
    const map_width = Number(((this.unit ?? 0) * this.width).toPrecision(6));
    return { map_width, map_cell: this.settings.map_cell };
  }

  private take(reply: ImportReply, [left, top]: Point, exits: number[]): Reading {
    const map = unpackMap(reply.map);
    const frame = map.frame ?? PLAIN_FRAME;
    const toSheet = ([x, y]: Point): Point => [x + left, (frame.y_up ? -y : y) + top];
    const box: Rect = [
      ...toSheet(frame.corner),
      ...toSheet(fromCells(frame, [map.width, map.height])),
    ];
    if (!this.reading || this.hasCoordinates) {
      const bounds: Rect = JSON.parse(reply.text).bounds ?? box;
      this.fileWidth = bounds[2] - bounds[0];
    }
    const areas = this.markings.areas ?? map.areas?.map((area) => movedArea(area, toSheet)) ?? [];
    this.markings = { ...this.markings, areas };
    const openings = reply.openings.map((opening) => {
      const [x, y] = toSheet([opening.x, opening.y]);
      return { ...opening, x, y };
    });
    const [sealed, cramped] = [reply.sealed, reply.cramped].map((walls) =>
      walls ? unpackMap({ ...reply.map, walls, marks: {} }) : undefined,
    );
    this.reading = { ...reply, map, sealed, cramped, box, openings, exits };
    return this.reading;
  }
}
