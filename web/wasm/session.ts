/** The worker that holds the page's world: it passes messages on, and keeps the engine turning. */

import { parentImports } from "./children.ts";
import { type Engine, startEngine } from "./engine.ts";
import type { Heap, Imports } from "./heap.ts";
import {
  addressFor,
  type Bells,
  BROKE_DOWN,
  CANNOT_START,
  messageOf,
  type Opening,
  type Source,
  type ToPage,
} from "./messages.ts";

const tell = (message: ToPage) => postMessage(message);

/** Advice in the engine's errors that is meant for the command line, and what is true here. */
const ADVICE: [RegExp, string][] = [
  [/\(see --max-(memory|agents)\)/, "in a browser tab (the installed program takes more)"],
  [
    /needs PROJ, which is not installed; install it \(Debian's proj-bin\),/,
    "needs the installed program; use that,",
  ],
  [/the WKT is faulty: (?=this page)/, ""],
];

function forBrowser(message: string): string {
  if (!/^\{"type": ?"(error|state)"/.test(message)) return message;
  return ADVICE.reduce((text, [advice, instead]) => text.replace(advice, instead), message);
}

async function compile(wasm: Source): Promise<WebAssembly.Module> {
  // Not compileStreaming, which needs the host to know the media type.
  const response = await fetch(addressFor(wasm)).catch(() => undefined);
  if (!response?.ok) {
    throw new Error("it could not be downloaded; check the connection, and reload the page");
  }
  const bytes = await response.arrayBuffer();
  try {
    return await WebAssembly.compile(bytes);
  } catch (error) {
    const needs = "Chrome 91, Firefox 89, Safari 16.4 or later";
    throw new Error(`it needs WebAssembly with SIMD, as in ${needs} (${messageOf(error)})`);
  }
}

/** A busy worker gets no messages, and without special headers it shares no memory with the page.
 * But it can ask at any time whether a blob: address has been revoked. */
function isRevoked(address: string): boolean {
  try {
    const request = new XMLHttpRequest();
    request.open("GET", address, false);
    request.send();
    return request.status !== 200;
  } catch {
    return true;
  }
}

export class Session {
  private engine: Engine | undefined;
  private readonly early: string[] = [];
  private timer: number | undefined;
  /** A timer of no length would wait 4 ms. */
  private readonly nudge = new MessageChannel();
  private isNudged = false;

  constructor(
    opening: Opening,
    private bells: Bells,
  ) {
    this.nudge.port1.onmessage = () => {
      this.isNudged = false;
      this.run();
    };
    this.open(opening).catch((error) =>
      tell({ code: CANNOT_START, reason: `The engine cannot start: ${messageOf(error)}.` }),
    );
  }

  receive(text: string, bells: Bells): void {
    this.bells = bells;
    if (!this.engine) this.early.push(text);
    const bytes = new TextEncoder().encode(text);
    this.call(({ calls, heap }) => {
      heap.lend(bytes, (address) => calls.ts_site_receive(address, bytes.length));
      this.runAfter(0);
    });
  }

  private async open({ files: { wasm, ...files }, model, ...opening }: Opening): Promise<void> {
    const equipment = { files, model, module: await compile(wasm) };
    const hearOfChild = () => {
      this.call(({ calls }) => calls.ts_site_hear_of_child());
      this.runAfter(0);
    };
    const engine = await startEngine(equipment, (heap) => ({
      ...parentImports(heap, equipment, hearOfChild),
      ...this.pageImports(heap, opening.silentBell),
    }));
    const { calls, heap } = engine;
    const failure = heap.lend(opening.preset, (name) => calls.ts_site_open(name, opening.autoplay));
    if (failure) throw new Error(heap.text(failure));
    this.engine = engine;
    for (const text of this.early.splice(0)) this.receive(text, this.bells);
    this.run();
  }

  private pageImports(heap: Heap, silentBell: string): Imports {
    const decoder = new TextDecoder();
    let message = "";
    return {
      ts_js_page_send(piece = 0, size = 0, isLast = 0) {
        message += decoder.decode(heap.bytes(piece, size), { stream: !isLast });
        if (!isLast) return;
        tell(forBrowser(message));
        message = "";
      },
      // Where a policy forbids the question, all addresses seem revoked.
      ts_js_page_waits: (withStop) =>
        isRevoked(this.bells[withStop ? "stop" : "command"]) && !isRevoked(silentBell),
    };
  }

  /** After a trap the engine's memory cannot be trusted. */
  private call(work: (engine: Engine) => void): void {
    try {
      if (this.engine) work(this.engine);
    } catch (error) {
      this.engine = undefined;
      tell({ code: BROKE_DOWN, reason: `The engine has failed: ${messageOf(error)}.` });
    }
  }

  private run(): void {
    this.call(({ calls }) => {
      const seconds = calls.ts_site_run();
      if (seconds < 0) throw new Error("the tab has run out of memory");
      this.runAfter(seconds);
    });
  }

  private runAfter(seconds: number): void {
    clearTimeout(this.timer);
    if (seconds === 0 && !this.isNudged) {
      this.isNudged = true;
      this.nudge.port2.postMessage(0);
    } else if (seconds > 0 && Number.isFinite(seconds)) {
      this.timer = setTimeout(() => this.run(), Math.ceil(1000 * seconds));
    }
  }
}
