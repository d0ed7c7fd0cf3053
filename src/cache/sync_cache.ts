import type { Settings } from "../options.ts";
import { ArrayPuller } from "../source/array.ts";
import * as puller from "../source/puller.ts";
import type { SyncPuller } from "../source/sync.ts";
import { pieceEnd } from "../storage/copy.ts";
import { Cache } from "./cache.ts";

const { closeQuietly, END } = puller;

/** V8 compiles a short loop that is called often better than one long loop. */
const BATCH = 1024;

/** The synchronous pull loop. */
export class SyncCache<T> extends Cache<T> {
  readonly #source: puller.Puller<unknown>;
  /** Whether the source is running, so that any read now is its own. */
  #running = false;

  constructor(
    open: () => puller.Puller<unknown>,
    settings: Settings,
    inBlocks = false,
  ) {
    super(settings, inBlocks);
    // Only now, so that a bad prefix leaves the source alone.
    const source = this.#source = open();
    if (source instanceof ArrayPuller) this.array = source;
  }

  /**
   * Pulls until `index` is cached or cannot be. `found` tells which. With a
   * `target` it pulls one run, up to a value that is not a number below that.
   */
  fill(index: number, target?: number): void {
    if (this.#running === true) return;
    this.#running = true;
    try {
      if (target !== undefined) this.#pull(index, target);
      else {
        while (this.#pullChecked(index)) {
          this.store.reserve(index + 1);
          this.#pull(index);
        }
      }
    } catch (error) {
      // No call, for the error may be that the stack is full.
      this.stop = "failed";
      this.error = error;
      this.overflow = undefined;
    }
    this.#running = false;
    if (this.stop !== undefined) closeQuietly(this.#source);
  }

  /** A short cut for the commonest fill. It leaves hard cases to `fill`. */
  fillOne(): void {
    const { store } = this;
    if (
      this.#running === true || store.length >= this.checkAt || !this.flowing
    ) return;
    this.#running = true;
    try {
      const value = this.#source.pull();
      if (value === END) this.stop = "ended";
      else store.push(value);
    } catch (error) {
      this.stop = "failed";
      this.error = error;
    }
    this.#running = false;
    if (this.stop !== undefined) closeQuietly(this.#source);
  }

  /** Pulls a run of values that need no look at holds or limit. */
  #pull(index: number, target?: number): void {
    const { store } = this;
    const source = this.#source;
    const end = Math.min(index + 1, this.checkAt, store.length + BATCH);
    while (store.length < end && this.flowing) {
      const value = source.pull();
      if (value === END) this.stop = "ended";
      else store.push(value);
      if (target === undefined) continue;
      if (!(typeof value === "number" && value < target)) return;
    }
  }

  /** Takes in one value or one block of any kind, if `index` needs it. */
  #pullChecked(index: number): boolean {
    if (index < this.store.length) return false;
    if (!this.flowing) return this.drain();
    const count = Math.min(index + 1, this.checkAt) - this.store.length;
    const block = count > 0 && this.array?.pullMany(count);
    if (block) this.acceptBlock(block);
    else {
      const item = this.#source.pull();
      if (item === END) this.stop = "ended";
      else this.accept(item);
    }
    return true;
  }

  /** How far to pull for the piece of a range that begins at `start`. */
  pieceGoal(start: number, end: number): number {
    return this.inBlocks || start < this.store.length
      ? start
      : pieceEnd(start, end) - 1;
  }

  close(): void {
    this.stop ??= "closed";
    // A running generator cannot be closed, so `fill` does it afterwards.
    if (!this.#running) this.#source.close();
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
    if (this.overflow) {
      const { limit } = this;
      this.limit = Infinity;
      this.fill(this.store.length);
      this.limit = limit;
    }
    if (this.stop) return;
    this.stop = "closed by consume()";
    return (this.#source as SyncPuller<unknown>).detach();
  }
}
