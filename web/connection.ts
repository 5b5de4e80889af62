/** The way to the engine: a WebSocket, which reconnects by itself, or a worker. Pairs commands with replies. */

import { type Command, MAX_MESSAGE_BYTES, type News, type Reply } from "./protocol.ts";
import { Transfers } from "./serving/transfer.ts";
import { visitorKey } from "./serving/visitor.ts";
import type { EngineSocket } from "./wasm/socket.ts";

export type Status =
  | "connecting"
  | "connected"
  | "lost"
  | "no-token"
  | "wrong-token"
  | "forbidden"
  | "full"
  | "stopped";

export interface Listener {
  onNews(news: News): void;
  onStatus(status: Status): void;
}

const FIRST_RETRY_MS = 250;
const SLOWEST_RETRY_MS = 4000;
/** The status with which a classroom closes the connections of a world. */
const DISMISSED = 4000;

const refusal = (message: string): Reply => ({ type: "error", message });

export class Connection {
  readonly transfers = new Transfers((command) => this.request(command));
  /** Asks the user whether to set up a world that the server expects to be very slow. */
  confirmSlowWorld: ((why: string) => Promise<boolean>) | undefined;
  /** The world has closed, and the connection waits for `watch`. */
  onDismissed: (() => void) | undefined;

  private readonly visitor = visitorKey();
  private world = 0;
  private hasServer = false;
  private isClosed = false;
  private socket: WebSocket | EngineSocket | undefined;
  private token = "";
  private nextId = 1;
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private retryMs = FIRST_RETRY_MS;
  private retryTimer: number | undefined;

  constructor(private readonly listener: Listener) {}

  open(token: string): void {
    this.hasServer = true;
    this.token = token;
    this.retryMs = FIRST_RETRY_MS;
    void this.connect();
  }

  /** In place of `open`, where there is no server. `onStop` is told why the engine has gone. */
  openEngine(engine: EngineSocket, onStop: (reason: string) => void): void {
    this.socket = engine;
    engine.onmessage = ({ data }) => this.receive(JSON.parse(data));
    engine.onclose = ({ reason }) => {
      this.hangUp("The engine has stopped.");
      this.listener.onStatus("stopped");
      if (!this.isClosed) onStop(reason);
    };
  }

  /** Connects anew. In a classroom a watcher gets the world of that number. */
  watch(world: number): void {
    this.world = world;
    this.retryMs = 0;
    if (this.socket) this.socket.close();
    else void this.connect();
  }

  /** Another connection with this token, to the classroom's world of that number. */
  sibling(listener: Listener, world: number): Connection {
    const other = new Connection(listener);
    other.world = world;
    other.open(this.token);
    return other;
  }

  /** For good. */
  close(): void {
    this.isClosed = true;
    this.socket?.close();
  }

  /** Resolves with the reply, which is an error too if the server cannot be reached. */
  async send(command: Command): Promise<Reply> {
    if (command.type !== "setup" || !this.confirmSlowWorld) return this.transfers.send(command);
    const reply = await this.transfers.send(Object.assign({ cautious: true }, command));
    if (reply.type === "ok" || reply.key !== "cautious") return reply;
    if (await this.confirmSlowWorld(reply.message)) return this.transfers.send(command);
    return refusal("That world was not set up, and the present one is as it was.");
  }

  private request(command: Command): Promise<Reply> {
    const socket = this.socket;
    if (socket?.readyState !== WebSocket.OPEN) {
      return Promise.resolve(
        refusal(this.hasServer ? "The server is not connected." : "The engine is not running."),
      );
    }
    const id = this.nextId++;
    let holdsBlob = false;
    const text = JSON.stringify({ ...command, id }, (_, value) => {
      holdsBlob ||= value instanceof Blob;
      return value;
    });
    if (holdsBlob || text.length > MAX_MESSAGE_BYTES) {
      return Promise.resolve(refusal("That is too large to send: a message may be 16 MiB."));
    }
    socket.send(text);
    return new Promise((resolve) => this.waiting.set(id, resolve));
  }

  acknowledge(frame: number): void {
    if (this.socket?.readyState === WebSocket.OPEN) {
      this.socket.send(JSON.stringify({ type: "ack", frame }));
    }
  }

  private address(): URL {
    const address = new URL("ws", location.href);
    if (this.token) address.searchParams.set("token", this.token);
    address.searchParams.set("visitor", this.visitor);
    if (this.world) address.searchParams.set("world", `${this.world}`);
    return address;
  }

  /** A failed handshake tells a script nothing, so a plain request goes first. */
  private async obstacle(): Promise<Status | undefined> {
    const response = await fetch(this.address(), { cache: "no-store" }).catch(() => undefined);
    if (!response) return "lost";
    if (response.status === 401) return this.token ? "wrong-token" : "no-token";
    if (response.status === 403) return "forbidden";
    return response.status === 503 ? "full" : undefined;
  }

  private async connect(): Promise<void> {
    clearTimeout(this.retryTimer);
    const obstacle = await this.obstacle();
    if (this.socket || this.isClosed) return;
    if (obstacle) return this.fail(obstacle);

    const address = this.address();
    address.protocol = address.protocol.replace("http", "ws");
    this.socket = new WebSocket(address);
    this.socket.onmessage = (event) => this.receive(JSON.parse(event.data));
    this.socket.onclose = ({ code }) => {
      this.hangUp("The connection was lost.");
      if (code !== DISMISSED || !this.onDismissed) return this.fail("lost");
      this.listener.onStatus("lost");
      this.onDismissed();
    };
  }

  private hangUp(message: string): void {
    this.socket = undefined;
    for (const resolve of this.waiting.values()) resolve(refusal(message));
    this.waiting.clear();
  }

  private fail(status: Status): void {
    this.listener.onStatus(status);
    if (this.isClosed || (status !== "lost" && status !== "full")) return;
    this.retryTimer = setTimeout(() => this.connect(), this.retryMs);
    this.retryMs = Math.min(Math.max(2 * this.retryMs, FIRST_RETRY_MS), SLOWEST_RETRY_MS);
  }

  private receive(message: News | Reply): void {
    if (message.type === "ok" || message.type === "error") {
      // Replies come in order, so one to a message that could not be read is for the oldest.
      const id = message.id ?? this.waiting.keys().next().value ?? 0;
      this.waiting.get(id)?.(message);
      this.waiting.delete(id);
      return;
    }
    this.listener.onNews(message);
    if (message.type === "hello") {
      this.retryMs = FIRST_RETRY_MS;
      this.listener.onStatus("connected");
    }
  }
}
