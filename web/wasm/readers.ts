/** The map readers. Each is a script that sets `tileswarmReader`, and is run when first needed. */

import type { Heap, Imports } from "./heap.ts";
import { addressFor, type Equipment, type ReaderName } from "./messages.ts";

declare function importScripts(address: string): void;

/** As Emscripten wraps server/site/readers/reader.h. */
interface ReaderModule {
  HEAPU8: Uint8Array;
  _malloc(size: number): number;
  _ts_reader_read(bytes: number, size: number): number;
}

const SUBJECTS: Record<ReaderName, string> = {
  pictures: "PNG and JPEG",
  shapes: "polygons",
  dxf: "DXF",
};
const NO_MEMORY = "the tab has too little memory for that file";

/** A new instance for each file, since memory is only given back with the instance. */
function convert(create: () => ReaderModule, bytes: Uint8Array): Uint8Array | undefined {
  const reader = create();
  const input = reader._malloc(bytes.length + 1);
  if (input === 0) return undefined;
  reader.HEAPU8.set(bytes, input);
  const block = reader._ts_reader_read(input, bytes.length);
  if (block === 0) return undefined;
  const size = new DataView(reader.HEAPU8.buffer).getUint32(block, true);
  return reader.HEAPU8.subarray(block, block + size);
}

export class Readers {
  private readonly loaded = new Map<ReaderName, unknown>();

  constructor(private readonly files: Equipment["files"]) {}

  /** The reader, or a sentence that says why it cannot be had. */
  load<T extends object>(name: ReaderName): T | string {
    const address = this.files[name];
    const instead = "the installed program reads such files";
    if (!address) return `this page has no reader of ${SUBJECTS[name]}; ${instead}`;
    try {
      if (!this.loaded.has(name)) {
        importScripts(addressFor(address));
        this.loaded.set(name, Reflect.get(self, "tileswarmReader"));
      }
      return this.loaded.get(name) as T;
    } catch {
      return `this page cannot download its reader of ${SUBJECTS[name]}; try again, or else ${instead}`;
    }
  }

  private read(name: ReaderName, bytes: Uint8Array): Uint8Array | string {
    const create = this.load<() => ReaderModule>(name);
    if (typeof create === "string") return create;
    try {
      return convert(create, bytes) ?? NO_MEMORY;
    } catch {
      return `the reader of ${SUBJECTS[name]} has failed on that file`;
    }
  }

  imports(heap: Heap): Imports {
    return {
      ts_js_read: (name = 0, bytes = 0, size = 0, failure = 0, room = 0) => {
        const block = this.read(heap.text(name) as ReaderName, heap.bytes(bytes, size));
        const copy = typeof block === "string" ? 0 : heap.copy(block);
        if (copy === 0)
          heap.writeText(typeof block === "string" ? block : NO_MEMORY, failure, room);
        return copy;
      },
    };
  }
}
