/** Connects the page to the engine in a worker, and tells when that cannot start or has stopped. */

import type { App } from "../app.ts";
import { decodeBase64 } from "../base64.ts";
import { Notice } from "../serving/notices.ts";
import { button } from "../ui/dom.ts";
import { type EngineFiles, EngineSocket, engineFilesAt } from "../wasm/socket.ts";
import { exhibit, home, isShowcase, packedFile } from "./home.ts";

const CUT_SHORT = "This file holds no scenario. Was it cut short on its way?";
const ON_DISK =
  "A browser runs this site only from a web host. To try it here, run " +
  "“python3 -m http.server --bind 127.0.0.1” in its folder. An exported file needs no host.";

function engineFiles(): EngineFiles | undefined {
  if (home === "site") return engineFilesAt("engine/");
  const [worker, wasm, shapes] = ["worker.js", "engine.wasm", "shapes.js"].map((name) =>
    packedFile(`engine/${name}`),
  );
  return worker && wasm && { worker, wasm, shapes };
}

function obstacle(): string | undefined {
  if (home === "file") return exhibit ? undefined : CUT_SHORT;
  return location.protocol === "file:" ? ON_DISK : undefined;
}

export function startEngine({ connection, store }: App): void {
  const model = exhibit?.model === undefined ? undefined : decodeBase64(exhibit.model);
  const files = engineFiles();
  // An exported model's default world might not fit, and is replaced at once anyway.
  const preset = exhibit && "boids-small";
  const start = () => {
    if (!files) return;
    notice.show();
    connection.openEngine(new EngineSocket({ files, preset, autoplay: true, model }), stop);
  };
  const stop = (reason: string) =>
    notice.show(`${reason.charAt(0).toUpperCase()}${reason.slice(1).replace(/[^.?]$/, "$&.")}`);
  // The full page has runs to compare, which a reload would lose.
  const again = () => (isShowcase || !store.hello ? location.reload() : start());
  const retry = button(
    { class: "primary", hidden: obstacle() !== undefined },
    again,
    "Start again",
  );
  const notice = new Notice("engine-stopped", retry);

  const reason = obstacle();
  if (reason === undefined) {
    start();
    return;
  }
  store.onStatus("stopped");
  stop(reason);
}
