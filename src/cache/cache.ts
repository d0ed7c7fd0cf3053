// What the cursors of one sequence share, whichever way it is pulled.

import { checkBlock } from "../checks.ts";
import { Chunks } from "../storage/chunks.ts";
import type { Settings } from "../options.ts";
import { asArray, type Closable } from "../source/sync.ts";
import type { Block } from "../types.ts";

/** A cursor or a waiting read, which keeps values from `oldest` on. */
export interface Hold {
  readonly oldest: number;
}

/** With `history`, values are released about this many at a time. */
export const RELEASE_STEP = 256;

/** Why the source will never be pulled again. */
type Stop =
  | { readonly cause: "ended" | "closed" | "closed by consume()" }
  | { readonly cause: "failed"; readonly error: unknown };

const ENDED: Stop = { cause: "ended" };

/**
 * Stores what a source gave, within `limit`, and remembers how it stopped.
 * A subclass adds the loop that pulls.
 */
export class Cache<T, V, I extends Closable = Closable> {
  /** `declare`d for speed: see Cursor. */
  declare readonly chunks: Chunks<T, V>;
  readonly history: number;
  /** Only a cache with `history` tracks its holds. */
  readonly holds: Set<Hold> | undefined;
  /** The source's iterator, until it has finished or been given up. */
  protected iterator: I | undefined;
  /** Whether the source may be pulled: not stopped, and nothing set aside. */
  protected flowing = true;
  protected readonly inBlocks: boolean;
  #stop: Stop | undefined;
  readonly #limit: number;
  readonly #array: ArrayLike<unknown> | undefined;
  readonly #prefixLength: number;
  /** Below this length, a value is stored with no look at holds or limit. */
  #checkAt = 0;
  /** Values pulled but over the limit. Only pulling shows that any exist. */
  #overflow: { block: Block<unknown>; start: number } | undefined;

  constructor(
    source: unknown,
    open: (source: never) => I,
    { type, prefix, capacity, limit, history }: Settings,
    inBlocks: boolean,
  ) {
    this.chunks = new Chunks(type, capacity);
    if (prefix.length) this.chunks.append(prefix, 0, prefix.length);
    this.history = history;
    this.holds = history < Infinity ? new Set() : undefined;
    this.#limit = limit;
    this.inBlocks = inBlocks;
    this.#array = inBlocks ? undefined : asArray(source);
    this.#prefixLength = prefix.length;
    this.#planCheck(limit);
    // Last, so that a bad prefix leaves a stream unlocked.
    this.iterator = open(source as never);
  }

  get exhausted(): boolean {
    return this.#stop === ENDED;
  }

  get size(): number | undefined {
    const { length } = this.chunks;
    if (this.exhausted) return length;
    return this.#array &&
      Math.max(length, this.#prefixLength + this.#array.length);
  }

  /** The lowest index that anything holds. It never goes down. */
  get floor(): number {
    if (!this.holds) return 0;
    let floor = Infinity;
    for (const hold of this.holds) floor = Math.min(floor, hold.oldest);
    return floor;
  }

  release(): void {
    this.chunks.release(this.floor);
  }

  /** After a fill up to `index`: whether it exists, or why that is unknown. */
  found(index: number): boolean {
    if (index < this.chunks.length) return true;
    if (this.exhausted) return false;
    throw this.#obstacle(index < Infinity ? index : this.chunks.length);
  }

  #obstacle(index: number): unknown {
    const stop = this.#stop;
    if (stop?.cause === "failed") return stop.error;
    const { length } = this.chunks;
    if (stop) {
      return new Error(
        `Cannot read index ${index}: the sequence was ${stop.cause}, ` +
          `so only indexes below ${length} are known`,
      );
    }
    // If the limit is not in the way, then the source itself is asking.
    return new RangeError(
      `Cannot read index ${index}: ` +
        (this.#overflow
          ? `limit is ${this.#limit} values held at once, ` +
            "so raise the limit option (Infinity lifts it)"
          : `the source is producing index ${length} ` +
            "and can read only the ones before it"),
    );
  }

  /** Takes a value or a block from the source. Never throws. */
  protected accept(item: unknown): void {
    try {
      if (this.chunks.length < this.#checkAt) this.chunks.push(item);
      else this.#acceptChecked(item);
    } catch (error) {
      this.#reject(error);
    }
  }

  #acceptChecked(item: unknown): void {
    const block = this.inBlocks ? item : [item];
    checkBlock(block, "a block");
    const stored = this.#store(block, 0, this.#limit);
    if (stored === block.length) return;
    // A copy, for the producer may reuse its buffer. A Node Buffer's own
    // slice() would not make one.
    const { slice } = Array.isArray(block) ? [] : Uint8Array.prototype;
    this.#overflow = { block: Reflect.apply(slice, block, [stored]), start: 0 };
    this.flowing = false;
  }

  /** Stores as much overflow as `limit` now allows; false if that is none. */
  protected drain(limit = this.#limit): boolean {
    const overflow = this.#overflow;
    if (!overflow) return false;
    const { block, start } = overflow;
    try {
      overflow.start = this.#store(block, start, limit);
    } catch (error) {
      this.#reject(error);
      return true;
    }
    if (overflow.start === block.length) {
      this.#overflow = undefined;
      this.flowing = !this.#stop;
    }
    return overflow.start > start;
  }

  /** Stores a block from `start` on, and returns where it had to stop. */
  #store(block: Block<unknown>, start: number, limit: number): number {
    const { chunks, floor } = this;
    const end = Math.min(block.length, start + floor + limit - chunks.length);
    chunks.release(floor);
    chunks.append(block, start, end);
    this.#planCheck(floor + limit);
    return end;
  }

  #planCheck(ceiling: number): void {
    if (this.inBlocks) return;
    this.#checkAt = this.holds
      ? Math.min(ceiling, this.chunks.length + RELEASE_STEP)
      : ceiling;
  }

  /** Fails on a bad value. The source is still open, and must be closed. */
  #reject(error: unknown): void {
    this.#overflow = undefined;
    this.#halt({ cause: "failed", error });
  }

  protected end(): void {
    this.iterator = undefined;
    this.#halt(ENDED);
  }

  /** Fails on the source's own error, which has finished it. */
  protected fail(error: unknown): void {
    this.iterator = undefined;
    this.#reject(error);
  }

  /** Stops pulling, unless the sequence has stopped already. */
  protected shut(cause: "closed" | "closed by consume()"): void {
    this.#halt(this.#stop ?? { cause });
  }

  #halt(stop: Stop): void {
    this.#stop = stop;
    this.flowing = false;
  }

  /** Once stopped, hands over an unfinished iterator, a single time. */
  protected takeUnfinished(): I | undefined {
    if (!this.#stop) return undefined;
    const { iterator } = this;
    this.iterator = undefined;
    return iterator;
  }
}
