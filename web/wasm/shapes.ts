/** The reader of WKT. GEOS would be larger than the engine, so this is JSTS, a port of the same JTS. */

import type { Coordinate, Geometry } from "jsts/geometry";
import GeometryFactory from "jsts/org/locationtech/jts/geom/GeometryFactory.js";
import WKTReader from "jsts/org/locationtech/jts/io/WKTReader.js";
import IsValidOp from "jsts/org/locationtech/jts/operation/valid/IsValidOp.js";
import { messageOf } from "./messages.ts";

/** A point or a line has points. A polygon's parts are its rings, the outer one first. */
export interface Shape {
  type: number;
  points: Coordinate[];
  parts: Shape[];
}

/** Throws what is wrong with the text. `fault` says why the shape is not valid, if it is not. */
export type ShapeReader = (text: string) => { shape: Shape; fault(): string | undefined };

/** In the order of GEOS's numbers. */
const TYPES = [
  "Point",
  "LineString",
  "LinearRing",
  "Polygon",
  "MultiPoint",
  "MultiLineString",
  "MultiPolygon",
  "GeometryCollection",
];

const several = <T>(length: number, item: (index: number) => T) =>
  Array.from({ length }, (_, index) => item(index));

function shapeOf(geometry: Geometry): Shape {
  const type = TYPES.indexOf(geometry.getGeometryType());
  if (type < TYPES.indexOf("Polygon"))
    return { type, points: geometry.getCoordinates(), parts: [] };
  const parts =
    TYPES[type] === "Polygon"
      ? [
          geometry.getExteriorRing(),
          ...several(geometry.getNumInteriorRing(), (i) => geometry.getInteriorRingN(i)),
        ]
      : several(geometry.getNumGeometries(), (i) => geometry.getGeometryN(i));
  return { type, points: [], parts: parts.map(shapeOf) };
}

/** GEOS counts a point's numbers, and ignores a fourth. JSTS must be told of a third. */
function withDimensions(text: string): string {
  return text
    .replace(/(?<![eE])\+(?=[\d.])/g, "")
    .replace(/([(,]\s*(?:[^\s(),]+\s+){2}[^\s(),]+)\s+[^\s(),]+(?=\s*[,)])/g, "$1")
    .replace(/([a-z])(?=\s*\([\s(]*(?:[^\s(),]+\s+){2}[^\s(),])/gi, "$1 Z");
}

function parse(text: string): Geometry {
  try {
    return new WKTReader(new GeometryFactory()).read(withDimensions(text));
  } catch (error) {
    throw new Error(messageOf(error).replace(/ at position .*/s, ""));
  }
}

const read: ShapeReader = (text) => {
  const geometry = parse(text);
  const shape = shapeOf(geometry);
  const fault = () => {
    const error = new IsValidOp(geometry).getValidationError();
    const place = error?.getCoordinate();
    return error && place ? `${error.getMessage()}[${place.x} ${place.y}]` : undefined;
  };
  return { shape, fault };
};

Reflect.set(self, "tileswarmReader", read);
