// The bounds of a sequence, in their order:
//
//   0 <= released <= floor <= oldest <= index
//        released <= length <= floor + limit
//
//   released   The values below it are gone. It follows `floor` in steps.
//   floor      The lowest index that any cursor or waiting read holds.
//   oldest     The first index that one cursor may read. It follows `index`,
//              but no further than the cursor's lowest open mark allows.
//   index      That cursor's position. A seek can take it past `length`.
//   length     How many values have been cached, which users see as `evaluated`.
//
// To hold a value is to keep it in memory. Without `history`, every value is
// kept, and `released`, `floor` and `oldest` are always 0. A closed fork holds
// nothing, so its `oldest` rises with `floor`, and can pass its `index`. In a
// recurrence, only the rule holds values, so every cursor's `oldest` is
// `floor`, which the store keeps.
//
// With the `oldest` option or a resume, `released` and `floor` start where the
// prefix does, as if the values below it had been cached and released. With
// `checkpoint`, `oldest` stays there, and checkpoint/stretches.ts keeps to `limit`
// in its own way.

import { checkBlock, copyFrom, lengthOf, typedName } from "../block.ts";
import { type Action, checkIndex, type SourceKind } from "../checks.ts";
import type { Hold, Tracker } from "../history/hold.ts";
import { Window } from "../history/window.ts";
import type { ArrayPuller } from "../source/array.ts";
import { createList } from "../storage/list.ts";
import type { Store } from "../storage/store.ts";
import type { Block } from "../types.ts";
import {
  closed,
  evicted,
  overLimit,
  RAISE_HISTORY,
  readsItself,
} from "./errors.ts";
import type { AnyCache } from "./interfaces.ts";
import type { Settings } from "./options.ts";

export type Stop =
  | "ended"
  | "failed"
  | "aborted"
  | "closed"
  | "closed by consume()";

/**
 * What all the cursors of one sequence share: its values, up to `limit`, and
 * the reason that its source stopped. A subclass adds the loop that pulls from
 * the source.
 *
 * Do not add a getter to a cache. It must be able to record an error when the
 * stack is full, and on JavaScriptCore, assigning to any field of a class that
 * has a getter can itself overflow.
 *
 * A `#` field must be among the first fifteen of a cache, so a subclass lists
 * those first, and marks any more as `private`. The `#` methods of a class count
 * as one such field. Otherwise V8 may turn every later cache into a slow
 * dictionary, once a program has dropped its first few.
 *
 * Do not `declare` the fields of a cache or a store, because that slows Bun by up
 * to a fifth.
 */
