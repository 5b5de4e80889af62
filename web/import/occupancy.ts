/** How many people an evacuation starts with: a number, or one for every so much floor. */

import { sum } from "d3";
import { WALL } from "../maps/cell-map.ts";
import type { Model, Values } from "../protocol.ts";
import { byId } from "../ui/dom.ts";
import { readNumber } from "../ui/numbers.ts";
import { showError } from "../views/toast.ts";
import type { Draft, Reading } from "./draft.ts";

/** Square metres for each person, as in an office. */
const USUAL_AREA = 10;
/** What the models of crowds call their number. */
const PARAMETERS = ["agents", "people"];

const walls = new WeakMap<Uint8Array, number>();

function wallsIn(cells: Uint8Array): number {
  const count = walls.get(cells) ?? cells.reduce((all, code) => all + Number(code === WALL), 0);
  walls.set(cells, count);
  return count;
}

export function floorArea({ map, cell }: Reading): number {
  return (map.cells.length - wallsIn(map.cells)) * cell * cell;
}

/** Nobody starts on floor that is sealed off. */
function usableArea({ reading }: Draft): number {
  if (!reading) return 0;
  return (
    floorArea(reading) - (reading.sealed ? wallsIn(reading.sealed.cells) : 0) * reading.cell ** 2
  );
}

const areaOf = (storeys: Draft[]) => sum(storeys, usableArea);

/** Whether the map itself says who is there. */
function placesPeople(storeys: Draft[]): boolean {
  const areas = storeys.flatMap(({ markings }) => markings.areas ?? []);
  const starts = areas.filter(({ properties }) => properties.role === "start");
  if (starts.length > 0)
    return starts.every(({ properties }) => properties.count || properties.density);
  return (
    areas.some(({ properties }) => properties.role === "source") ||
    storeys.some(({ reading }) => reading?.map.cells.includes("H".charCodeAt(0)))
  );
}

export class Occupancy {
  model: Model | undefined;
  private given: { count: number } | { each: number } = { each: USUAL_AREA };
  private readonly count = byId<HTMLInputElement>("import-count");
  private readonly each = byId<HTMLInputElement>("import-each");

  constructor(onChange: () => void) {
    for (const box of [this.count, this.each])
      box.addEventListener("change", () => {
        const typed = readNumber(box.value, box === this.count);
        if ("problem" in typed) showError(typed.problem);
        else if (typed.value <= 0) showError("The number must be more than 0.");
        else this.given = box === this.count ? { count: typed.value } : { each: typed.value };
        onChange();
      });
  }

  /** A world whose map is adjusted keeps its people. */
  begin(values: Values = {}): void {
    const count = Number(PARAMETERS.map((name) => values[name]).find(Boolean));
    this.given = count ? { count } : { each: USUAL_AREA };
  }

  /** What a `setup` needs. Nothing, if the question does not arise. */
  values(storeys: Draft[]): Values {
    const name = this.model?.parameters.find(({ name }) => PARAMETERS.includes(name))?.name;
    const arises =
      name &&
      storeys.every(({ reading, metres }) => reading?.evacuates && metres) &&
      !placesPeople(storeys);
    return arises ? { [name]: this.countIn(areaOf(storeys)) } : {};
  }

  show(storeys: Draft[]): void {
    byId("import-people").hidden = Object.keys(this.values(storeys)).length === 0;
    const area = areaOf(storeys);
    const count = this.countIn(area);
    const each = "each" in this.given ? this.given.each : Number((area / count).toPrecision(3));
    if (document.activeElement !== this.count) this.count.value = `${count}`;
    if (document.activeElement !== this.each) this.each.value = `${each}`;
  }

  private countIn(area: number): number {
    const { given } = this;
    return "count" in given ? given.count : Math.max(1, Math.round(area / given.each));
  }
}
