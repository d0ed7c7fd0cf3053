// The synchronous pull loop.

import { Cache } from "./cache.ts";
import type { Settings } from "../options.ts";
import * as protocol from "../source/sync.ts";
import type { Source } from "../types.ts";

const { closeQuietly, isDone, open } = protocol;

/**
 * The `next` that all generators share. Each generator function makes objects
 * of its own shape, so looking it up each time is megamorphic in a real program.
 */
const RESUME: Iterator<unknown>["next"] = (function* () {})().next;

/** V8 compiles a short loop that is called often better than one long loop. */
const BATCH = 1024;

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
    const { chunks } = this;
    try {
      while (chunks.length <= index && (this.flowing || this.drain())) {
        this.#pull(Math.min(index, chunks.length + BATCH));
      }
    } catch (error) {
      this.fail(error);
    }
    this.#running = false;
    if (!this.flowing) closeQuietly(this.takeUnfinished());
  }

  #pull(last: number): void {
    const { chunks, iterator } = this;
    const isGenerator = iterator?.next === RESUME;
    while (chunks.length <= last && this.flowing === true) {
      const result = isGenerator ? RESUME.call(iterator) : iterator!.next();
      if (isDone(result)) this.end();
      else this.accept(result.value);
    }
  }

  /** How far to pull for the piece of a range that begins at `start`. */
  pieceGoal(start: number, end: number): number {
    return this.inBlocks || start < this.chunks.length
      ? start
      : this.chunks.pieceEnd(start, end) - 1;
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
    closeQuietly(this.takeUnfinished());
    this.shut("closed by consume()");
    return this.takeUnfinished();
  }
}
