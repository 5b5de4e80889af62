// The names of a map's areas, where there is little room.
import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "./module.mjs";

globalThis.matchMedia = () => ({ matches: true, addEventListener() {} });
globalThis.getComputedStyle = () => ({ color: "#000000" });
globalThis.document = {
  documentElement: { dataset: {}, appendChild: (child) => child },
  createElement: () => ({ style: {}, remove() {} }),
};

const { paintAreas } = await load("maps/area-painter.ts");

/** The height at which each name is written, for squares about one middle. */
function heights(sides) {
  const written = {};
  const pen = {
    measureText: (text) => ({ width: 7 * text.length }),
    fillText: (text, _x, y) => Object.assign(written, { [text]: y }),
  };
  const context = new Proxy(pen, { get: (target, name) => target[name] ?? (() => {}) });
  const areas = Object.entries(sides).map(([name, side]) => ({
    properties: { name, role: "start" },
    rings: [
      {
        points: [
          [-side / 2, 0],
          [side / 2, 0],
          [side / 2, side],
          [-side / 2, side],
        ],
      },
    ],
  }));
  paintAreas(context, areas, (point) => point);
  return written;
}

test("a name moves aside for an earlier one, and is left out if it has nowhere to go", () => {
  assert.deepEqual(heights({ hall: 100, stalls: 80 }), { hall: 12, stalls: 27 });
  assert.deepEqual(heights({ a: 30, b: 30, c: 30 }), { a: -9, b: 39 });
});
