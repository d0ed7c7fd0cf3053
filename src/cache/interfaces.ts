// What cursors, Memos and searches know of any cache.

import type { Action, SourceKind } from "../checks.ts";
import type { Hold, Tracker } from "../history/hold.ts";
import type { Contents } from "../snapshot/format.ts";
import type { Origin } from "../snapshot/origin.ts";
import type { Slots } from "../storage/element_type.ts";
import type { Store, Values } from "../storage/store.ts";
import type { Block, Source } from "../types.ts";
import type { Reopen } from "./reopen.ts";

/** What every cache can do without a pull. */
export interface AnyCache<T> {
  readonly kind: SourceKind;
  readonly store: Values<T>;
  /** Unset if no value is ever released. */
  readonly tracker?: Tracker | undefined;
  /** The one store that has every readable value, if there is one. */
  arrays(): Store<T> | undefined;
  /** The class of typed array that the source is, or has given as a block. */
  typedSource?(): string | undefined;
  /** The hold for a new cursor, which may read from `oldest` on. */
  holdFrom(oldest: number): Hold | undefined;
  /** Opens a mark, as the `addMark` of `hold` does. */
  addMark(index: number, hold: Hold | undefined): (() => void) | undefined;
  /** The error for an index below the `oldest` of `hold`. */
  evicted(action: Action, index: number, hold: Hold): Error;
  exhausted(): boolean;
  size(): number | undefined;
  /** Whether `index` can be read now, with no call of the source or rule. */
  isInMemory(index: number, hold?: Hold): boolean;
  /** The value at `index` if it is in memory. */
  recall(index: number, hold?: Hold): T | undefined;
}

/** The cache behind a Reiterator or a Memo. */
export interface SyncReads<T> extends AnyCache<T> {
  /** The hold that a recurrence with `history` shares with all its cursors. */
  readonly ruleHold: Hold | undefined;
  /** How a recurrence began, unless it resumed a snapshot that does not say. */
  readonly origin: Origin | undefined;
  /**
   * Pulls until `index` is known. It returns a bound: a cursor may step up to
   * that index without calling again. It returns -1 if `index` cannot be read,
   * and `endOrThrow` then says why.
   *
   * `bisect` passes a `target`. The fill then stops early, at the latest at the
   * first value that is not a number below `target`.
   */
  fill(index: number, hold?: Hold, target?: number): number;
  /**
   * Explains a `fill` that returned -1. It returns `undefined` if the sequence
   * ends before `index`, and otherwise throws the error for that read.
   */
  endOrThrow(index: number, hold?: Hold): undefined;
  /** The value at `index` of a Memo. */
  at(index: number): T | undefined;
  /**
   * Whether there is a value at `index`, pulling as far as that. A `Search` passes
   * its `takesEnd`.
   */
  has(index: number, hold?: Hold, takesEnd?: boolean): boolean;
  slice<V>(start: number, end: number, hold?: Hold): V;
  /** The first piece of a range, unless the range is empty. */
  piece(start: number, end: number, hold?: Hold): Slots | undefined;
  gather<V>(indexes: Block<number>, hold?: Hold): V;
  /** What a snapshot that ends at `end` holds, in new arrays. */
  contents(end: number): Contents;
  retry(reopen: Reopen<Source<unknown>> | undefined): boolean;
  /** For a close or a `consume`, after which an error stays for good. */
  barRetry(): void;
  close(): void;
  /**
   * Stops pulling, and hands over the iterator, whose next value is the one
   * after the cache. It returns nothing for a rule, or for a source that has
   * stopped.
   */
  detach(): Iterator<unknown> | undefined;
}
