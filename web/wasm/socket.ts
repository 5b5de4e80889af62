/** The engine in a worker, with as much of a WebSocket's shape as the page uses. */

import {
  addressFor,
  type Bells,
  BROKE_DOWN,
  CANNOT_START,
  type Ending,
  type EngineFiles,
  messageOf,
  type ToPage,
  type ToWorker,
} from "./messages.ts";

export type { EngineFiles };
export { BROKE_DOWN, CANNOT_START };

export interface EngineOptions {
  files: EngineFiles;
  /** The first world. By default it is the outbreak, or the model's own. */
  preset?: string;
  autoplay?: boolean;
  model?: Uint8Array;
}

/** The commands that wait for the world, and so cut a slow tick short. */
const STEERING = /^(setup|reset|start|pause|stop|step|seek|speed|adjust|drop|save)$/;
/** Longer commands hold files, and are set-ups or need no world. */
const LONGEST_PARSED = 1 << 16;
/** How long an engine that was told to stop may be silent. Even in slow work it speaks each second. */
const PATIENCE_MS = 20_000;
/** A frame is none, since it may have been on its way already. */
const SIGN_OF_LIFE = /^\{"type": ?"(ok|error|busy)"/;
/** `stop` needs more than that: on disk no bell is heard, and the tick would go on. */
const REPLY = /^\{"type": ?"(ok|error)"/;

export function engineFilesAt(folder: string): EngineFiles {
  const at = (name: string) => new URL(folder + name, location.href).href;
  return {
    worker: at("worker.js"),
    wasm: at("engine.wasm"),
    pictures: at("pictures.js"),
    shapes: at("shapes.js"),
    dxf: at("dxf.js"),
  };
}

const newBell = () => URL.createObjectURL(new Blob());

function typeOf(text: string): string {
  if (text.length > LONGEST_PARSED) return text.includes('"type":"setup"') ? "setup" : "";
  try {
    return String(JSON.parse(text).type);
  } catch {
    return ""; // the engine says what is wrong with it
  }
}

export class EngineSocket {
  readyState: number = WebSocket.OPEN;
  onmessage: ((event: { data: string }) => void) | null = null;
  onclose: ((event: Ending) => void) | null = null;

  private worker: Worker | undefined;
  private readonly silentBell = newBell();
  private readonly bells: Bells = { command: newBell(), stop: newBell() };
  private hasSpoken = false;
  private watchdog: number | undefined;
  private isStopping = false;

  constructor({ files, preset = "", autoplay = false, model }: EngineOptions) {
    const cannotLoad = (why: string) =>
      this.end(CANNOT_START, `The engine cannot be loaded${why}.`);
    try {
      this.worker = new Worker(addressFor(files.worker));
    } catch (error) {
      queueMicrotask(() => cannotLoad(`: ${messageOf(error)}`));
      return;
    }
    this.worker.onmessage = ({ data }: MessageEvent<ToPage>) => this.receive(data);
    this.worker.onerror = ({ message }) => {
      if (this.hasSpoken) this.end(BROKE_DOWN, `The engine has failed: ${message}.`);
      else cannotLoad(message ? `: ${message}` : "; check the connection, and reload the page");
    };
    const open = { files, model, preset, autoplay, silentBell: this.silentBell };
    this.post({ open, bells: this.bells });
  }

  send(text: string): void {
    if (!this.worker) return;
    const type = typeOf(text);
    const rung: (keyof Bells)[] = STEERING.test(type) ? ["command"] : [];
    if (type === "stop") rung.push("stop");
    this.isStopping ||= type === "stop";
    if (type === "stop" || type === "pause") {
      this.watchdog ??= setTimeout(() => this.giveUp(), PATIENCE_MS);
    }
    const old = { ...this.bells };
    for (const name of rung) this.bells[name] = newBell();
    this.post({ text, bells: this.bells });
    for (const name of rung) URL.revokeObjectURL(old[name]);
  }

  close(): void {
    queueMicrotask(() => this.end(1000, ""));
  }

  private post(message: ToWorker): void {
    this.worker?.postMessage(message);
  }

  private receive(message: ToPage): void {
    if (!this.worker) return;
    this.hasSpoken = true;
    if (typeof message !== "string") {
      this.end(message.code, message.reason);
      return;
    }
    if ((this.isStopping ? REPLY : SIGN_OF_LIFE).test(message)) {
      this.isStopping = false;
      clearTimeout(this.watchdog);
      this.watchdog = undefined;
    }
    this.onmessage?.({ data: message });
  }

  private giveUp(): void {
    this.end(BROKE_DOWN, "The model would not stop, so its world had to be given up.");
  }

  private end(code: number, reason: string): void {
    if (this.readyState === WebSocket.CLOSED) return;
    this.readyState = WebSocket.CLOSED;
    clearTimeout(this.watchdog);
    this.worker?.terminate();
    this.worker = undefined;
    for (const bell of [this.silentBell, ...Object.values(this.bells)]) URL.revokeObjectURL(bell);
    this.onclose?.({ code, reason });
  }
}
