/** The only plain script of an exported file. It unpacks the page's files, and starts main.js. */

import { decodeBase64 } from "../base64.ts";
import { packedFile } from "./home.ts";

const TYPES: Record<string, string> = {
  js: "text/javascript",
  wasm: "application/wasm",
  txt: "text/plain; charset=utf-8",
};

async function unpack(holder: HTMLElement): Promise<void> {
  const packed = new Blob([decodeBase64(holder.textContent)]).stream();
  const type = TYPES[holder.dataset.file?.split(".").at(-1) ?? ""];
  const bytes = await new Response(packed.pipeThrough(new DecompressionStream("gzip"))).blob();
  Object.assign(holder, { file: new Blob([bytes], { type }), textContent: "" });
}

async function start(): Promise<void> {
  await Promise.all([...document.querySelectorAll<HTMLElement>("script[data-file]")].map(unpack));
  const main = packedFile("main.js");
  if (!main) throw new Error("no script");
  const script = document.createElement("script");
  script.src = URL.createObjectURL(main);
  document.head.append(script);
}

start().catch(() => {
  document.body.textContent = "This file is damaged, or this browser is too old to run it.";
});
