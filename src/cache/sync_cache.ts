import { checkIndex, LAST_INDEX, type SourceKind } from "../checks.ts";
import { CursorHold } from "../history/cursor_hold.ts";
import type { Hold } from "../history/hold.ts";
import { ReaderTracker } from "../history/reader_tracker.ts";
import { RuleTracker } from "../history/rule_tracker.ts";
import { notForAsyncRule, notForIterable } from "../snapshot/errors.ts";
import type { Contents } from "../snapshot/format.ts";
import { type Origin, originOf } from "../snapshot/origin.ts";
import { ArrayPuller } from "../source/array.ts";
import { IteratorPuller } from "../source/iterator.ts";
import * as puller from "../source/puller.ts";
import { open, type SyncPuller } from "../source/sync.ts";
import { pieceEnd } from "../storage/copy.ts";
import type { Slots } from "../storage/element_type.ts";
import type { Rule } from "../storage/store.ts";
import type { Block, Source } from "../types.ts";
import * as bisecting from "./bisect.ts";
import { Cache, type Stop } from "./cache.ts";
import { checkEnd, contentsOf } from "./contents.ts";
import { checkStart } from "./errors.ts";
import type { SyncReads } from "./interfaces.ts";
import type { Settings } from "./options.ts";
import { isStackOverflow } from "./overflow.ts";
import {
  checkReadable,
  type Read,
  readGather,
  readPiece,
  readSlice,
} from "./reads.ts";
import { checkReopen, openAgain, type Reopen } from "./reopen.ts";

// Local copies are faster, because V8 loads an import again at each use. Do not
// destructure the module to make them, because a bundler then keeps all of it.
const END: typeof puller.END = puller.END;
const isBelow = bisecting.isBelow;

/**
 * The most values that one batch, such as `#pullBatch`, stores. V8 compiles a short
 * loop that is called often better than one long loop.
 */
export const LONGEST_BATCH = 1024;

/**
 * A fill calls its rule directly for this many values, before it turns to
 * `callFromAfar` or `slide`. A chain of Memos, each reading the one before, goes
 * deepest in those first calls, and more frames for each Memo would shorten it.
 */
const FIRST_DIRECT_CALLS = 64;

/**
 * From this index on, a rule is always called directly, because JavaScriptCore
 * inlines only a few calls deep.
 */
const INDIRECT_CALLS_END = 32_768;

/**
 * The most room that a store is told to expect before the values have come. A
 * read further off may be only a way to ask for all of a short source.
 */
const LONGEST_EXPECTED = 4096;

/**
 * Calls a rule through two functions, which is deeper than V8's quick compiler
 * will inline. Otherwise a rule with a long loop inside can be stuck in that
 * slower code for some 30,000 values. The full compiler removes both calls.
 */
function callFromAfar(rule: Rule, n: number, self: never): unknown {
  return call(rule, n, self);
}

function call(rule: Rule, n: number, self: never): unknown {
  return rule(n, self);
}

/** The synchronous pull loop, and the reads that need it. */
export class SyncCache<T> extends Cache<T> implements SyncReads<T> {
  /** Unset for a rule, and once an iterator is of no more use. */
  #source: SyncPuller<unknown> | undefined;
  readonly #rule: Rule | undefined;
  readonly #self: never;
  /**
   * Below this length, the next value fits under `limit` and follows no surplus.
   * It is an earlier result of `checkAt`, so it may be too low, which is safe.
   */
  #uncheckedEnd = this.checkAt();
  /** The same as `tracker`, if that belongs to a rule. */
  readonly ruleHold: RuleTracker | undefined;
  readonly origin: Origin | undefined;
  protected stop: Stop | undefined;
  protected error: unknown;
  /** True while the source or rule runs. Any read then comes from inside it. */
  protected running = false;
  /** Whether the rule is an async function. */
  protected readonly isAsync: boolean;

  /** `self` is the second argument of a rule. */
  constructor(
    kind: SourceKind,
    source: Source<unknown> | Rule,
    settings: Settings,
    self?: object,
    isAsync = false,
  ) {
    super(kind, settings, kind === "rule" ? RuleTracker : ReaderTracker);
    if (this.tracker instanceof RuleTracker) this.ruleHold = this.tracker;
    this.#self = self as never;
    this.isAsync = isAsync;
    if (kind === "rule") {
      this.#rule = source as Rule;
      this.origin = originOf(settings);
    } else {
      // The source is opened after `super`, so a bad prefix leaves it untouched.
      this.#source = open(source as Source<unknown>);
    }
  }

