/** The workers that do an experiment's runs or a report, as server/platform/browser/child.c sees them. */

import { startEngine } from "./engine.ts";
import type { Heap, Imports } from "./heap.ts";
import { addressFor, type Equipment, type ToWorker } from "./messages.ts";

/** As ts_child_end gives them: minus SIGTRAP, and minus SIGKILL. */
const TRAPPED = -5;
const KILLED = -9;

/** Bytes, or how the child has ended. */
type ToParent = Uint8Array | number;

/** Bytes that have arrived and are not yet read. */
class Pipe {
  private pieces: Uint8Array[] = [];
  size = 0;

  push(bytes: Uint8Array): void {
    this.pieces.push(bytes);
    this.size += bytes.length;
  }

  /** Fills the target, unless there are too few. */
  take(target: Uint8Array): boolean {
    if (target.length > this.size) return false;
    for (let done = 0; done < target.length; ) {
      const piece = this.pieces.shift() ?? new Uint8Array();
      const used = piece.subarray(0, target.length - done);
      target.set(used, done);
      done += used.length;
      if (used.length < piece.length) this.pieces.unshift(piece.subarray(used.length));
    }
    this.size -= target.length;
    return true;
  }
}

class Child {
  readonly incoming = new Pipe();
  ending: number | undefined;
  private readonly outgoing = new Pipe();
  private readonly worker: Worker;

  constructor(role: string, equipment: Equipment, onNews: () => void) {
    const hear = (news: ToParent) => {
      if (typeof news === "number") this.ending ??= news;
      else this.incoming.push(news);
      onNews();
    };
    this.worker = new Worker(addressFor(equipment.files.worker));
    this.worker.onmessage = ({ data }) => hear(data);
    this.worker.onerror = (event) => {
      event.preventDefault(); // or it would count as this worker's own
      hear(KILLED);
    };
    this.post({ role, equipment });
  }

  /** All that one call of the engine sends goes together. */
  send(bytes: Uint8Array): void {
    this.outgoing.push(bytes.slice());
    queueMicrotask(() => {
      const all = new Uint8Array(this.outgoing.size);
      if (all.length > 0 && this.outgoing.take(all)) this.post({ bytes: all });
    });
  }

  end(): number {
    this.worker.terminate();
    return this.ending ?? KILLED;
  }

  private post(message: ToWorker): void {
    this.worker.postMessage(message);
  }
}

export function parentImports(heap: Heap, equipment: Equipment, onNews: () => void): Imports {
  const children = new Map<number, Child>();
  let count = 0;
  return {
    ts_js_worker_start(role = 0) {
      try {
        children.set(++count, new Child(heap.text(role), equipment, onNews));
        return count;
      } catch {
        return 0;
      }
    },
    ts_js_worker_end(number = 0) {
      const ending = children.get(number)?.end();
      children.delete(number);
      return ending;
    },
    ts_js_worker_has_news(number = 0) {
      const child = children.get(number);
      return child && (child.incoming.size > 0 || child.ending !== undefined);
    },
    ts_js_worker_send: (number = 0, data = 0, size = 0) =>
      children.get(number)?.send(heap.bytes(data, size)),
    ts_js_worker_receive: (number = 0, data = 0, size = 0) =>
      children.get(number)?.incoming.take(heap.bytes(data, size)),
  };
}

/** Makes this worker a child. Returns what to call with its parent's bytes. */
export function serveParent(role: string, equipment: Equipment): (bytes: Uint8Array) => void {
  const tell = (news: ToParent) => postMessage(news);
  const incoming = new Pipe();
  const engine = startEngine(equipment, (heap) => ({
    ts_js_worker_send: (_, data = 0, size = 0) => tell(heap.bytes(data, size).slice()),
    ts_js_worker_receive: (_, data = 0, size = 0) => incoming.take(heap.bytes(data, size)),
  }));
  return async (bytes) => {
    try {
      const { calls, heap } = await engine;
      incoming.push(bytes);
      if (!heap.lend(role, calls.ts_site_obey)) tell(KILLED);
    } catch (error) {
      tell(error instanceof WebAssembly.RuntimeError ? TRAPPED : KILLED);
    }
  };
}
