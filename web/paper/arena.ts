/** Paths through the round arena of the pursuit game, each ending in a dot. */

import * as d3 from "d3";
import { CHART_SIZE } from "../report/parts.ts";

export interface Arena {
  radius: number;
  /** In metres from the centre. */
  paths: { kind: "human" | "zombie"; points: [number, number][] }[];
}

const COLOURS = { human: "#5ab8ff", zombie: "#ff5c4d" };

export function drawArena(parent: HTMLElement, title: string, { radius, paths }: Arena): void {
  const { width, height } = CHART_SIZE;
  const scale = d3.scaleLinear([0, radius], [0, height / 2]);
  const line = d3.line(
    ([x]) => scale(x),
    ([, y]) => scale(y),
  );
  const svg = d3
    .select(parent)
    .append("svg")
    .attr("class", "plot arena")
    .attr("viewBox", [-width / 2, -height / 2, width, height])
    .attr("role", "img")
    .attr("aria-label", title);
  svg.append("circle").attr("class", "wall").attr("r", scale(radius));

  for (const { kind, points } of paths) {
    const [x, y] = points.at(-1) ?? [0, 0];
    const path = svg.append("g").attr("color", COLOURS[kind]);
    path.append("path").attr("d", line(points));
    path.append("circle").attr("cx", scale(x)).attr("cy", scale(y)).attr("r", 4);
  }
  for (const [row, [kind, colour]] of Object.entries(COLOURS).entries()) {
    const key = svg.append("g").attr("color", colour);
    key.attr("transform", `translate(${8 - width / 2},${8 + 18 * row - height / 2})`);
    key.append("circle").attr("r", 4);
    key.append("text").attr("x", 10).attr("dy", "0.35em").text(kind);
  }
}
