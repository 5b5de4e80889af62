/** A map's named areas: as the server sends them, and as it reads them. */

import type { Point } from "./frame.ts";

export type Role = "start" | "source" | "exit" | "zone" | "line" | "door";

export const isLine = (role: string) => role === "line" || role === "door";

export interface Ring {
  form: "outline" | "hole" | "line";
  points: Point[];
}

export interface Area {
  properties: { role: Role; name: string; [key: string]: string | number };
  rings: Ring[];
}

export const ROLE_COLOURS: Record<Role, string> = {
  start: "#5ab8ff",
  source: "#c792ea",
  exit: "#4fd97a",
  zone: "#f2b84b",
  line: "#ff7ad9",
  door: "#ff9d5c",
};

export function movedArea({ properties, rings }: Area, move: (point: Point) => Point): Area {
  return {
    properties,
    rings: rings.map(({ form, points }) => ({ form, points: points.map(move) })),
  };
}

function wktOf(rings: Ring[]): string {
  const short = (value: number) => Number(value.toFixed(6));
  const list = ({ points }: Ring) => `(${points.map((at) => at.map(short).join(" ")).join(", ")})`;
  if (rings[0]?.form === "line") return `LINESTRING ${list(rings[0])}`;
  const polygons: string[][] = [];
  for (const ring of rings) {
    if (ring.form === "hole") polygons.at(-1)?.push(list(ring));
    else polygons.push([list(ring)]);
  }
  return `MULTIPOLYGON (${polygons.map((parts) => `(${parts.join(", ")})`).join(", ")})`;
}

/** As an item of "areas" in a scenario's map. */
export function storedArea({ properties, rings }: Area): object {
  return { ...properties, shape: wktOf(rings) };
}
