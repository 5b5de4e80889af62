/** The key by which a tab finds its own world again in a classroom, even after a reload. */

const STORAGE_KEY = "tileswarm-visitor";

export function visitorKey(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  const drawn = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  try {
    const key = sessionStorage.getItem(STORAGE_KEY) ?? drawn;
    sessionStorage.setItem(STORAGE_KEY, key);
    return key;
  } catch {
    return drawn; // The browser forbids storage; the world then lasts until a reload.
  }
}
