// Loads a user's model into the engine. It is a module that shares the engine's memory and table:
// Python's rules, from python/tileswarm/_compiler/wasm.py, or a C plugin as a side module.

interface Engine {
  memory: WebAssembly.Memory;
  __indirect_function_table: WebAssembly.Table;
  calloc(count: number, size: number): number;
  ts_py_offset(member: number): bigint;
  ts_py_model_create(description: number, error: number): number;
}

interface Links {
  rules: Record<string, string>; // the export that each is
  blanks: Record<string, number>; // where each number goes, from the end of the kept block
}

const ERROR_SIZE = 580; // of a ts_error
const MESSAGE_OFFSET = 68;

/** Returns the address of its ts_model, or throws an Error with a sentence. */
export function loadModel(bytes: Uint8Array, exports: WebAssembly.Exports): number {
  const module = new WebAssembly.Module(bytes as BufferSource);
  const engine = exports as unknown as Engine;
  const dylink = WebAssembly.Module.customSections(module, "dylink.0")[0];
  return dylink ? loadPlugin(module, new Uint8Array(dylink), engine) : loadRules(module, engine);
}

function allocate(engine: Engine, size: number, alignment = 8): number {
  const address = engine.calloc(size + alignment, 1);
  if (address === 0) throw new Error("The model does not fit in memory.");
  return Math.ceil(address / alignment) * alignment;
}

/** The copy is followed by a NUL. */
function copyIn(engine: Engine, bytes: Uint8Array): number {
  const address = allocate(engine, bytes.length + 1);
  new Uint8Array(engine.memory.buffer).set(bytes, address);
  return address;
}

function textAt(engine: Engine, address: number): string {
  const bytes = new Uint8Array(engine.memory.buffer, address);
  return new TextDecoder().decode(bytes.slice(0, bytes.indexOf(0)));
}

/** A function as C's pointer to it. */
function addressOf(engine: Engine, wasmFunction: unknown): number {
  const index = engine.__indirect_function_table.grow(1);
  engine.__indirect_function_table.set(index, wasmFunction);
  return index;
}

const variable = (value: number) => new WebAssembly.Global({ value: "i32", mutable: true }, value);

// ---- Python's rules ----

function loadRules(module: WebAssembly.Module, engine: Engine): number {
  const section = (name: string) => {
    const found = WebAssembly.Module.customSections(module, `tileswarm.${name}`)[0];
    if (!found) throw new Error("The model in this file is damaged.");
    return new Uint8Array(found);
  };
  const text = (words: string) => copyIn(engine, new TextEncoder().encode(words));
  const links: Links = JSON.parse(new TextDecoder().decode(section("links")));
  const kept = section("kept");
  const end = copyIn(engine, kept) + kept.length;
  const env = { ...engine, __linear_memory: engine.memory, kept: variable(end) };
  const { exports } = new WebAssembly.Instance(module, { env });

  for (const [name, place] of Object.entries(links.blanks)) {
    const isFunction = name in exports;
    const value = isFunction ? addressOf(engine, exports[name]) : engine.ts_py_offset(text(name));
    if (value < 0) throw new Error("The model was compiled for another version of the engine.");
    new DataView(engine.memory.buffer).setInt32(end + place, Number(value), true);
  }
  const rules: Record<string, number> = {};
  for (const [name, symbol] of Object.entries(links.rules))
    rules[name] = addressOf(engine, exports[symbol]);

  // Joined as text, since JSON.parse would lose the difference between 1 and 1.0.
  const functions = JSON.stringify({ rules, configure: addressOf(engine, exports.configure) });
  const description = new TextDecoder().decode(section("description"));
  const error = allocate(engine, ERROR_SIZE);
  const whole = text(`${functions.slice(0, -1)},${description.slice(1)}`);
  const model = engine.ts_py_model_create(whole, error);
  if (model === 0) throw new Error(textAt(engine, error + MESSAGE_OFFSET));
  return model;
}

// ---- A C plugin ----

/** The numbers of a dylink.0 section's first part: how much memory and table the module needs. */
function needsOf(dylink: Uint8Array): { bytes: number; alignment: number; functions: number } {
  let at = 1;
  const next = () => {
    let number = 0;
    for (let scale = 1, byte = 128; byte >= 128; scale *= 128) {
      byte = dylink[at++] ?? 0;
      number += (byte % 128) * scale;
    }
    return number;
  };
  next();
  return { bytes: next(), alignment: 2 ** next(), functions: next() };
}

/** What a plugin's own copy of the C library calls. server/cli/export/c_source.c lists these too. */
function systemOf(engine: Engine) {
  const fail = (sentence: string) => {
    throw new Error(sentence);
  };
  return {
    abort: () => fail("The model called abort()."),
    __assert_fail: (test: number, _file: number, line: number) =>
      fail(`The model's assertion at line ${line} failed: ${textAt(engine, test)}`),
    emscripten_memcpy_big: (to: number, from: number, size: number) => {
      new Uint8Array(engine.memory.buffer).copyWithin(to, from, from + size);
      return to;
    },
    // What a model prints is dropped.
    fd_write: (_file: number, pieces: number, count: number, written: number) => {
      const memory = new DataView(engine.memory.buffer);
      let size = 0;
      for (let i = 0; i < count; i++) size += memory.getUint32(pieces + 8 * i + 4, true);
      memory.setUint32(written, size, true);
      return 0;
    },
    fd_seek: () => 0,
    fd_close: () => 0,
  };
}

function loadPlugin(module: WebAssembly.Module, dylink: Uint8Array, engine: Engine): number {
  const needs = needsOf(dylink);
  const base = allocate(engine, needs.bytes, needs.alignment);
  const system = systemOf(engine);
  const addresses: Record<string, WebAssembly.Global> = {};
  const owned = new Set(WebAssembly.Module.exports(module).map(({ name }) => name));
  owned.delete("memcpy"); // the engine's is the same, and needs no detour
  const weak: WebAssembly.ModuleImports = {}; // functions that it imports from itself
  for (const { module: from, name, kind } of WebAssembly.Module.imports(module)) {
    if (from.startsWith("GOT.")) addresses[name] = variable(0);
    else if (kind === "function" && owned.has(name))
      weak[name] = (...values: unknown[]) => call(name, ...values);
  }
  const env: WebAssembly.ModuleImports = {
    ...engine,
    ...weak,
    ...system,
    __memory_base: base,
    __table_base: engine.__indirect_function_table.grow(needs.functions),
  };
  const imports = {
    env,
    wasi_snapshot_preview1: system,
    "GOT.mem": addresses,
    "GOT.func": addresses,
  };
  const { exports } = new WebAssembly.Instance(module, imports);

  for (const [name, address] of Object.entries(addresses)) {
    const own = exports[name];
    const found = own ?? env[name];
    if (found instanceof WebAssembly.Global) address.value = found.value + (own ? base : 0);
    else if (found) address.value = addressOf(engine, found);
  }
  function call(name: string, ...values: unknown[]): number {
    const found = exports[name];
    if (typeof found !== "function") throw new Error(`The model in this file has no ${name}.`);
    return found(...values);
  }
  if (exports.__wasm_apply_data_relocs) call("__wasm_apply_data_relocs");
  call("__wasm_call_ctors");
  return call("ts_exported_model");
}
