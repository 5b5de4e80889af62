/** One instance of engine.wasm, with all that it imports. See server/platform/browser/host.h. */

import { geosImports } from "./geos.ts";
import { type Allocator, Heap, type Imports } from "./heap.ts";
import type { Equipment } from "./messages.ts";
import { loadModel } from "./model.ts";
import { Readers } from "./readers.ts";

/** See server/site/engine.c. */
interface Exports extends Allocator {
  __indirect_function_table: WebAssembly.Table;
  _initialize(): void;
  ts_site_add_model(model: number): number;
  ts_site_open(preset: number, autoplay: boolean): number;
  ts_site_receive(message: number, size: number): void;
  ts_site_hear_of_child(): void;
  ts_site_run(): number;
  ts_site_obey(role: number): number;
}

export interface Engine {
  calls: Exports;
  heap: Heap;
}

const GIB = 2 ** 30;
/** As the engine was linked. */
const MOST_MEMORY = 2 * GIB;
const WASI_NO_SUCH_CALL = 52;

/** Half of the device's. A browser that keeps that to itself may well be a phone's. */
function memoryForTab(): number {
  const device = (navigator as { deviceMemory?: number }).deviceMemory;
  const guess = /Mobi|Android/.test(navigator.userAgent) ? 2 : 4;
  return Math.min(MOST_MEMORY, ((device ?? guess) * GIB) / 2);
}

/** The C library's calls, in a world without files or an environment. */
function systemImports(heap: Heap): Imports {
  return {
    environ_sizes_get(count = 0, size = 0) {
      for (const address of [count, size]) heap.numbers().setUint32(address, 0, true);
      return 0;
    },
    environ_get: () => 0,
    // What a model prints goes to the console.
    fd_write(_file, pieces = 0, count = 0, written = 0) {
      const word = (address: number) => heap.numbers().getUint32(address, true);
      const parts = Array.from({ length: count }, (_, i) =>
        heap.bytes(word(pieces + 8 * i), word(pieces + 8 * i + 4)),
      );
      console.log(parts.map((part) => new TextDecoder().decode(part)).join(""));
      const total = parts.reduce((sum, part) => sum + part.length, 0);
      heap.numbers().setUint32(written, total, true);
      return 0;
    },
    proc_exit(status) {
      throw new Error(`it ended with status ${status}`);
    },
    emscripten_notify_memory_growth() {},
  };
}

/** The program's code for files, threads and ranks is linked in, but nothing here leads to it. */
function absent(module: string, name: string): () => number {
  if (module.startsWith("wasi")) return () => WASI_NO_SUCH_CALL;
  if (name.startsWith("__syscall")) return () => -WASI_NO_SUCH_CALL;
  return () => {
    throw new Error(`${name} is not there in a browser`);
  };
}

/** Throws a sentence if it cannot start. `more` gives the imports of this worker's role. */
export async function startEngine(
  { files, module, model }: Equipment,
  more: (heap: Heap) => Imports,
): Promise<Engine> {
  const heap = new Heap(() => calls);
  const readers = new Readers(files);
  const supplied: Imports = {
    ...systemImports(heap),
    ...readers.imports(heap),
    ...geosImports(heap, readers, (index) => calls.__indirect_function_table.get(index)),
    ts_js_seconds: () => 1 + performance.now() / 1000,
    ts_js_cpu_count: () => navigator.hardwareConcurrency || 1,
    ts_js_ram_size: memoryForTab,
    ...more(heap),
  };
  const imports: Record<string, Imports> = {};
  for (const { module: from, name } of WebAssembly.Module.imports(module)) {
    imports[from] = { ...imports[from], [name]: supplied[name] ?? absent(from, name) };
  }
  const { exports } = await WebAssembly.instantiate(module, imports);
  const calls = exports as unknown as Exports;
  calls._initialize();
  const failure = model ? calls.ts_site_add_model(loadModel(model, exports)) : 0;
  if (failure) throw new Error(heap.text(failure));
  return { calls, heap };
}