export abstract class Cache<T, K extends Tracker = Tracker>
  implements AnyCache<T> {
  readonly kind: SourceKind;
  readonly store: Store<T>;
  /** Who keeps which values in memory. Unset without `history`. */
  readonly tracker: K | undefined;
  /** Why the source is no longer pulled. The pull loop records it. */
  protected abstract stop: Stop | undefined;
  /** What reads throw after "failed" or "aborted". */
  protected abstract error: unknown;
  protected limit: number;
  /** The `size` option of a rule. */
  protected readonly end: number | undefined;
  /**
   * Values that were pulled but do not fit under `limit` yet. A cache at its
   * limit pulls once more, because nothing else can show whether the source has
   * ended.
   */
  #surplus: { block: Block<unknown>; start: number } | undefined;
  /** The index of the first value of the source: past the prefix, or a retry. */
  #sourceStart: number;
  /** How many reasons there are to refuse a retry, whatever `stop` says. */
  #retryBars = 0;
  /** The class of the first block that was a typed array. */
  private blockClass: string | undefined;

  constructor(
    kind: SourceKind,
    settings: Settings,
    TrackerClass: new (
      window: Window,
      history: number,
      limit: number,
      first: number,
    ) => K,
  ) {
    const { type, prefix, capacity, limit, history, oldest, start } = settings;
    this.#sourceStart = lengthOf(prefix);
    if (history === undefined) {
      this.store = createList(type, Math.max(capacity, this.#sourceStart));
    } else {
      const window = new Window(type, start, kind === "blocks");
      this.tracker = new TrackerClass(window, history, limit, oldest);
      this.store = window.store as Store<T>;
    }
    this.limit = limit;
    this.end = settings.size;
    this.kind = kind;
    this.store.append(prefix, 0, this.#sourceStart);
  }

  abstract holdFrom(oldest: number): Hold | undefined;

  /** The source, if it is an array. */
  protected abstract array(): ArrayPuller<unknown> | undefined;

  /**
   * The last index to pull before `chunks` hands out the first piece of a
   * range.
   */
  abstract lastOfPiece(start: number, end: number): number;

  /**
   * Whether the source may be pulled: it has not stopped, and there is no
   * surplus.
   */
  protected canPull(): boolean {
    return this.stop === undefined && this.#surplus === undefined;
  }

  /** Whether pulled values still wait for room. After a failure, none do. */
  protected hasSurplus(): boolean {
    return this.#surplus !== undefined && this.stop !== "failed";
  }

  /** For a cache that will pull no more, so that all its surplus can be stored. */
  protected liftLimit(): void {
    this.limit = Infinity;
  }

  /**
   * The length from which a pulled item must go through `acceptBlock`, which
   * checks `limit` and releases old values, or at which a rule ends. Until then,
   * it can simply be stored.
   */
  protected checkAt(): number {
    if (this.kind === "blocks") return 0;
    const { tracker } = this;
    return this.clamp(tracker === undefined ? this.limit : tracker.checkAt);
  }

  /** The lower of `length` and the `size` option. */
  protected clamp(length: number): number {
    const { end } = this;
    return end !== undefined && end < length ? end : length;
  }

  arrays(): Store<T> {
    return this.store;
  }

  typedSource(): string | undefined {
    return this.kind === "blocks" ? this.blockClass : this.array()?.typedName;
  }

  addMark(index: number, hold: Hold | undefined): (() => void) | undefined {
    return hold?.addMark(index);
  }

  evicted(action: Action, index: number, { oldest, hasLetGo }: Hold): Error {
    const advice = hasLetGo
      ? "This cursor was closed or split by tee(), so read from an open one"
      : `${RAISE_HISTORY}, or call mark() at the place that you will come back to`;
    return evicted(action, index, this.tracker!.history, oldest, advice);
  }

  exhausted(): boolean {
    return this.stop === "ended";
  }

  size(): number | undefined {
    const { length } = this.store;
    if (this.exhausted()) return length;
    const given = this.kind === "blocks" ? undefined : this.array()?.length;
    return given === undefined
      ? this.end
      : Math.max(length, this.#sourceStart + given);
  }

  /**
   * After a fill up to `index`: true if it is cached, and false if the sequence
   * ends before it. Otherwise it throws whatever stopped the fill.
   * `takesEnd` is that of the `Search` that asks, if one does.
   */
  existsOrThrow(
    index: number,
    hold: Hold | undefined,
    takesEnd = false,
  ): boolean {
    const { length } = this.store;
    if (index < length) return true;
    if (this.stop === "ended") return false;
    if (this.stop === "failed" || this.stop === "aborted") throw this.error;
    if (this.stop) throw closed(index, this.stop, length);
    if (index === Infinity) index = length;
    // With no surplus, the limit is not the cause. The only other cause is a
    // source that reads its own sequence too far.
    if (!this.#surplus) throw readsItself(index, length, this.kind);
    const { limit, tracker, kind, end } = this;
    throw overLimit(index, limit, tracker, hold, kind, end, takesEnd);
  }

  recall(index: number, hold?: Hold): T | undefined {
    checkIndex(index, "read", this.kind);
    return this.isInMemory(index, hold) ? this.store.get(index) : undefined;
  }

  isInMemory(index: number, hold?: Hold): boolean {
    return index >= (hold?.oldest ?? 0) && index < this.store.length;
  }

  /** Whether the sequence has failed, and may now go on. */
  protected canRetry(): boolean {
    return this.stop === "failed" && this.#retryBars === 0;
  }

  barRetry(): void {
    this.#retryBars++;
  }

  /** Runs a user's code in the middle of a failure or a retry. */
  protected withoutRetry<R>(run: () => R): R {
    this.#retryBars++;
    try {
      return run();
    } finally {
      this.#retryBars--;
    }
  }

  /** Lets the pulling go on from the end of the cache. */
  protected clearFailure(): void {
    this.#sourceStart = this.store.length;
    this.#surplus = this.stop = this.error = undefined;
  }

  /** Takes a block from the source. Throws if a value does not fit. */
  protected acceptBlock(block: unknown): void {
    checkBlock(block, "a block");
    this.blockClass ??= typedName(block);
    const stored = this.#appendToLimit(block, 0);
    if (stored === lengthOf(block)) return;
    // A copy, because the producer may reuse its buffer.
    this.#surplus = { block: copyFrom(block, stored), start: 0 };
  }

  /** Stores as much of the surplus as `limit` allows. False if that is nothing. */
  protected acceptSurplus(): boolean {
    if (!this.hasSurplus()) return false;
    const surplus = this.#surplus!;
    const { block, start } = surplus;
    const end = surplus.start = this.#appendToLimit(block, start);
    if (end === block.length) this.#surplus = undefined;
    else if (Array.isArray(block)) block.fill(0, start, end);
    return end > start;
  }

  /** Stores a block from `start` on, and returns where it had to stop. */
  #appendToLimit(block: Block<unknown>, start: number): number {
    const floor = this.tracker?.release() ?? 0;
    const room = floor + this.limit - this.store.length;
    const end = Math.min(lengthOf(block), start + room);
    this.store.append(block, start, end);
    this.tracker?.release();
    return end;
  }
}
