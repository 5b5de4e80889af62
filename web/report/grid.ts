/** Finding cells in a sweep's grid. A place holds an index for each axis. */

import * as d3 from "d3";
import type { Dimensions, Settings } from "./cases.ts";
import type { GridData, Value } from "./data.ts";

export type Place = number[];

export class Grid<Cell> {
  private readonly data: GridData<Cell>;
  private readonly settings: Settings[][];

  constructor({ data, settings }: Dimensions<Cell>) {
    this.data = data;
    this.settings = settings;
  }

  settingsAt(axis: number, index: number): Settings {
    return this.settings[axis]?.[index] ?? [];
  }

  get cells(): Cell[] {
    return this.data.cells;
  }

  values(axis: number): Value[] {
    return this.data.values[axis] ?? [];
  }

  valuesAt(place: Place): Value[] {
    return place.map((index, axis) => this.values(axis)[index] ?? "");
  }

  isNumeric(axis: number): boolean {
    return typeof this.values(axis)[0] === "number";
  }

  /** An axis's indices, with numbers in rising order and anything else as given. */
  order(axis: number): number[] {
    const values = this.values(axis);
    const indices = d3.range(values.length);
    return this.isNumeric(axis) ? d3.sort(indices, (index) => Number(values[index])) : indices;
  }

  /** At most `count` of those, evenly spread and with both ends. */
  spread(axis: number, count: number): number[] {
    const order = this.order(axis);
    if (order.length <= count) return order;
    return d3
      .range(count)
      .map((i) => order[Math.round((i * (order.length - 1)) / (count - 1))] ?? 0);
  }

  number(place: Place): number {
    return place.reduce((number, index, axis) => number * this.values(axis).length + index, 0);
  }

  at(place: Place): Cell | undefined {
    return this.cells[this.number(place)];
  }

  /** The place nearest to these values, which a thinned grid may not hold. */
  nearest(wanted: Value[]): Place {
    return wanted.map((value, axis) =>
      d3.minIndex(this.values(axis), (held) =>
        typeof held === "number" ? Math.abs(held - Number(value)) : Number(held !== value),
      ),
    );
  }
}

export function moved(place: Place, axis: number, index: number): Place {
  return place.map((old, i) => (i === axis ? index : old));
}
