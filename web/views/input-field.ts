/** The control of a parameter that stands for a file of starting values. */

import { MAX_MESSAGE_BYTES, type Parameter, type SentFile, type Value } from "../protocol.ts";
import { button, chooseFile, context2d, element, setText, titleOf } from "../ui/dom.ts";
import { icon } from "../ui/icons.ts";
import { showError } from "./toast.ts";

const AGENTS_FROM = "agents_from";

/** Leaves room for the escapes of JSON. */
const LARGEST_TABLE = MAX_MESSAGE_BYTES * 0.75;
const LONGEST_PICTURE_SIDE = 1024;

export const isInput = ({ group }: Parameter) => group === "Starting from files";

export const isTable = (file: File) => /\.[ct]sv$/i.test(file.name);

function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xfe || first === 0) return "utf-16be";
  return first === 0xff || second === 0 ? "utf-16le" : "utf-8";
}

async function readText(file: File): Promise<string> {
  if (file.size > LARGEST_TABLE)
    throw new Error("is too large: the page can send 12 MiB. Open it from the command line.");
  const bytes = new Uint8Array(await file.arrayBuffer());
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  if (text.includes("\0")) throw new Error("is not text. Save it as CSV.");
  return text;
}

/** Whatever the browser can draw, as the grey levels of a plain PGM file. */
async function readPicture(file: File): Promise<string> {
  const picture = element("img", { src: URL.createObjectURL(file) });
  try {
    await picture.decode();
  } catch {
    throw new Error("is no picture that this browser can draw.");
  } finally {
    URL.revokeObjectURL(picture.src);
  }
  const { naturalWidth, naturalHeight } = picture;
  const scale = Math.min(1, LONGEST_PICTURE_SIDE / Math.max(naturalWidth, naturalHeight));
  const [width, height] = [Math.ceil(naturalWidth * scale), Math.ceil(naturalHeight * scale)];
  const context = context2d(element("canvas", { width, height }));
  context.fillStyle = "white";
  context.fillRect(0, 0, width, height);
  context.drawImage(picture, 0, 0, width, height);
  const { data } = context.getImageData(0, 0, width, height);
  const share = (pixel: number, channel: number) => data[4 * pixel + channel] ?? 0;
  const greys = Array.from({ length: width * height }, (_, i) =>
    Math.round(0.299 * share(i, 0) + 0.587 * share(i, 1) + 0.114 * share(i, 2)),
  );
  return `P2\n${width} ${height}\n255\n${greys.join(" ")}\n`;
}

/** The file as the parameter of that name takes it, or else a sentence on what is wrong. */
async function readInput(parameter: string, file: File): Promise<SentFile | string> {
  try {
    const text = await (parameter === AGENTS_FROM ? readText(file) : readPicture(file));
    return { name: file.name, text };
  } catch (error) {
    return `${file.name} ${(error as Error).message}`;
  }
}

/** Starts again with the agents of a dropped file. */
export async function startFromTable(
  file: File,
  restart: (set: Record<string, SentFile>) => Promise<unknown>,
): Promise<void> {
  const sent = await readInput(AGENTS_FROM, file);
  if (typeof sent === "string") showError(sent);
  else await restart({ [AGENTS_FROM]: sent });
}

interface Listener {
  change(label: string, file?: SentFile): void;
  refuse(problem: string): void;
}

export function inputControl({ name }: Parameter, { change, refuse }: Listener) {
  const take = async (file: File) => {
    const sent = await readInput(name, file);
    if (typeof sent === "string") refuse(sent);
    else change(sent.name, sent);
  };
  const label = element("span");
  const input = button({ class: "map-choice" }, () => chooseFile(take), label);
  const title = `Clear: ${titleOf(name)}`;
  const clear = button(
    { class: "square", "aria-label": title, title },
    () => change(""),
    icon("close"),
  );
  return {
    input,
    beside: clear,
    show(value: Value) {
      setText(label, `${value}`.split("/").at(-1) || "Choose a file…");
      clear.hidden = value === "";
    },
  };
}
