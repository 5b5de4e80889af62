/** A scenario in the part of an address after "#", which a browser sends to no server. */

import { decodeBase64 } from "../base64.ts";
import { MAX_MESSAGE_BYTES, type Setup } from "../protocol.ts";

/** Up to this length the scenario stays readable. Past it, it is compressed. */
const LONGEST_PLAIN = 1500;

async function collect(stream: ReadableStream<Uint8Array<ArrayBuffer>>): Promise<Blob> {
  const reader = stream.getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > MAX_MESSAGE_BYTES) throw new Error("too large");
    chunks.push(next.value);
  }
  return new Blob(chunks);
}

/** `scenario` is a scenario file's text. */
export async function fragmentOf(scenario: string): Promise<string> {
  const text = scenario.replace(/\n\s*/g, "");
  const plain = encodeURIComponent(text);
  if (plain.length <= LONGEST_PLAIN) return `#scenario=${plain}`;
  const packed = await collect(
    new Blob([text]).stream().pipeThrough(new CompressionStream("deflate")),
  );
  let binary = "";
  for (const byte of new Uint8Array(await packed.arrayBuffer()))
    binary += String.fromCharCode(byte);
  return `#packed=${btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

export const holdsScenario = (fragment: string) => /^#(scenario|packed|preset)=/.test(fragment);

/** The scenario's text, or undefined if the link was cut short or is too large. */
export async function scenarioIn(fragment: string): Promise<string | undefined> {
  const encoded = fragment.slice(fragment.indexOf("=") + 1);
  const isPlain = fragment.startsWith("#scenario=");
  try {
    if (isPlain) return decodeURIComponent(encoded);
    const packed = new Blob([decodeBase64(encoded.replaceAll("-", "+").replaceAll("_", "/"))]);
    return await (
      await collect(packed.stream().pipeThrough(new DecompressionStream("deflate")))
    ).text();
  } catch {
    return isPlain ? encoded : undefined; // The server will say what is wrong with a plain one.
  }
}

/** What opens the link's scenario or preset, or undefined if the link is damaged. */
export async function setupIn(fragment: string): Promise<Setup | undefined> {
  const preset = new URLSearchParams(fragment).get("#preset");
  if (preset !== null) return { preset };
  const text = await scenarioIn(fragment);
  return text === undefined ? undefined : { file: { name: "the link's scenario", text } };
}
