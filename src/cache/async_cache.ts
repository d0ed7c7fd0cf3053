import { CursorHold } from "../history/cursor_hold.ts";
import type { Hold } from "../history/hold.ts";
import { ReaderTracker } from "../history/reader_tracker.ts";
import { checkSignal, listen } from "../signal.ts";
import type { ArrayPuller } from "../source/array.ts";
import { type AsyncStepper, openAsync } from "../source/async.ts";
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
  Options,
  SignalOptions,
} from "../types.ts";
import { Cache, type Stop } from "./cache.ts";
import { ASYNC_OPTIONS, readOptions } from "./options.ts";
import { checkReadable, type Read } from "./reads.ts";
import { checkReopen, openAgain, type Reopen } from "./reopen.ts";
import type { Search } from "./search.ts";
import { AGAIN, tryToSettle, type Waiter, Waiting } from "./waiting.ts";

/** The asynchronous pull loop. */
export class AsyncCache<T> extends Cache<T, ReaderTracker> {
  #array: ArrayPuller<unknown> | undefined;
  /** Unset once the source has ended, thrown or been closed. */
  #source: Stepper | undefined;
  /** The iterator or stream of the source, for as long as a retry may replace it. */
  #upstream: object | undefined;
  readonly #waiting = new Waiting(this.store, this.tracker, () => this.#wake());
  private readonly signal: AbortSignal | undefined;
  private unlisten: (() => void) | undefined;
  private pulling = false;
  private closing: Promise<void> | undefined;
  protected stop: Stop | undefined;
  protected error: unknown;

  constructor(
    kind: "values" | "blocks",
    source: AsyncSource<unknown>,
    options: Options<unknown, unknown> & SignalOptions | undefined,
  ) {
    super(kind, readOptions(options, ASYNC_OPTIONS), ReaderTracker);
    checkSignal(this.signal = options?.signal);
    // The source is opened last, so a bad option leaves a stream unlocked.
    this.#adopt(openAsync(source));
  }