  holdFrom(oldest: number): Hold | undefined {
    const { tracker } = this;
    return tracker instanceof ReaderTracker
      ? new CursorHold(tracker, oldest)
      : this.ruleHold;
  }

  protected array(): ArrayPuller<unknown> | undefined {
    return this.#source instanceof ArrayPuller ? this.#source : undefined;
  }

  at(index: number): T | undefined {
    const hold = this.ruleHold;
    return this.fill(index, hold) >= 0
      ? this.store.get(index)
      : this.endOrThrow(index, hold);
  }

  has(index: number, hold?: Hold, takesEnd?: boolean): boolean {
    if (this.fill(index, hold) >= 0) return true;
    this.endOrThrow(index, hold, takesEnd);
    return false;
  }

  endOrThrow(index: number, hold?: Hold, takesEnd?: boolean): undefined {
    if (this.#rule) this.#checkRuleRead(index);
    checkReadable(this, index, hold);
    this.existsOrThrow(index, hold, takesEnd);
  }

  /**
   * Gives a read before the first value of a recurrence its own error. It is a
   * separate method because a longer `endOrThrow` slows a cursor on Bun by a
   * tenth.
   */
  #checkRuleRead(index: number): void {
    const { history = Infinity, first = 0 } = this.ruleHold ?? {};
    if (this.running) checkStart(index, this.store.length, history, first);
    checkIndex(index, "read", "rule");
  }

  slice<V>(start: number, end: number, hold?: Hold): V {
    return this.#run(readSlice(this, hold, start, end), hold);
  }

  piece(start: number, end: number, hold?: Hold): Slots | undefined {
    return this.#run(readPiece(this, hold, start, end), hold);
  }

  gather<V>(indexes: Block<number>, hold?: Hold): V {
    return this.#run(readGather(this, hold, indexes), hold);
  }

  contents(end: number): Contents {
    if (!this.#rule) throw notForIterable("take a snapshot of");
    if (this.isAsync) throw notForAsyncRule("take a snapshot of");
    const { store, ruleHold } = this;
    checkEnd(end, store.length, ruleHold?.first ?? 0, this.running);
    return contentsOf(store, ruleHold, end);
  }

  /** Pulls what a read needs, and finishes the read. */
  #run<R>({ start, last, finish }: Read<R>, hold?: Hold): R {
    if (last >= this.store.length) {
      this.fill(Math.min(last, LAST_INDEX), hold);
      // The source may have moved the cursor while it ran.
      checkReadable(this, start, hold);
    }
    return finish();
  }

