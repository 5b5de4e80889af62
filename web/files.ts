/** Files on their way between the user's disk and the server. */

import { MAX_MESSAGE_BYTES, type SentFile } from "./protocol.ts";
import { download } from "./ui/dom.ts";
import { showError } from "./views/toast.ts";

/** Base64 makes four bytes of three, and the rest of the message needs room too. A larger file
 * goes in parts. */
const LARGEST_UPLOAD = (MAX_MESSAGE_BYTES / 4) * 3 - 4096;

export function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/** The bytes as they are, since the server knows every format and encoding. */
export function readUpload(file: File): Promise<SentFile | undefined> {
  return new Promise((resolve) => {
    const refuse = (why: string) => {
      showError(`${file.name} ${why}`);
      resolve(undefined);
    };
    if (file.size > LARGEST_UPLOAD) return resolve({ name: file.name, blob: file });
    if (file.size === 0) return refuse("is empty.");
    const reader = new FileReader();
    reader.onerror = () => refuse("could not be read.");
    reader.onload = () => {
      const address = reader.result as string;
      resolve({ name: file.name, data: address.slice(address.lastIndexOf(",") + 1) });
    };
    reader.readAsDataURL(file);
  });
}

export function saveFile(file: SentFile): void {
  download(file.name, file.text ?? file.blob ?? decodeBase64(file.data ?? ""));
}
