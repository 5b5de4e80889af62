/** The drafts of a building's storeys, and the one map that they make with their stairs. */

import type { App } from "../app.ts";
import { movedArea, storedArea } from "../maps/areas.ts";
import { type CellMap, unpackMap } from "../maps/cell-map.ts";
import type { Point } from "../maps/frame.ts";
import type { MapChoice } from "../maps/map-file.ts";
import type { PackedMap } from "../protocol.ts";
import type { Draft, Stair } from "./draft.ts";

/** In metres. */
const STOREY_HEIGHT = 3;

/** The lines across a flight at its top and its bottom. 1 on the sheet is `metres` long. */
export function endsOfStair({ top, bottom, width }: Stair, metres: number): Point[][] {
  const [along, down] = [bottom[0] - top[0], bottom[1] - top[1]];
  const half = width / metres / 2 / Math.hypot(along, down);
  return [top, bottom].map(([x, y]) => [
    [x - down * half, y + along * half],
    [x + down * half, y - along * half],
  ]);
}

export function unusedName(stem: string, taken: (string | undefined)[]): string {
  let number = 1;
  while (taken.includes(`${stem} ${number}`)) number++;
  return `${stem} ${number}`;
}

function storedStorey(draft: Draft): object {
  const { name, elevation } = draft.storey;
  const { reading, markings, metres = 1 } = draft;
  const plan = JSON.parse(reading?.text ?? "{}");
  if (plan.rows && reading) {
    plan.cell = (plan.cell ?? 1) * metres;
    plan.corner = draft.toPlan([reading.box[0], reading.box[1]]);
    plan.y_up = true;
    plan.areas = markings.areas?.map((area) => storedArea(movedArea(area, draft.toPlan)));
  } else plan.unit = metres;
  return { name, elevation, ...plan };
}

export class Building {
  /** What the server made of the whole, if there are several storeys. */
  whole: { map?: CellMap; warnings: string[]; refusal?: string } | undefined;
  private readonly drafts: Draft[];

  constructor(readonly first: Draft) {
    this.drafts = [first];
  }

  /** From the lowest up. */
  get storeys(): Draft[] {
    return [...this.drafts].sort((a, b) => a.storey.elevation - b.storey.elevation);
  }

  get isTall(): boolean {
    return this.drafts.length > 1;
  }

  get stairNames(): string[] {
    return this.drafts.flatMap(({ markings }) => markings.stairs.map(({ name }) => name));
  }

  /** The storey that is `steps` above this one. */
  neighbour(draft: Draft, steps: number): Draft | undefined {
    const { storeys } = this;
    return storeys[storeys.indexOf(draft) + steps];
  }

  /** It goes on top. The plans of one building are mostly drawn alike, so it is read as `like` is. */
  add(draft: Draft, like: Draft): void {
    const elevation = (this.storeys.at(-1)?.storey.elevation ?? 0) + STOREY_HEIGHT;
    const names = this.drafts.map(({ storey }) => storey.name);
    draft.storey = { name: unusedName("floor", names), elevation };
    draft.imitate(like);
    this.drafts.push(draft);
    for (const each of this.drafts) each.isStorey = true;
  }

  remove(draft: Draft): void {
    this.drafts.splice(this.drafts.indexOf(draft), 1);
    for (const each of this.drafts) each.isStorey = this.isTall;
  }

  /** For a `setup`. */
  get choice(): MapChoice {
    const { storeys } = this;
    const [lowest = this.first] = storeys;
    if (!this.isTall) return lowest.choice;
    const map = {
      storeys: storeys.map(storedStorey),
      stairs: storeys.flatMap((draft) => this.storedStairs(draft)),
    };
    return {
      map: {
        name: `${lowest.source.name.replace(/\.\w+$/, "")}-storeys.json`,
        text: JSON.stringify(map),
      },
      set: { map_width: 0, map_cell: lowest.settings.map_cell },
    };
  }

  get map(): CellMap | undefined {
    return this.isTall ? this.whole?.map : this.storeys[0]?.reading?.map;
  }

  /** Has the server read the whole, once each storey has been read and has a scale. */
  async read(app: App, preset: string | undefined): Promise<void> {
    if (!this.isTall || !this.drafts.every(({ reading, metres }) => reading && metres)) {
      this.whole = undefined;
      return;
    }
    const { map: file, set } = this.choice;
    const reply = await app.send({ type: "import_map", file, preset, set: { ...set } });
    const read = reply as unknown as { map: PackedMap; warnings: string[] };
    this.whole =
      reply.type === "error"
        ? { warnings: [], refusal: reply.message.replace(/^\S+\.json: /, "") }
        : { map: unpackMap(read.map), warnings: read.warnings };
  }

  private storedStairs(draft: Draft): object[] {
    const lower = this.neighbour(draft, -1)?.storey.name;
    if (!lower) return [];
    return draft.markings.stairs.map((stair) => {
      const [head, foot] = endsOfStair(stair, draft.metres ?? 1).map(
        (line) => `LINESTRING (${line.map((at) => draft.toPlan(at).join(" "))})`,
      );
      return { name: stair.name, lower, upper: draft.storey.name, foot, head };
    });
  }
}
