/** The places that a crowd has figures for, sorted by what they are. For the card and the report. */

import type { CellMap } from "../maps/cell-map.ts";

export interface Places {
  /** In the order of the numbers that the plan shows. */
  exits: string[];
  storeys: string[];
  stairs: string[];
  rooms: string[];
  /** Doors and measuring lines. */
  crossings: string[];
}

export function sortPlaces(names: string[], map: CellMap | null | undefined): Places {
  const counted = (name: string) => names.includes(name);
  const areas = (...roles: string[]) =>
    (map?.areas ?? [])
      .filter(({ properties }) => roles.includes(properties.role))
      .map(({ properties }) => properties.name)
      .filter(counted);
  const named = {
    exits: areas("exit"),
    storeys: (map?.storeys ?? []).map(({ name }) => name).filter(counted),
    stairs: (map?.stairs ?? []).map(({ name }) => name).filter(counted),
    rooms: areas("start", "zone"),
    crossings: areas("door", "line"),
  };
  // An exit that is only marked, or is a gap in the map's edge, has no area.
  const taken = new Set([
    ...Object.values(named).flat(),
    ...(map?.areas ?? []).map(({ properties }) => properties.name),
  ]);
  return { ...named, exits: [...named.exits, ...names.filter((name) => !taken.has(name))] };
}

/** Such as "2 east", or just "exit 2". */
export function exitTitle(name: string, index: number): string {
  return name === `exit ${index + 1}` ? name : `${index + 1} · ${name}`;
}

/** Such as "95.2 s". */
export function inSeconds(seconds: number | null | undefined): string {
  return seconds == null ? "–" : `${seconds.toFixed(1)} s`;
}
