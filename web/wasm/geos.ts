/** As much of GEOS's C API as server/io/maps/shapes/geos.c needs to read WKT, over shapes.ts. */

import type { Heap, Imports } from "./heap.ts";
import { messageOf } from "./messages.ts";
import type { Readers } from "./readers.ts";
import type { Shape, ShapeReader } from "./shapes.ts";

type Callback = (message: number, context: number) => void;

const NOTHING: Shape = { type: 0, points: [], parts: [] };

export function geosImports(
  heap: Heap,
  readers: Readers,
  functionAt: (index: number) => Callback,
): Imports {
  // One text is read at a time. A handle is a place in this list, and 0 is NULL.
  let shapes = [NOTHING];
  let fault = (): string | undefined => undefined;
  let tell = (_message: string) => {};
  const at = (handle = 0) => shapes[handle] ?? NOTHING;
  const part = (handle = 0, index = 0) => shapes.push(at(handle).parts[index] ?? NOTHING) - 1;

  function read(text: string): number {
    const reader = readers.load<ShapeReader>("shapes");
    try {
      if (typeof reader === "string") throw new Error(reader);
      const found = reader(text);
      fault = found.fault;
      return shapes.push(found.shape) - 1;
    } catch (error) {
      tell(messageOf(error));
      return 0;
    }
  }

  return {
    GEOS_init_r: () => 1,
    GEOS_finish_r() {},
    GEOSContext_setErrorMessageHandler_r(_, handler = 0, context = 0) {
      tell = (message) => heap.lend(message, (address) => functionAt(handler)(address, context));
      return 0;
    },
    GEOSWKTReader_create_r: () => 1,
    GEOSWKTReader_destroy_r() {},
    GEOSWKTReader_read_r: (_, _reader, text = 0) => read(heap.text(text)),
    GEOSGeom_destroy_r() {
      shapes = [NOTHING];
      fault = () => undefined;
    },
    GEOSisValidReason_r: () => heap.copy(fault() ?? "Valid Geometry"),
    GEOSFree_r: (_, address = 0) => heap.free(address),
    GEOSGeomTypeId_r: (_, shape) => at(shape).type,
    GEOSGetNumGeometries_r: (_, shape) => at(shape).parts.length,
    GEOSGetGeometryN_r: (_, shape, index) => part(shape, index),
    GEOSGetExteriorRing_r: (_, shape) => part(shape, 0),
    GEOSGetNumInteriorRings_r: (_, shape) => at(shape).parts.length - 1,
    GEOSGetInteriorRingN_r: (_, shape, index = 0) => part(shape, index + 1),
    GEOSisClosed_r(_, shape) {
      const { points } = at(shape);
      return points[0]?.x === points.at(-1)?.x && points[0]?.y === points.at(-1)?.y;
    },
    GEOSGeom_getCoordSeq_r: (_, shape) => shape,
    GEOSCoordSeq_getSize_r(_, shape, size = 0) {
      heap.numbers().setUint32(size, at(shape).points.length, true);
      return 1;
    },
    GEOSCoordSeq_getXYZ_r(_, shape, index = 0, x = 0, y = 0, z = 0) {
      const point = at(shape).points[index];
      if (!point) return 0;
      const numbers = heap.numbers();
      numbers.setFloat64(x, point.x, true);
      numbers.setFloat64(y, point.y, true);
      numbers.setFloat64(z, point.z, true);
      return 1;
    },
  };
}
