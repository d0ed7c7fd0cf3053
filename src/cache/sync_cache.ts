import { LAST_INDEX } from "../checks.ts";
import type { Hold } from "../history/hold.ts";
import type { Settings } from "../options.ts";
import { ArrayPuller } from "../source/array.ts";
import * as puller from "../source/puller.ts";
import { open, type SyncPuller } from "../source/sync.ts";
import { pieceEnd } from "../storage/copy.ts";
import type { Slots } from "../storage/element_type.ts";
import type { Block, Source, Target } from "../types.ts";
import { Cache } from "./cache.ts";
import { beforeStart } from "./errors.ts";
import { isStackOverflow } from "./overflow.ts";
import {
  checkReadable,
  type Read,
  readGather,
  readPiece,
  readSlice,
} from "./reads.ts";
import { checkTarget, search } from "./search.ts";

// V8 folds a constant of this module, but loads an import at each use.
const END: typeof puller.END = puller.END;

/** V8 compiles a short loop that is called often better than one long loop. */
const LONGEST_RUN = 1024;

export type Rule = (n: number, self: never) => unknown;

/** The synchronous pull loop, and the reads that need it. */
export class SyncCache<T> extends Cache<T> {
  /** The values come from one of these two. */
  readonly #source: SyncPuller<unknown> | undefined;
  readonly #rule: Rule | undefined;
  readonly #self: unknown;
  /** Whether the source is running, so that any read now is its own. */
  protected running = false;

  /** With `self`, the source is a rule, and gets that as its second argument. */
  constructor(
    source: Source<unknown> | Rule,
    settings: Settings,
    inBlocks: boolean,
    self?: object,
  ) {
    super(settings, inBlocks);
    this.#self = self;
    if (self) this.#rule = source as Rule;
    // Only now, so that a bad prefix leaves the source alone.
    else this.#source = open(source as Source<unknown>);
  }

  protected array(): ArrayPuller<unknown> | undefined {
    return this.#source instanceof ArrayPuller ? this.#source : undefined;
  }

  /** Whether there is a value at `index`, pulling as far as that. */
  has(index: number, hold?: Hold): boolean {
    if (this.fill(index, hold) >= 0) return true;
    this.endOrThrow(index, hold);
    return false;
  }

  /** After a `fill` that failed: throws the reason, unless that is the end. */
  endOrThrow(index: number, hold?: Hold): undefined {
    if (this.running) this.#checkOwnRead(index);
    checkReadable(index, hold);
    this.existsOrThrow(index, hold);
  }

