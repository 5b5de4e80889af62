// In the browser: a script's client on the site's engine.
import { EngineSocket, engineFilesAt } from "../../web/wasm/socket.ts";

export class Client {
  /** The latest message of each type, but for replies. */
  latest = {};
  #waiting = new Map();
  #nextId = 1;

  /** `without` names readers that the engine is not given. */
  constructor({ without = [], model, ...options } = {}) {
    const files = engineFilesAt("engine/");
    for (const name of without) delete files[name];
    this.socket = new EngineSocket({ files, model: model && Uint8Array.from(model), ...options });
    this.socket.onmessage = ({ data }) => {
      const message = JSON.parse(data);
      if (this.#waiting.has(message.id)) this.#waiting.get(message.id)(message);
      else this.latest[message.type] = message;
    };
    this.socket.onclose = (ending) => {
      this.latest.closed = ending;
      for (const resolve of this.#waiting.values()) resolve({ type: "closed", ...ending });
    };
  }

  send(command) {
    if (this.latest.closed) return { type: "closed", ...this.latest.closed };
    const id = this.#nextId++;
    this.socket.send(JSON.stringify({ ...command, id }));
    return new Promise((resolve) => this.#waiting.set(id, resolve));
  }
}

globalThis.Client = Client;
