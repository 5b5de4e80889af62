/** The script of all the engine's workers. The first message says which kind this one is. */

import { serveParent } from "./children.ts";
import type { ToWorker } from "./messages.ts";
import { Session } from "./session.ts";

let session: Session | undefined;
let obey: ((bytes: Uint8Array) => void) | undefined;

self.onmessage = ({ data }: MessageEvent<ToWorker>) => {
  if ("open" in data) session = new Session(data.open, data.bells);
  else if ("text" in data) session?.receive(data.text, data.bells);
  else if ("role" in data) obey = serveParent(data.role, data.equipment);
  else obey?.(data.bytes);
};
