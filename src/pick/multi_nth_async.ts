import { ASYNC_DISPOSE, setTag } from "../protocols.ts";
import { checkSignal, listen } from "../signal.ts";
import { awaitEach, openAsync } from "../source/async.ts";
import {
  closeQuietly,
  END,
  ignore,
  type Stepper,
  unwrap,
} from "../source/puller.ts";
import type {
  AbortSignal,
  AsyncSource,
  MultiNthOptions,
  SignalOptions,
  Source,
} from "../types.ts";
import { openMemo } from "./memo_puller.ts";
import { type Plan, planPicks } from "./plan.ts";

/**
 * Picks the values at the given positions of a stream or an async iterable,
 * lazily and in one pass. It works as {@linkcode multiNth} does.
 *
 * It does not await the promises that it skips in an array or a cache.
 *
 * Its `return()` gives a waiting `next()` one turn of the event loop. Then that
 * `next()` resolves as done, and the source is closed.
 *
 * @example Two words from a stream
 * ```ts
 * import { multiNthAsync } from "@reiterator/reiterator";
 * import { assertEquals } from "@std/assert";
 *
 * const words = ReadableStream.from(["to", "be", "or", "not"]);
 * const picked = await Array.fromAsync(multiNthAsync(words, [1, 3]));
 * assertEquals(picked, ["be", "not"]);
 * ```
 *
 * @param indexes The positions, counted from 0, as a synchronous iterable or
 * iterator. They must never go down, unless `order` is `"any"`.
 * @throws {RangeError} If an index is not a non-negative integer, or goes down.
 * With increasing indexes, the `next()` that reaches the index rejects.
 */
export function multiNthAsync<T>(
  source: AsyncSource<T>,
  indexes: Source<number>,
  options?: MultiNthOptions & SignalOptions,
): AsyncIterableIterator<T, undefined> & AsyncDisposable {
  const signal = options?.signal;
  checkSignal(signal);
  // The plan comes first, so that bad indexes leave a stream unlocked.
  const plan = planPicks<T>(indexes, options, ["order", "signal"]);
  const memo = openMemo(source);
  const opened = memo ? awaitEach(memo) : openAsync(source);
  return new MultiNthAsyncIterator(opened, plan, signal);
}

type Result<T> = IteratorResult<T, undefined>;

/** A call of `next()` that has no answer yet. */
interface Call<T> {
  resolve(result: Result<T>): void;
  reject(error: unknown): void;
  later?: Call<T>;
}

/**
 * The iterator of `multiNthAsync`. It is not an async generator, because
 * `return()` would then wait for a read that may never finish.
 */
class MultiNthAsyncIterator<T> implements AsyncIterableIterator<T, undefined> {
  /** Unset once the source has ended, thrown or been closed. */
  #source: Stepper | undefined;
  /** Unset after a close, so that a finished pick keeps no index or value. */
  #plan: Plan<T> | undefined;
  /**
   * The queue of unanswered calls. It is a linked list, because calling an
   * array method could overflow a stack that is nearly full.
   */
  #first: Call<T> | undefined;
  #last: Call<T> | undefined;
  #serving: Promise<void> | undefined;
  #pulling = false;
  #takesCalls = true;
  #abort: { reason: unknown } | undefined;
  readonly #unlisten: (() => void) | undefined;

  static {
    setTag(this, "MultiNthAsyncIterator");
  }

  constructor(source: Stepper, plan: Plan<T>, signal: AbortSignal | undefined) {
    this.#source = source;
    this.#plan = plan;
    this.#unlisten = listen(signal, (reason) => {
      this.#abort = { reason };
      for (let call = this.#first; call; call = call.later) call.reject(reason);
      this.#close().catch(ignore);
    });
  }

  next(): Promise<Result<T>> {
    return new Promise((resolve, reject) => {
      if (this.#abort) throw this.#abort.reason;
      if (!this.#takesCalls) return resolve({ value: undefined, done: true });
      const call = { resolve, reject };
      if (this.#first) this.#last = this.#last!.later = call;
      else this.#serving = this.#serve(call);
    });
  }

  async #serve(first: Call<T>): Promise<void> {
    const plan = this.#plan!;
    this.#first = this.#last = first;
    for (let call; (call = this.#first); this.#first = call.later) {
      try {
        let found = !!this.#source && plan.advance();
        while (found && plan.gap >= 0) found = await this.#keepAfter(plan.gap);
        if (found) call.resolve({ value: plan.value, done: false });
        else {
          await this.#close();
          call.resolve({ value: undefined, done: true });
        }
      } catch (error) {
        // The error may be a stack overflow, and an await empties the stack.
        await undefined;
        await this.#close().catch(ignore);
        call.reject(error);
      }
    }
    // The last call refers to its promise, and so to the value that it gave.
    this.#last = undefined;
  }

  /** Skips `gap` values and keeps the next. False if the source ends first. */
  async #keepAfter(gap: number): Promise<boolean> {
    let found = false;
    this.#pulling = true;
    try {
      while (this.#source && !found) {
        gap = this.#source.jump?.(gap) ?? gap;
        const value = unwrap<T>(await this.#source.step());
        if (value === END || !this.#source) break;
        found = gap-- === 0;
        if (found) this.#plan!.keep(value);
      }
      return found;
    } finally {
      this.#pulling = false;
      if (!found) this.#source = undefined;
    }
  }

  async #close(): Promise<void> {
    const source = this.#source;
    const plan = this.#plan;
    const reason = this.#abort?.reason;
    this.#source = this.#plan = undefined;
    this.#takesCalls = false;
    this.#unlisten?.();
    try {
      plan?.close();
    } finally {
      // A generator's return() waits for the pull in flight, which may never
      // finish. So in that case the close is not awaited.
      if (this.#pulling) closeQuietly(source, reason);
      else await source?.close(reason);
    }
  }

  /**
   * Closes the source. A waiting `next()` first gets one turn of the event loop
   * to finish, and otherwise resolves as done.
   */
  async return(value?: undefined): Promise<Result<T>> {
    this.#takesCalls = false;
    if (this.#first) {
      await new Promise((resolve) => {
        const timer = setTimeout(resolve);
        this.#serving!.then(() => resolve(clearTimeout(timer)));
      });
    }
    for (let call = this.#first; call; call = call.later) {
      call.resolve({ value: undefined, done: true });
    }
    await this.#close();
    return { value: await value, done: true };
  }

  async throw(error: unknown): Promise<never> {
    await this.return().catch(ignore);
    throw error;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  async [ASYNC_DISPOSE](): Promise<void> {
    await this.return();
  }
}
