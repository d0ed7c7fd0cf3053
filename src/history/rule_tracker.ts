import type { Store } from "../storage/store.ts";
import type { Tracker } from "./hold.ts";
import { RuleHold } from "./rule_hold.ts";
import type { Window } from "./window.ts";

/** The tracker of a recurrence: a hold that follows the rule, and releases the rest. */
export class RuleTracker extends RuleHold implements Tracker {
  readonly history: number;
  checkAt = 0;
  readonly #window: Window;
  readonly #store: Store<unknown>;
  readonly #limit: number;

  constructor(window: Window, history: number, limit: number, first: number) {
    super(first);
    this.history = history;
    this.#window = window;
    this.#store = window.store;
    this.#limit = limit;
  }

  /** It is in the store, where the rule's loop and its reads find it soonest. */
  override get oldest(): number {
    return this.#store.floor;
  }

  get floor(): number {
    return this.oldest;
  }

  /** Moves `oldest` up, just before the rule is called for value `n`. */
  follow(n: number): void {
    const oldest = n - this.history;
    if (oldest > this.oldest) this.#store.setFloor(oldest);
  }

  /**
   * Whether the store can `slide`: it is a ring with a whole `history` behind its
   * end, and both it and `limit` have room for one value more.
   */
  canSlide(): boolean {
    const { history } = this;
    const store = this.#store;
    return store.reusesSlots() && store.length - history >= store.floor &&
      history <= store.mask && history < this.#limit;
  }

  release(): number {
    const { oldest } = this;
    const window = this.#window;
    window.release(oldest);
    this.checkAt = Math.min(
      oldest + this.#limit,
      this.#store.length + window.releaseStep,
    );
    return oldest;
  }
}
