// The site's engine in Node, through the public API, with a model out of an exported file.
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { buildSync } from "esbuild";
import { root } from "../../support/program.mjs";

const site = resolve(root, process.env.SITE ?? "build/site");
const compiled = new WebAssembly.Module(readFileSync(join(site, "engine/engine.wasm")));
const entryPoints = [join(root, "web/wasm/model.ts")];
const [{ text }] = buildSync({ entryPoints, format: "esm", write: false }).outputFiles;
const { loadModel } = await import(`data:text/javascript,${encodeURIComponent(text)}`);

export function startEngine() {
  const answers = { ts_js_cpu_count: 1, ts_js_ram_size: 2 ** 31, ts_js_seconds: 1 };
  const imports = {};
  for (const { module, name } of WebAssembly.Module.imports(compiled))
    imports[module] = { ...imports[module], [name]: () => answers[name] ?? 0 };
  const { exports } = new WebAssembly.Instance(compiled, imports);
  exports._initialize();
  return exports;
}

/** The WebAssembly in an exported file's text. */
export function modelIn(html) {
  const [, json] = /id="exhibit">([^<]*)<\/script>\n$/.exec(html);
  return Buffer.from(JSON.parse(json).model, "base64");
}

/** Returns `run(values, ticks, metricCount)`, which gives what native.py prints. */
export function load(bytes) {
  const engine = startEngine();
  const model = loadModel(bytes, engine);
  const heap = () => Buffer.from(engine.memory.buffer);
  const textAt = (at) => (at ? heap().toString("utf8", at, heap().indexOf(0, at)) : null);
  const put = (words) => {
    const at = engine.calloc(Buffer.byteLength(words) + 1, 1);
    heap().write(words, at);
    return at;
  };
  const [error, options, metrics] = [600, 16, 256].map((size) => engine.calloc(size, 1));

  return (values, ticks, metricCount = 0) => {
    const scenario = engine.ts_scenario_create(model, error);
    const set = ([key, value]) =>
      engine.ts_scenario_set(scenario, put(key), put(`${value}`), error);
    const world =
      Object.entries(values).every(set) && engine.ts_world_create(scenario, options, error);
    let sound = world;
    for (let tick = 0; sound && tick < ticks; tick++) sound = engine.ts_world_step(world, error);
    if (!sound || !engine.ts_world_measure(world, metrics, error))
      return { error: textAt(error + 68) };
    const numbers = [...new Float64Array(engine.memory.buffer, metrics, metricCount)];
    const found = {
      hash: BigInt.asUintN(64, engine.ts_world_hash(world)).toString(16).padStart(16, "0"),
      metrics: numbers.map((number) => (Number.isFinite(number) ? number : null)),
      outcome: textAt(engine.ts_world_outcome(world)),
    };
    engine.ts_world_destroy(world);
    return found;
  };
}
