/** What the page, the engine's worker and that worker's children post to each other. */

/** An absolute address, or the file itself. A page on disk cannot share a blob: address with its
 * workers, so each makes its own. */
export type Source = string | Blob;

export const addressFor = (source: Source): string =>
  typeof source === "string" ? source : URL.createObjectURL(source);

/** Without a reader, the files that need it are refused. */
export interface EngineFiles {
  worker: Source;
  wasm: Source;
  pictures?: Source;
  shapes?: Source;
  dxf?: Source;
}

export type ReaderName = "pictures" | "shapes" | "dxf";

/** All that a worker needs to have an engine. */
export interface Equipment {
  files: Omit<EngineFiles, "wasm">;
  module: WebAssembly.Module;
  model: Uint8Array | undefined;
}

/** Two blob: addresses. The page revokes one when it posts a command that should cut work short. */
export interface Bells {
  command: string;
  stop: string;
}

export interface Opening {
  files: EngineFiles;
  model: Uint8Array | undefined;
  preset: string;
  autoplay: boolean;
  /** A blob: address that is never revoked. */
  silentBell: string;
}

export type ToWorker =
  | { open: Opening; bells: Bells }
  | { text: string; bells: Bells }
  | { role: string; equipment: Equipment }
  | { bytes: Uint8Array };

export interface Ending {
  code: number;
  reason: string;
}

/** A message of the protocol, or the engine's last word. */
export type ToPage = string | Ending;

/** The engine has crashed or would not stop. A new one may do better. */
export const BROKE_DOWN = 1011;
/** It cannot run here. */
export const CANNOT_START = 4001;

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);
