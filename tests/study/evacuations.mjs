// Small buildings for the tests of the evacuation report.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { result, saved, scratch } from "../support/program.mjs";

const box = (left, bottom, right, top) =>
  `POLYGON ((${left} ${bottom}, ${right} ${bottom}, ${right} ${top}, ${left} ${top}, ${left} ${bottom}))`;
const exit = (name, line) => ({ name, role: "exit", shape: `LINESTRING (${line})` });
const FLOOR = box(0, 0, 8, 4);
const CROWD = { version: 3, model: "crowd", agents: 0, map_cell: 0.1 };

/** Its second exit has a name that must stay text. */
export const EAST = "<b>east</b>";
export const HALL = {
  ...CROWD,
  map: {
    floor: FLOOR,
    areas: [
      exit("west", "0 1.5, 0 2.3"),
      exit(EAST, "8 1.5, 8 2.3"),
      { name: "hall", role: "start", count: 24, shape: box(1, 0, 7, 4) },
    ],
  },
};

export const HOUSE = {
  ...CROWD,
  map: {
    storeys: [
      { name: "ground", elevation: 0, floor: FLOOR, areas: [exit("street", "0 2, 0 3")] },
      {
        name: "attic",
        elevation: 2.4,
        floor: FLOOR,
        areas: [{ role: "start", count: 8, shape: box(0, 2, 8, 4) }],
      },
    ],
    stairs: [
      {
        name: "main",
        lower: "ground",
        upper: "attic",
        foot: "LINESTRING (2 0, 2 1.2)",
        head: "LINESTRING (6 0, 6 1.2)",
      },
    ],
  },
};

export const fileOf = (t, scenario) => saved(t, "building.json", JSON.stringify(scenario));

export const embedded = (html, id) =>
  JSON.parse(html.split(`<script type="application/json" id="${id}">`)[1].split("</script>")[0]);

/** What the command prints, the file's text, and the data in it. */
export function report(t, scenario, ...args) {
  const file = typeof scenario === "string" ? scenario : fileOf(t, scenario);
  const out = join(scratch(t), "report.html");
  const printed = result(["report", file, "--threads", 1, ...args, "--out", out]);
  const html = readFileSync(out, "utf8");
  return { printed, out, html, ...embedded(html, "results") };
}
