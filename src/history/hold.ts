import type { Entry } from "../heap.ts";
import type { Holder, Holds } from "./holds.ts";

/**
 * With `history`, the range of values that one cursor or rule may read. The
 * cache keeps that range in memory, or "holds" it, until the hold lets go.
 */
export class Hold implements Holder {
  readonly history: number = 0;
  /**
   * A copy of the cursor's index. A hold must not refer to its cursor, or a
   * dropped cursor would never be collected.
   */
  index = 0;
  readonly #holds: Holds;
  readonly #entry: Entry<Holder> | undefined;
  /**
   * What `start` was after the last seek. It keeps `start` from going down
   * after a seek backwards, and lets a step forwards change only `index`.
   */
  #startAtSeek = 0;
  /** Where the cursor was when it last released what it had passed. */
  #releasedAt = 0;
  /** False if the cursor holds nothing, and can read only what others hold. */
  #isOpen = true;
  /**
   * The registry that watches the cursor. This reference keeps it alive,
   * because a registry that is collected reports nothing.
   */
  #registry: FinalizationRegistry<Hold> | undefined;

  constructor(holds: Holds, start = 0) {
    this.history = holds.history;
    this.#startAtSeek = start;
    this.#holds = holds;
    if (holds.ofRule) this.#isOpen = false;
    else this.#entry = holds.add(this);
  }

  /**
   * The first index that is held. It is `history` behind the furthest index
   * that the cursor has reached.
   */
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

  /** Records that the cursor has moved to `index`, forwards or backwards. */
  seek(index: number): void {
    this.#startAtSeek = Math.max(this.start, index - this.history);
    this.index = index;
    this.releaseIfDue();
  }

  /**
   * Releases the values that the cursor has left behind, once there are enough
   * to be worth it. Returns the index at which the cursor must call this again.
   */
  releaseIfDue(): number {
    // A cursor that holds nothing can lose its values whenever another one
    // moves, so it must check at every step.
    if (!this.#isOpen) return 0;
    const step = this.#holds.window.releaseStep;
    if (this.index >= this.#releasedAt + step) {
      this.#releasedAt = this.index;
      this.#holds.release();
    }
    return this.#releasedAt + step;
  }

  /** Arranges for `letGo` to be called if `cursor` is collected. */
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
