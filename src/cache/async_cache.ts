import type { Settings } from "../options.ts";
import { checkSignal, listen } from "../signal.ts";
import { openAsync } from "../source/async.ts";
import {
  closeQuietly,
  END,
  ignore,
  type Stepper,
  unwrap,
} from "../source/puller.ts";
import type { AsyncSource, Signal } from "../types.ts";
import { Cache } from "./cache.ts";
import { type Entry, Heap } from "./heap.ts";
import type { Hold } from "./holds.ts";

/** What a read returns to be run again at the next value, with no new promise. */
export const AGAIN: unique symbol = Symbol();

/** It holds the values from `from` on, wherever its cursor goes. */
interface Waiter extends Hold {
  from: number;
  read: () => unknown;
  hold?: Entry<Hold>;
  readonly resolve: (value: never) => void;
  readonly reject: (error: unknown) => void;
}

/** The asynchronous pull loop. */
export class AsyncCache<T> extends Cache<T> {
  /** Unset once it has ended, thrown or been closed. */
  #source: Stepper | undefined;
  /** By the last index that each needs. */
  readonly #waiting = new Heap<Waiter>();
  readonly #unlisten: (() => void) | undefined;
  #pulling = false;
  #closing: Promise<void> | undefined;

  constructor(
    source: AsyncSource<unknown>,
    settings: Settings,
    inBlocks: boolean,
    signal: Signal | undefined,
  ) {
    super(settings, inBlocks);
    checkSignal(signal);
    // Only now, so that a bad option leaves a stream unlocked.
    this.array = (this.#source = openAsync(source)).array;
    this.#unlisten = listen(signal, (reason) => {
      if (this.stop) return;
      this.stop = "failed";
      this.error = reason;
      this.close();
    });
  }

  /** {@linkcode wait}, as a promise. */
  when<R>(
    from: number,
    last: number,
    read: () => R | typeof AGAIN,
  ): Promise<R> {
    return new Promise((resolve, reject) =>
      this.wait({ from, read, resolve, reject }, last)
    );
  }

  /** Runs a read as soon as `last` is cached or cannot be. */
  wait(waiter: Waiter, last: number): void {
    while (last < this.store.length || (this.stop && !this.overflow)) {
      last = this.store.length;
      if (this.#run(waiter)) return;
    }
    try {
      if (this.holds) {
        // A run above may have moved the cursor, and what is released is gone.
        waiter.from = Math.max(waiter.from, this.floor);
        waiter.hold = this.holds.add(waiter);
      }
      this.#waiting.add(waiter, last);
      // A pull in flight settles the reads when it lands.
      if ((this.flowing || this.#settle()) && !this.#pulling) this.#pull();
    } catch (error) {
      // The stack is full. The caller is told, so the read must not run later.
      waiter.read = ignore;
      throw error;
    }
  }

  async #pull(): Promise<void> {
    this.#pulling = true;
    do {
      let isOwnError = true;
      try {
        const result = await this.#source!.step();
        // A result after a close is dropped: a cancelled stream reports an end.
        if (this.stop) break;
        const item = unwrap(result);
        isOwnError = false;
        if (item !== END) this.accept(item);
        else {
          this.#source = undefined;
          this.stop = "ended";
        }
      } catch (error) {
        if (this.stop) break;
        if (isOwnError) this.#source = undefined;
        // No call before an await, for the error may be that the stack is full.
        this.stop = "failed";
        this.error = error;
        await undefined;
      }
    } while (this.#settle());
    this.#pulling = false;
  }

  /** Settles every read that it can, and says whether one needs a pull. */
  #settle(): boolean {
    try {
      do {
        this.#serve(this.store.length - 1);
      } while (this.#waiting.first && this.drain());
    } catch (error) {
      this.stop = "failed";
      this.error = error;
      this.overflow = undefined;
    }
    if (this.flowing) return !!this.#waiting.first;
    this.#serve(Infinity);
    if (this.stop) closeQuietly(this.#giveUpSource());
    return false;
  }

  // Reads run here, not after an await: a waiting next() must have moved its
  // cursor before the next value is counted against the limit.
  #serve(upTo: number): void {
    for (let entry; (entry = this.#waiting.first) && entry.key <= upTo;) {
      const { item: waiter } = entry;
      const { length } = this.store;
      this.#waiting.delete(entry);
      if (!this.#run(waiter)) this.#waiting.add(waiter, length);
      else if (waiter.hold) {
        this.holds!.delete(waiter.hold);
        this.release();
      }
    }
  }

  /** Settles a read, unless it wants more. */
  #run({ read, resolve, reject }: Waiter): boolean {
    try {
      const result = read();
      if (result === AGAIN) return false;
      resolve(result as never);
    } catch (error) {
      reject(error);
    }
    return true;
  }

  #giveUpSource(): Stepper | undefined {
    const source = this.#source;
    this.#source = undefined;
    this.#unlisten?.();
    return source;
  }

  close(): Promise<void> {
    if (!this.#closing) {
      this.#closing = this.#close();
      // A caller need not await close(), so its failure is never unhandled.
      this.#closing.catch(ignore);
    }
    return this.#closing;
  }

  async #close(): Promise<void> {
    this.stop ??= "closed";
    const source = this.#giveUpSource();
    this.#settle();
    // Behind a stalled pull, a generator's return() might never settle.
    if (this.#pulling) closeQuietly(source);
    else await source?.close();
  }
}
