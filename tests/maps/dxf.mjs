// Small DXF drawings, written group by group.

const groups = (...pairs) => pairs.flat(Number.POSITIVE_INFINITY);

export const line = (layer, x0, y0, x1, y1) =>
  groups(0, "LINE", 8, layer, 10, x0, 20, y0, 11, x1, 21, y1);

/** Closed. A vertex is [x, y], perhaps with a bulge. */
export function polyline(layer, ...vertices) {
  const each = vertices.map(([x, y, bulge]) => [10, x, 20, y, bulge ? [42, bulge] : []]);
  return groups(0, "LWPOLYLINE", 8, layer, 90, vertices.length, 70, 1, each);
}

export const box = (layer, left, bottom, right, top) =>
  polyline(layer, [left, bottom], [right, bottom], [right, top], [left, top]);

export const block = (name, ...shapes) => groups(0, "BLOCK", 2, name, shapes, 0, "ENDBLK");

export const insert = (layer, name, x, y, ...more) =>
  groups(0, "INSERT", 8, layer, 2, name, 10, x, 20, y, more);

/** `unit` is $INSUNITS. */
export function dxf(unit, shapes, blocks = []) {
  const section = (name, ...content) => [0, "SECTION", 2, name, content, 0, "ENDSEC"];
  const parts = [
    section("HEADER", 9, "$INSUNITS", 70, unit),
    section("BLOCKS", blocks),
    section("ENTITIES", shapes),
  ];
  return `${groups(parts, 0, "EOF").join("\r\n")}\r\n`;
}

/** A room of 10 m by 6 m in millimetres, with hollow walls, a window of 2 m, and a door of 1 m that
 * the layer of doors shuts. */
export const office = () =>
  dxf(4, [
    polyline(
      "A-WALL",
      [3e3, 6e3],
      [0, 6e3],
      [0, 0],
      [4e3, 0],
      [4e3, -300],
      [-300, -300],
      [-300, 6300],
      [3e3, 6300],
    ),
    polyline(
      "A-WALL",
      [5e3, 6e3],
      [1e4, 6e3],
      [1e4, 0],
      [5e3, 0],
      [5e3, -300],
      [10300, -300],
      [10300, 6300],
      [5e3, 6300],
    ),
    line("A-DOOR", 4e3, 0, 5e3, 0),
    box("A-FURN", 1e3, 1e3, 3e3, 2e3),
  ]);
