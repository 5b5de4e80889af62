/** What shapes.ts uses of JSTS, whose own declarations do not compile. */

declare module "jsts/geometry" {
  export interface Coordinate {
    x: number;
    y: number;
    z: number;
  }
  export interface Geometry {
    getGeometryType(): string;
    getCoordinates(): Coordinate[];
    getExteriorRing(): Geometry;
    getNumInteriorRing(): number;
    getInteriorRingN(index: number): Geometry;
    getNumGeometries(): number;
    getGeometryN(index: number): Geometry;
  }
}

declare module "jsts/org/locationtech/jts/geom/GeometryFactory.js" {
  export default class GeometryFactory {}
}

declare module "jsts/org/locationtech/jts/io/WKTReader.js" {
  export default class WKTReader {
    constructor(factory: object);
    read(text: string): import("jsts/geometry").Geometry;
  }
}

declare module "jsts/org/locationtech/jts/operation/valid/IsValidOp.js" {
  export default class IsValidOp {
    constructor(geometry: import("jsts/geometry").Geometry);
    getValidationError(): {
      getMessage(): string;
      getCoordinate(): import("jsts/geometry").Coordinate | null;
    } | null;
  }
}
