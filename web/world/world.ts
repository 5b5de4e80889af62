/** The server's world, with its map unpacked. */

import type { CellMap } from "../maps/cell-map.ts";
import type { WorldMessage } from "../protocol.ts";

export interface World extends Omit<WorldMessage, "map"> {
  map: CellMap | null;
  /** The marks that occur on the map. */
  letters: string[];
}