  /** Kept out of `endOrThrow`, where its size slows a cursor on Bun by a tenth. */
  #checkOwnRead(index: number): void {
    if (this.#rule && Number.isInteger(index) && index < 0) {
      throw beforeStart(index, this.store.length);
    }
  }

  slice<V>(start: number, end: number, hold?: Hold): V {
    return this.#run(readSlice(this, hold, start, end), hold);
  }

  /** The first piece of a range, unless the range is empty. */
  piece(start: number, end: number, hold?: Hold): Slots | undefined {
    return this.#run(readPiece(this, hold, start, end), hold);
  }

  gather<V>(indexes: Block<number>, hold?: Hold): V {
    return this.#run(readGather(this, hold, indexes), hold);
  }

  /** Pulls what a read needs, and finishes the read. */
  #run<R>({ start, last, finish }: Read<R>, hold?: Hold): R {
    if (last >= this.store.length) {
      this.fill(Math.min(last, LAST_INDEX), hold);
      // The source may have moved the cursor while it ran.
      checkReadable(start, hold);
    }
    return finish();
  }

  /**
   * Pulls until `index` is cached, and returns the index below which a cursor
   * can step without asking again. If anything is in the way, it returns -1.
   * With a `target`, it also stops at a value that is not a number below that.
   *
   * This is one long function on purpose. V8 would inline a shorter one into `at`
   * and `next`, which would then be too large to inline into a user's loop.
   */
  fill(index: number, hold?: Hold, target?: number): number {
    const { store } = this;
    if (!Number.isSafeInteger(index) || index < 0) return -1;
    if (hold !== undefined && index < hold.oldest) return -1;
    if (index >= store.length && !this.running) {
      const rule = this.#rule;
      this.running = true;
      try {
        if (
          index === store.length && index < this.checkAt() && this.canPull()
        ) {
          // The commonest miss needs one value, and no loop.
          if (rule !== undefined) store.push(this.#compute(rule, index));
          else {
            const value = this.#source!.pull();
            if (value === END) this.stop = "ended";
            else store.push(value);
          }
        } else {
          do {
            const { length } = store;
            const end = Math.min(
              index + 1,
              this.checkAt(),
              length + LONGEST_RUN,
            );
            if (!this.canPull()) {
              if (!this.acceptSurplus()) break;
            } else if (end <= length) {
              // A block, or a value for which there may be no room.
              const item = rule
                ? this.#compute(rule, length)
                : this.#source!.pull();
              if (item === END) this.stop = "ended";
              else this.acceptBlock(this.inBlocks ? item : [item]);
            } else if (rule !== undefined) this.#computeRun(rule, end, target);
            else this.#pullRun(end, target);
          } while (index >= store.length && target === undefined);
        }
      } catch (error) {
        // An overflow says nothing about a rule, which can be called again. The
        // test for one may itself overflow, so the flag is cleared first.
        this.running = false;
        if (rule !== undefined && isStackOverflow(error)) throw error;
        // No function is called from here on, because the stack may be full.
        this.stop = "failed";
        this.error = error;
        this.surplus = undefined;
      }
      this.running = false;
      if (this.stop !== undefined) puller.closeQuietly(this.#source);
    }
    if (index >= store.length) return -1;
    if (hold === undefined) return store.length;
    // The source may have moved the cursor while it ran.
    if (index < hold.oldest) return -1;
    return Math.min(store.length, hold.release());
  }

  /** With `history`, each call of the rule moves the window on. */
  #compute(rule: Rule, n: number): unknown {
    const { holds } = this;
    if (holds !== undefined) holds.ofRule!.index = n;
    return rule(n, this.#self as never);
  }

  // A run is the values up to `end`, none of which needs a check against `limit`.
  // Rules and iterators have a loop each, which is quicker than one for both.

  #computeRun(rule: Rule, end: number, target: number | undefined): void {
    const { store } = this;
    const self = this.#self as never;
    const hold = this.holds?.ofRule;
    for (let n = store.length; n < end && this.stop === undefined; n++) {
      // This repeats `#compute`, because a call here costs a quarter on Bun.
      if (hold !== undefined) hold.index = n;
      store.push(rule(n, self));
      if (target !== undefined && !this.#isBelow(n, target)) return;
    }
  }

  #pullRun(end: number, target: number | undefined): void {
    const { store } = this;
    const source = this.#source!;
    // A typed array is copied in bulk, unless each value is compared.
    const block = target === undefined &&
      this.array()?.pullBlock(end - store.length);
    if (block) return this.acceptBlock(block);
    for (let n = store.length; n < end && this.stop === undefined; n++) {
      const value = source.pull();
      if (value === END) return void (this.stop = "ended");
      store.push(value);
      if (target !== undefined && !this.#isBelow(n, target)) return;
    }
  }

  #isBelow(index: number, target: number): boolean {
    // Float32 rounding can lift a value to the target, so compare what was
    // stored and not what was pulled.
    const value = this.store.get(index);
    return typeof value === "number" && value < target;
  }

  /** A piece of which nothing is cached is pulled whole, or as one block. */
  lastOfPiece(start: number, end: number): number {
    const hasBegun = this.inBlocks || start < this.store.length;
    return hasBegun ? start : pieceEnd(start, end) - 1;
  }

  bisect(target: Target<T>, hold?: Hold): number {
    checkTarget(target);
    for (let low = hold?.oldest ?? 0; this.has(low, hold);) {
      const high = this.store.length;
      low = search(this, target, low, high, hold);
      if (low < high) return low;
      if (typeof target !== "function") {
        this.fill(LAST_INDEX, hold, target as number);
        // A rule with `history` has released the values that fell short.
        if (this.holds?.ofRule) low = Math.max(low, hold!.oldest);
      }
    }
    return this.store.length;
  }

  close(): void {
    this.stop ??= "closed";
    // A running generator cannot be closed, so `fill` does it afterwards.
    if (!this.running) this.#source?.close();
  }

  /**
   * Stops pulling and gives up the iterator, if there is one and what it has
   * left is exactly what follows the cache.
   */
  detach(): Iterator<unknown> | undefined {
    if (!this.#source) return;
    if (this.running) {
      throw new Error("Cannot use consume() from inside its own source");
    }
    // An iterator cannot take back a value that was pulled past the limit.
    if (this.surplus) {
      const limit = this.limit;
      this.limit = Infinity;
      this.fill(this.store.length);
      this.limit = limit;
    }
    if (this.stop) return;
    this.stop = "closed by consume()";
    return this.#source.detach();
  }
}