  #adopt(source: AsyncStepper): void {
    this.#upstream = source.upstream;
    this.#source = source;
    this.#array = source.array;
    this.unlisten = listen(this.signal, (reason) => {
      if (this.stop) return;
      this.stop = "aborted";
      this.error = reason;
      // Reads report the signal's reason, so an error from closing is dropped.
      this.closing = this.close(reason).catch(ignore);
    });
  }

  holdFrom(oldest: number): Hold | undefined {
    return this.tracker && new CursorHold(this.tracker, oldest);
  }

  protected array(): ArrayPuller<unknown> | undefined {
    return this.#array;
  }

  /** Waits for the values that a bulk read needs, and gives its result. */
  run<R>({ start, last, finish }: Read<R>): Promise<R> {
    return new Promise((resolve, reject) =>
      this.wait({ start, finish, resolve, reject }, last)
    );
  }

  /** Calls `read` once `index` is cached. Gives `undefined` past the end. */
  async reach<R>(
    index: number,
    hold: Hold | undefined,
    read: () => R,
  ): Promise<R | undefined> {
    checkReadable(this, index, hold);
    if (index < this.store.length) return read();
    const finish = () => this.existsOrThrow(index, hold) ? read() : undefined;
    return await this.run({ start: index, last: index, finish });
  }

  /** A piece waits only for its first value. */
  lastOfPiece(start: number): number {
    return start;
  }

  /** Pulls until a search has its answer, and no further. */
  async search(
    search: Search,
    given: unknown,
    start: number,
    end: number,
    hold: Hold | undefined,
  ): Promise<number> {
    const target = search.prepare(this, given, start, end, hold);
    if (start >= end) return -1;
    start += 0; // This turns -0 into 0.
    const next = Math.max(start, this.store.length);
    // The answer is often cached, and then the search need not join the queue.
    const cached = start < next
      ? search.look(this, target, start, next, end, hold)
      : next;
    if (cached < next) return cached;
    const finish = (low: number) => {
      const high = this.store.length;
      const exists = this.existsOrThrow(low, hold, search.takesEnd);
      if (!exists) return search.atEnd(high);
      const found = search.look(this, target, low, high, end, hold);
      return found < high ? found : AGAIN;
    };
    const threshold = search.threshold(target);
    return await new Promise((resolve, reject) =>
      this.wait({ start, threshold, finish, resolve, reject }, next)
    );
  }

  /** Runs a read as soon as index `last` is cached, or is known never to be. */
  wait(waiter: Waiter, last: number): void {
    while (last < this.store.length || (this.stop && !this.hasSurplus())) {
      const { length } = this.store;
      if (tryToSettle(waiter, last)) return;
      last = length;
    }
    this.#waiting.add(waiter, last);
  }

  /** If a pull is already in flight, its loop will serve a new read too. */
  #wake(): void {
    if ((this.canPull() || this.#settle()) && !this.pulling) this.#pull();
  }

  async #pull(): Promise<void> {
    this.pulling = true;
    do {
      let isSourceError = true;
      try {
        const result = await this.#source!.step();
        // A result that comes after a close is dropped. A cancelled stream
        // reports an end, which is not the end of the sequence.
        if (this.stop) break;
        const item = unwrap(result);
        isSourceError = false;
        if (item === END) {
          this.#source = undefined;
          this.stop = "ended";
        } else if (this.store.length < this.checkAt()) this.store.push(item);
        else this.acceptBlock(this.kind === "blocks" ? item : [item]);
      } catch (error) {
        if (this.stop) break;
        if (isSourceError) this.#source = undefined;
        // The stack may be full, so no function is called until after an await.
        this.stop = "failed";
        this.error = error;
        await undefined;
      }
    } while (this.#settle());
    this.pulling = false;
  }

  /** Serves every read that can be served. True if a read still needs a pull. */
  #settle(): boolean {
    try {
      do {
        this.#waiting.serve("cached");
      } while (this.#waiting.hasAny() && this.acceptSurplus());
    } catch (error) {
      this.stop = "failed";
      this.error = error;
    }
    if (this.canPull()) return this.#waiting.hasAny();
    this.#finishAll();
    return false;
  }

  /** No more values can come for now, so each read that waits gets its answer. */
  #finishAll(): void {
    this.withoutRetry(() => {
      this.#waiting.serve("all");
      if (this.stop) closeQuietly(this.#giveUpSource());
    });
  }

  #giveUpSource(): Stepper | undefined {
    const source = this.#source;
    this.#source = undefined;
    if (this.stop !== "failed") this.#upstream = undefined;
    this.unlisten?.();
    return source;
  }

  /**
   * No pull of the old source is in flight once `pulling` is false, so none of
   * its results can come late. Its clean-up is not waited for.
   */
  retry(reopen: Reopen<AsyncSource<unknown>>): boolean {
    checkReopen(reopen, this.kind);
    if (this.pulling || !this.canRetry()) return false;
    const source = this.withoutRetry(() =>
      openAgain(reopen(this.store.length), this.#upstream, openAsync)
    );
    // `reopen` may have closed or aborted the sequence.
    if (!this.canRetry()) {
      closeQuietly(source, this.signal?.reason);
      return false;
    }
    this.#adopt(source);
    this.clearFailure();
    return true;
  }

  /** A failure ends the listening, so a later abort shows only on the signal. */
  protected override canRetry(): boolean {
    return super.canRetry() && !this.signal?.aborted;
  }

  /** `reason` is what a web stream is cancelled with. */
  close(reason: unknown): Promise<void> {
    if (!this.closing) {
      this.closing = this.#close(reason);
      // A caller need not await close(), so this prevents an unhandled
      // rejection.
      this.closing.catch(ignore);
    }
    return this.closing;
  }

  async #close(reason: unknown): Promise<void> {
    this.barRetry();
    this.stop ??= "closed";
    const source = this.#giveUpSource();
    this.#settle();
    // A generator's return() waits for the pull in flight, which may never
    // finish. So in that case the close is not awaited.
    if (this.pulling) closeQuietly(source, reason);
    else await source?.close(reason);
  }
}
