import type { Entry } from "../heap.ts";
import type { Holder, Holds } from "./holds.ts";

/** What one cursor or rule with `history` may read, and so keeps in memory. */
export class Hold implements Holder {
  readonly #entry: Entry<Holder> | undefined;
  /** Where the cursor is watched. A registry works only while it is kept. */
  #registry: FinalizationRegistry<Hold> | undefined;
  readonly #holds: Holds;
  /** False if the cursor holds nothing, and so reads only what others hold. */
  #isOpen = true;
  /** `start` as of the last seek, so that a step need only change `index`. */
  #startAtSeek = 0;
  /**
   * A copy of the cursor's index. A hold must not refer to its cursor, or a
   * dropped cursor would never be collected.
   */
  index = 0;
  readonly history: number = 0;
  /** Where the cursor was when it last released what it had passed. */
  #releasedAt = 0;

  constructor(holds: Holds, start = 0) {
    this.history = holds.history;
    this.#startAtSeek = start;
    this.#holds = holds;
    if (holds.ofRule) this.#isOpen = false;
    else this.#entry = holds.add(this);
  }

  /** `history` behind the furthest index that the cursor has had. */
  get start(): number {
    const start = this.index - this.history;
    return start > this.#startAtSeek ? start : this.#startAtSeek;
  }

  /** The first index that the cursor may read. */
  get oldest(): number {
    if (this.#isOpen) return this.start;
    return this.#holds.ofRule?.start ?? Math.max(this.start, this.#holds.floor);
  }

  /** Whether the cursor once held values, and has given them up. */
  get hasLetGo(): boolean {
    return !this.#isOpen && !!this.#entry;
  }

  /** Follows the cursor to any index. */
  seek(index: number): void {
    this.#startAtSeek = Math.max(this.start, index - this.history);
    this.index = index;
    this.release();
  }

  /**
   * Releases what the cursor has passed, once there is enough of it. Returns
   * the index at which the cursor must call again.
   */
  release(): number {
    // Another cursor can take this one's values away, so it asks at each step.
    if (!this.#isOpen) return 0;
    const step = this.#holds.window.releaseStep;
    if (this.index >= this.#releasedAt + step) {
      this.#releasedAt = this.index;
      this.#holds.release();
    }
    return this.#releasedAt + step;
  }

  /** Lets go by itself once `cursor` has been collected. */
  watch(cursor: object): void {
    if (!this.#isOpen || this.#registry) return;
    this.#registry = this.#holds.registry();
    this.#registry?.register(cursor, this, this);
  }

  letGo(): void {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    this.#holds.delete(this.#entry!);
    this.#registry?.unregister(this);
  }
}
