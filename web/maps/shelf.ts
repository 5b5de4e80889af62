/** The maps that were drawn or imported in this browser. One leaves only when it is deleted. */

import { showError } from "../views/toast.ts";
import type { CellMap } from "./cell-map.ts";
import type { MapChoice } from "./map-file.ts";
import { mapPreview } from "./map-image.ts";

export interface KeptMap extends MapChoice {
  /** When it was begun, which also tells it from the others. */
  made: number;
  /** In cells, as the world has it. */
  size: [width: number, height: number];
  /** A data: address. */
  preview: string;
  /** The picture that it was read from, to lie under the whole world. */
  backdrop?: Blob;
}

const STORE = "maps";

function settled<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function openDatabase(): Promise<IDBDatabase> {
  const request = indexedDB.open("tileswarm-maps", 1);
  request.onupgradeneeded = () => request.result.createObjectStore(STORE, { keyPath: "made" });
  return settled(request);
}

export class Shelf {
  private readonly kept = new Map<number, KeptMap>();
  private readonly listeners: (() => void)[] = [];
  private readonly database = openDatabase();
  private hasWarned = false;

  constructor() {
    // A browser that stores nothing is told of when there is something to lose.
    this.load().catch(() => undefined);
  }

  /** The newest first. */
  get maps(): KeptMap[] {
    return [...this.kept.values()].sort((a, b) => b.made - a.made);
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** The one that a world with a map of that name and size uses. */
  find(name: unknown, { width, height }: CellMap): KeptMap | undefined {
    return this.maps.find(
      ({ map, size }) => map.name === name && `${size}` === `${[width, height]}`,
    );
  }

  /** Adds a map, or replaces the one that was `made` then. */
  keep(made: number, choice: MapChoice, cells: CellMap, backdrop?: Blob): void {
    const isSame = ({ map, set }: MapChoice) =>
      map.name === choice.map.name &&
      map.text === choice.map.text &&
      set.map_width === choice.set.map_width;
    const twin = this.kept.has(made) ? undefined : this.maps.find(isSame);
    const preview = mapPreview(cells).toDataURL();
    this.put({
      ...choice,
      made: twin?.made ?? made,
      size: [cells.width, cells.height],
      preview,
      backdrop,
    });
  }

  put(map: KeptMap): void {
    this.kept.set(map.made, map);
    void this.write((store) => store.put(map));
  }

  remove(made: number): void {
    this.kept.delete(made);
    void this.write((store) => store.delete(made));
  }

  private announce(): void {
    for (const listener of this.listeners) listener();
  }

  private async load(): Promise<void> {
    const store = (await this.database).transaction(STORE).objectStore(STORE);
    for (const map of await settled<KeptMap[]>(store.getAll()))
      if (!this.kept.has(map.made)) this.kept.set(map.made, map);
    this.announce();
  }

  private async write(change: (store: IDBObjectStore) => void): Promise<void> {
    this.announce();
    try {
      const transaction = (await this.database).transaction(STORE, "readwrite");
      change(transaction.objectStore(STORE));
      transaction.commit();
      await new Promise((resolve, reject) =>
        Object.assign(transaction, { oncomplete: resolve, onabort: reject }),
      );
    } catch {
      if (!this.hasWarned)
        showError("This browser would not store the map. Download it before you leave the page.");
      this.hasWarned = true;
    }
  }
}
