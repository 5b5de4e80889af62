/** Reading and writing the engine's memory. It may grow at any call, so no view of it is kept. */

export interface Allocator {
  memory: WebAssembly.Memory;
  malloc(size: number): number;
  free(address: number): void;
}

export class Heap {
  constructor(private readonly allocator: () => Allocator) {}

  bytes(address: number, size?: number): Uint8Array {
    return new Uint8Array(this.allocator().memory.buffer, address, size);
  }

  numbers(): DataView {
    return new DataView(this.allocator().memory.buffer);
  }

  text(address: number): string {
    const rest = this.bytes(address);
    return new TextDecoder().decode(rest.subarray(0, rest.indexOf(0)));
  }

  /** Cuts it to fit, with its NUL. */
  writeText(text: string, address: number, room: number): void {
    const target = this.bytes(address, room);
    target[new TextEncoder().encodeInto(text, target.subarray(0, room - 1)).written] = 0;
  }

  /** A copy from malloc, with a NUL added; 0 if memory has run out. */
  copy(content: Uint8Array | string): number {
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
    const address = this.allocator().malloc(bytes.length + 1);
    if (address === 0) return 0;
    const target = this.bytes(address, bytes.length + 1);
    target.set(bytes);
    target[bytes.length] = 0;
    return address;
  }

  free(address: number): void {
    this.allocator().free(address);
  }

  /** The same for the length of one call. */
  lend<T>(content: Uint8Array | string, use: (address: number) => T): T {
    const address = this.copy(content);
    if (address === 0) throw new Error("the tab has run out of memory");
    const result = use(address);
    this.free(address);
    return result;
  }
}

export type Imports = Record<string, (...values: number[]) => unknown>;
