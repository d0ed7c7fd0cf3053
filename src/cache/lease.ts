import { checkBranches, checkIndex } from "../checks.ts";
import { copy } from "../storage/copy.ts";
import type { Store } from "../storage/store.ts";
import type { Cache } from "./cache.ts";
import { evicted } from "./errors.ts";
import type { Entry } from "./heap.ts";
import type { Hold } from "./holds.ts";

type CursorClass<L, R> = new (lease: L, index: number) => R;

/**
 * What one cursor may read of a cache, and so keeps in memory. It is all that
 * a read does without pulling, and a subclass adds the pulling.
 *
 * The position is the cursor's own. So all the loops over a Memo, which has no
 * `history`, can share one lease.
 */
export class Lease<T, C extends Cache<T> = Cache<T>> implements Hold {
  declare readonly cache: C;
  declare readonly store: Store<T>;
  declare readonly history: number | undefined;
  /** Where the cursor is. Only `history` makes use of it. */
  index = 0;
  /** Below this index, a step needs no pull, no check and no release. */
  clear = 0;
  /** False once it has let go. It can then read only what others hold. */
  holds = true;
  readonly #isFork: boolean;
  readonly #hold: Entry<Hold> | undefined;
  /** `from` as of the last seek. A step changes only `index`. */
  #from = 0;
  /** The index at which the cursor next releases what it has passed. */
  #releaseAt = 0;
  #isWatched = false;
  /** The lease that this one is an open branch of. */
  #trunk: Lease<T, C> | undefined;
  /** How many of its own branches are open. */
  #branches = 0;

  constructor(cache: C, history: number | undefined, isFork = false, from = 0) {
    this.cache = cache;
    this.store = cache.store;
    this.history = history;
    this.#from = from;
    this.#isFork = isFork;
    this.#hold = cache.holds?.add(this);
  }

  /** The oldest index that it may read, whatever else is held. */
  get from(): number {
    const { history } = this;
    if (history === undefined) return 0;
    const from = this.index - history;
    return from > this.#from ? from : this.#from;
  }

  get oldest(): number {
    return this.holds ? this.from : Math.max(this.from, this.cache.floor);
  }

  /** The hit path: true only if the integer `index` is cached and held. */
  ready(index: number): boolean {
    return index < this.store.length && index >= this.from &&
      this.holds === true;
  }

  /** Throws unless this cursor may read `index`. */
  check(index: number, action = "read"): void {
    checkIndex(index, action);
    if (index < this.oldest) {
      throw evicted(action, index, this.history!, this.oldest);
    }
  }

  /** After a fill up to `index`: whether it exists, or why that is unknown. */
  found(index: number): boolean {
    return this.cache.found(index, this.from);
  }

  /** Checks a seek and follows it. Returns the cursor's new index. */
  seek(index: number): number {
    this.check(index, "seek to");
    this.trail(index);
    return index + 0; // Adding 0 turns -0 into 0.
  }

  /** With `history`, moves `oldest` up behind an index that was reached. */
  trail(index: number): void {
    if (this.history === undefined) return;
    this.#from = Math.max(this.from, index - this.history);
    this.index = index;
    if (index < this.#releaseAt) return;
    this.#releaseAt = index + this.cache.releaseStep;
    this.cache.releaseApart!();
  }

  /** Releases what steps have passed, and moves `clear` up as far as it may go. */
  protected renewClear(): void {
    const { length } = this.store;
    if (this.history === undefined) this.clear = length;
    else if (this.holds === true) {
      if (this.index >= this.#releaseAt) this.trail(this.index);
      this.clear = Math.min(length, this.#releaseAt);
    }
  }

  /** A new cursor at `index`, from `cursor`, whose lease this is. */
  fork<R extends object>(
    cursor: object,
    index: number,
    Cursor: CursorClass<this, R>,
  ): R {
    const fork = this.#spawn(index, Cursor);
    // Not before, since a lone cursor that is dropped takes the cache with it.
    this.#watch(cursor);
    return fork;
  }

  #spawn<R extends object>(
    index: number,
    Cursor: CursorClass<this, R>,
    trunk?: this,
  ): R {
    this.check(index, "fork at");
    const Class = this.constructor as typeof Lease<T, C>;
    const lease = new Class(this.cache, this.history, true, this.oldest);
    const cursor = new Cursor(lease as this, lease.seek(index));
    lease.#trunk = trunk;
    lease.#watch(cursor);
    return cursor;
  }

  #watch(cursor: object): void {
    if (!this.#hold || !this.holds || this.#isWatched) return;
    this.#isWatched = true;
    this.cache.holds!.watch(cursor, this);
  }

  /** Forks `count` branches, which take over this lease's hold and its close. */
  tee<R extends object>(
    count: number,
    index: number,
    Cursor: CursorClass<this, R>,
  ): R[] {
    checkBranches(count);
    const branches = Array.from(
      { length: count },
      () => this.#spawn(index, Cursor, this),
    );
    this.#branches += count;
    this.letGo();
    return branches;
  }

  /**
   * The first cursor closes the source. A fork lets go of its history, and the
   * last branch to close closes the cursor that it came from.
   */
  close(): void | Promise<void> {
    // deno-lint-ignore no-this-alias -- it walks up a chain of any length.
    let lease: Lease<T, C> = this;
    while (lease.#isFork) {
      lease.letGo();
      const trunk = lease.#trunk;
      if (!trunk || lease.#branches) return;
      lease.#trunk = undefined;
      if (--trunk.#branches) return;
      lease = trunk;
    }
    return this.cache.close();
  }

  /** Gives up the hold on history. */
  letGo(): void {
    if (!this.#hold || !this.holds) return;
    this.cache.holds!.delete(this.#hold);
    this.holds = false;
    this.clear = 0;
    this.cache.release();
  }

  recall(index: number): T | undefined {
    checkIndex(index);
    const isKept = index >= this.oldest && index < this.store.length;
    return isKept ? this.store.get(index) : undefined;
  }

  /** Checks a range, and says whether it is worth reading. */
  checkRange(start: number, end: number): boolean {
    checkIndex(start, "start at");
    if (end !== Infinity) checkIndex(end, "end at");
    if (start >= end) return false;
    this.check(start);
    return true;
  }

  /** After a fill up to `end`: a copy of the range. */
  sliceFilled<V>(start: number, end: number): V {
    if (start < end) this.found(end - 1);
    return copy(this.store, start, end);
  }
}
