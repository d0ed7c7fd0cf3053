// The synchronous pull loop.

import { Cache } from "./cache.ts";
import type { Settings } from "./options.ts";
import { closeQuietly, isDone, open } from "./source.ts";
import type { Source } from "./types.ts";

export class SyncCache<T, V> extends Cache<T, V, Iterator<unknown>> {
  /** Whether the source is running, so that any read now is its own. */
  #running = false;

  constructor(source: Source<unknown>, settings: Settings, inBlocks = false) {
    super(source, open, settings, inBlocks);
  }

  /** Pulls until `index` is cached or cannot be. `found` tells which. */
  fill(index: number): void {
    if (this.#running) return;
    this.#running = true;
    const { chunks, iterator } = this;
    try {
      while (chunks.length <= index) {
        if (this.flowing) {
          const result = iterator!.next();
          if (isDone(result)) this.end();
          else this.accept(result.value);
        } else if (!this.drain()) break;
      }
    } catch (error) {
      this.fail(error);
    }
    this.#running = false;
    if (!this.flowing) closeQuietly(this.takeUnfinished());
  }

  close(): void {
    this.shut("closed");
    // A running generator cannot be closed, so `fill` does it afterwards.
    if (!this.#running) this.takeUnfinished()?.return?.();
  }

  /**
   * Stops pulling and gives up the iterator, if what it has left is exactly
   * what follows the cache.
   */
  detach(): Iterator<unknown> | undefined {
    if (this.#running) {
      throw new Error("Cannot consume a Memo from inside its own source");
    }
    // An iterator cannot take back a value pulled past the limit.
    this.drain(Infinity);
    if (!this.flowing) closeQuietly(this.takeUnfinished());
    this.shut("closed by consume()");
    return this.takeUnfinished();
  }
}
