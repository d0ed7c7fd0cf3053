import type { Window } from "./window.ts";

/**
 * The tracker of a recurrence. Its rule alone decides which values are kept, so
 * this one object is also the hold of the Memo, and of each cursor on it.
 */
export class RuleTracker {
  readonly window: Window;
  /** The `history` option. */
  readonly history: number;
  /** The `oldest` option: the index that the sequence started at. */
  readonly first: number = 0;
  /** The first index that the rule or any reader may read. */
  oldest = 0;
  /** At this length, a fill must call `release` again and check the limit. */
  checkAt = 0;
  readonly hasLetGo = false;
  /**
   * Whether the `checkpoint` option would serve a read that is refused now. Only
   * the cache knows, and only the advice in an error depends on it.
   */
  wouldCheckpointHelp: (() => boolean) | undefined;
  /** Whether a cursor has made a mark. An error then says why that did not help. */
  wasMarked = false;
  readonly #limit: number;

  /** The window must still be empty, so that its length is its first index. */
  constructor(window: Window, history: number, limit: number) {
    this.window = window;
    this.history = history;
    this.first = this.oldest = window.store.length;
    this.#limit = limit;
  }

  adviseBy(wouldCheckpointHelp: () => boolean): void {
    this.wouldCheckpointHelp = wouldCheckpointHelp;
  }

  get floor(): number {
    return this.oldest;
  }

  mayRead(index: number): boolean {
    return index >= this.oldest;
  }

  /** Moves `oldest` up, just before the rule is called for value `n`. */
  follow(n: number): void {
    const oldest = n - this.history;
    if (oldest > this.oldest) this.oldest = oldest;
  }

  /** Releases the values below `floor`, updates `checkAt`, and returns `floor`. */
  release(): number {
    const { oldest, window } = this;
    window.release(oldest);
    this.checkAt = Math.min(
      oldest + this.#limit,
      window.store.length + window.releaseStep,
    );
    return oldest;
  }

  /** The rule can release any value at any time, so a cursor checks each step. */
  releaseIfDue(): number {
    return 0;
  }

  // What a cursor does has no effect on which values are kept.
  step(): void {}
  seek(): void {}
  watch(): void {}
  letGo(): void {}
  addMark(): undefined {
    this.wasMarked = true;
  }
}