  /**
   * This is one long function on purpose. V8 would inline a shorter one into
   * `at` and `next`, which would then be too large to inline into a user's
   * loop.
   */
  fill(index: number, hold?: Hold, target?: number): number {
    const { store } = this;
    const isNext = index === store.length && index < this.#uncheckedEnd;
    if (!isNext && !(Number.isSafeInteger(index) && index >= 0)) return -1;
    if (hold !== undefined && !hold.mayRead(index)) return -1;
    if (index >= store.length && !this.running) {
      const rule = this.#rule;
      this.running = true;
      try {
        if (isNext && this.stop === undefined) {
          // The commonest miss needs one value, and no loop.
          if (rule !== undefined) {
            // The caller's index may be -0, so the rule does not get that one.
            const n = store.length;
            this.ruleHold?.follow(n);
            store.push(rule(n, this.#self));
          } else {
            const value = this.#source!.pull();
            if (value === END) this.stop = "ended";
            else store.push(value);
          }
        } else {
          if (index < LONGEST_EXPECTED) store.expect(index + 1);
          const directEnd = store.length + FIRST_DIRECT_CALLS;
          do {
            const { length } = store;
            const end = Math.min(
              index + 1,
              this.checkAt(),
              length + LONGEST_BATCH,
            );
            if (!this.canPull()) {
              if (!this.acceptSurplus()) break;
            } else if (length === this.end) this.stop = "ended";
            else if (
              length >= directEnd && target === undefined &&
              this.ruleHold?.canSlide()
            ) {
              this.#slideBatch(index + 1);
            } else if (end <= length) {
              // The item is a block, or is a value that may be over the limit.
              this.ruleHold?.follow(length);
              const item = rule
                ? rule(length, this.#self)
                : this.#source!.pull();
              if (item === END) this.stop = "ended";
              else this.acceptBlock(this.kind === "blocks" ? item : [item]);
            } else if (rule === undefined) this.#pullBatch(end, target);
            else if (length < directEnd) {
              this.#computeBatch(rule, Math.min(end, directEnd), target);
            } else if (length < INDIRECT_CALLS_END) {
              this.#computeEarlyBatch(rule, end, target);
            } else this.#computeBatch(rule, end, target);
          } while (index >= store.length && target === undefined);
          if (this.canPull()) this.#uncheckedEnd = this.checkAt();
        }
      } catch (error) {
        // A stack overflow does not fail a recurrence: the next read calls the
        // rule again. `isStackOverflow` may itself overflow, so `running` is
        // cleared before it is called.
        this.running = false;
        if (rule !== undefined && isStackOverflow(error)) throw error;
        // These lines call no function, because the stack may be full.
        this.stop = "failed";
        this.error = error;
      }
      this.running = false;
      if (this.stop !== undefined) this.#closeStopped();
    }
    if (index >= store.length) return -1;
    if (hold === undefined) return store.length;
    // The source may have moved the cursor while it ran.
    if (!hold.mayRead(index)) return -1;
    return Math.min(store.length, hold.releaseIfDue());
  }

  /** The read that met a failure has yet to throw it, so it must not be cleared. */
  #closeStopped(): void {
    this.withoutRetry(() => puller.closeQuietly(this.#source));
    if (this.stop !== "failed") this.#dropSource();
  }

  /** An iterator may refer to much. An array stays, because it gives `size`. */
  #dropSource(): void {
    this.#source = this.array();
  }

  /** Runs a rule with `history` towards `length`, with no check for each value. */
  #slideBatch(length: number): void {
    const { store } = this;
    const { history } = this.ruleHold!;
    const end = this.clamp(Math.min(length, store.length + LONGEST_BATCH));
    store.slide(this.#rule!, this.#self, end, history, history + 1);
    if (store.length === this.clamp(length)) this.ruleHold!.release();
  }

  // The next three methods store the values up to `end`, all of which are known
  // to fit under `limit`. A loop for each kind of call is quicker than one loop
  // for all.

  #computeEarlyBatch(
    rule: Rule,
    end: number,
    target: number | undefined,
  ): void {
    const { store, ruleHold } = this;
    const self = this.#self;
    for (let n = store.length; n < end && this.stop === undefined; n++) {
      ruleHold?.follow(n);
      store.push(callFromAfar(rule, n, self));
      if (target !== undefined && !isBelow(store, n, target)) return;
    }
  }

  #computeBatch(rule: Rule, end: number, target: number | undefined): void {
    const { store, ruleHold } = this;
    const self = this.#self;
    for (let n = store.length; n < end && this.stop === undefined; n++) {
      ruleHold?.follow(n);
      store.push(rule(n, self));
      if (target !== undefined && !isBelow(store, n, target)) return;
    }
  }

  #pullBatch(end: number, target: number | undefined): void {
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
      if (target !== undefined && !isBelow(store, n, target)) return;
    }
  }

  /**
   * A piece is handed out as soon as its first value is cached. If that value
   * must be pulled, the whole piece is, unless the source gives blocks.
   */
  lastOfPiece(start: number, end: number): number {
    const hasBegun = this.kind === "blocks" || start < this.store.length;
    return hasBegun ? start : pieceEnd(start, end) - 1;
  }

  retry(reopen: Reopen<Source<unknown>> | undefined): boolean {
    checkReopen(reopen, this.kind);
    if (this.running || !this.canRetry()) return false;
    // A stack overflow may have kept `fill` from closing it.
    this.#closeStopped();
    const old = this.#source;
    const failed = old instanceof IteratorPuller ? old.upstream : undefined;
    const source = reopen &&
      this.withoutRetry(() =>
        openAgain(reopen(this.store.length), failed, open)
      );
    // `reopen` may have closed the sequence.
    if (!this.canRetry()) {
      puller.closeQuietly(source);
      return false;
    }
    this.clearFailure();
    this.#source = source;
    return true;
  }

  close(): void {
    this.store.halt();
    this.barRetry();
    this.stop ??= "closed";
    // A generator cannot be closed while it runs, so `fill` closes it later.
    if (this.running) return;
    this.#source?.close();
    this.#dropSource();
  }

  detach(): Iterator<unknown> | undefined {
    if (this.#rule) return;
    if (this.running) {
      throw new Error("Cannot consume a Memo from inside its own source");
    }
    // A value that was pulled past the limit cannot go back into the iterator,
    // so it goes into the cache.
    if (this.hasSurplus()) {
      this.liftLimit();
      this.fill(this.store.length);
    }
    if (this.stop) return;
    this.stop = "closed by consume()";
    const iterator = this.#source!.detach();
    this.#dropSource();
    return iterator;
  }
}
