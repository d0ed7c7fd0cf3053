import type { Tracker } from "./hold.ts";
import { RuleHold } from "./rule_hold.ts";
import type { Window } from "./window.ts";

/** The tracker of a recurrence: a hold that follows the rule, and releases the rest. */
export class RuleTracker extends RuleHold implements Tracker {
  readonly history: number;
  checkAt = 0;
  readonly #window: Window;
  readonly #limit: number;

  /** The window must still be empty, so that its length is its first index. */
  constructor(window: Window, history: number, limit: number) {
    super(window.store.length);
    this.history = history;
    this.#window = window;
    this.#limit = limit;
  }

  get floor(): number {
    return this.oldest;
  }

  /** Moves `oldest` up, just before the rule is called for value `n`. */
  follow(n: number): void {
    const oldest = n - this.history;
    if (oldest > this.oldest) this.oldest = oldest;
  }

  release(): number {
    const { oldest } = this;
    const window = this.#window;
    window.release(oldest);
    this.checkAt = Math.min(
      oldest + this.#limit,
      window.store.length + window.releaseStep,
    );
    return oldest;
  }
}
