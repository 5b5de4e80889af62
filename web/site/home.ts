/** Where this page lives: on a server, on a static site, or in an exported file. */

/** What follows the player in an exported file. server/io/exhibit.c writes it. */
export interface Exhibit {
  /** The text of a scenario file. */
  scenario: string;
  preset: string | null;
  /** Null stands for the model's main settings. */
  sliders: string[] | null;
  /** A model that is not built in, as WebAssembly in base64. */
  model?: string;
}

/** tools/site marks the pages that it writes. */
export const home = (document.documentElement.dataset.home ?? "server") as
  | "server"
  | "site"
  | "file";

function readExhibit(): Exhibit | undefined {
  try {
    return JSON.parse(document.getElementById("exhibit")?.textContent ?? "");
  } catch {
    return undefined;
  }
}

/** Undefined in a file too, if that was cut short. */
export const exhibit = home === "file" ? readExhibit() : undefined;

const asksToEmbed = home === "site" && new URLSearchParams(location.search).has("embed");

/** Whether the page shows one scenario with a few sliders, and offers no other. */
export const isShowcase = home === "file" || asksToEmbed;

/** Whether it is a guest in another page, whose scrolling and space it must respect. */
export const isEmbedded = asksToEmbed || (home === "file" && window.top !== window);

/** One of the page's own files, if this is an exported one. unpack.ts has left it on its element. */
export function packedFile(name: string): Blob | undefined {
  return document.querySelector<Element & { file?: Blob }>(`script[data-file="${name}"]`)?.file;
}

export function addressOf(name: string): string {
  const file = packedFile(name);
  return file ? URL.createObjectURL(file) : name;
}
