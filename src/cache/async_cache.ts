// The asynchronous pull loop.

import { type AsyncPuller, openAsync } from "../source/async.ts";
import { Cache, type Hold } from "./cache.ts";
import type { Settings } from "../options.ts";
import { closeQuietly, isDone } from "../source/sync.ts";
import type { AsyncSource } from "../types.ts";
import { type Waiter, WaitQueue } from "./wait_queue.ts";

interface Read extends Waiter, Hold {
  readonly read: () => unknown;
  readonly resolve: (value: never) => void;
  readonly reject: (error: unknown) => void;
}

export class AsyncCache<T, V> extends Cache<T, V, AsyncPuller<unknown>> {
  readonly #waiting = new WaitQueue<Read>();
  #pulling = false;
  #closing: Promise<void> | undefined;

  constructor(
    source: AsyncSource<unknown>,
    settings: Settings,
    inBlocks = false,
  ) {
    super(source, openAsync, settings, inBlocks);
  }

  /**
   * Runs `read` as soon as `index` is cached or cannot be. Until then it holds
   * the values from `oldest` on, wherever its cursor goes.
   */
  when<R>(oldest: number, index: number, read: () => R): Promise<R> {
    return new Promise((resolve, reject) => {
      if (index < this.chunks.length) return resolve(read());
      const waiter = { oldest, index, read, resolve, reject };
      this.holds?.add(waiter);
      this.#waiting.add(waiter);
      // A pull in flight settles the reads when it lands.
      if (this.#pulling && this.flowing) return;
      if (this.#settle()) this.#pull();
    });
  }

  async #pull(): Promise<void> {
    this.#pulling = true;
    do {
      try {
        const result = await this.iterator!.next();
        // A result after a close is dropped: a cancelled stream reports an end.
        if (!this.flowing) break;
        if (isDone(result)) this.end();
        else this.accept(result.value);
      } catch (error) {
        if (this.flowing) this.fail(error);
      }
    } while (this.#settle());
    this.#pulling = false;
  }

  /** Settles every read that it can, and says whether one needs a pull. */
  #settle(): boolean {
    const { chunks } = this;
    this.#serve(chunks.length - 1);
    while (!this.#waiting.isEmpty && this.drain()) {
      this.#serve(chunks.length - 1);
    }
    if (this.flowing) return !this.#waiting.isEmpty;
    this.#serve(Infinity);
    closeQuietly(this.takeUnfinished());
    return false;
  }

  // Reads run here, not after an await: a waiting next() must have moved its
  // cursor before the next value is counted against the limit.
  #serve(upTo: number): void {
    for (let waiter; (waiter = this.#waiting.takeUpTo(upTo));) {
      try {
        waiter.resolve(waiter.read() as never);
      } catch (error) {
        waiter.reject(error);
      }
      this.holds?.delete(waiter);
    }
  }

  close(): Promise<void> {
    if (!this.#closing) {
      this.#closing = this.#close();
      // A caller need not await close(), so its failure is never unhandled.
      this.#closing.catch(() => {});
    }
    return this.#closing;
  }

  async #close(): Promise<void> {
    this.shut("closed");
    const iterator = this.takeUnfinished();
    this.#settle();
    // Behind a stalled pull, a generator's return() might never settle.
    if (this.#pulling) closeQuietly(iterator);
    else await iterator?.return?.();
  }
}
