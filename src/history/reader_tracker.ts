import { type Entry, Heap } from "../heap.ts";
import type { Window } from "./window.ts";

/** A cursor or a waiting read, which keeps the values from `start` on. */
export interface Reader {
  /** The first index that it needs. This never goes down. */
  readonly start: number;
  /** Where the reader is, if it is a cursor. */
  readonly index?: number;
  /** The open mark that keeps `start` from following `index`, if there is one. */
  readonly mark?: number | undefined;
}

/** Calls `letGo` on the hold of a cursor that has been collected. */
export type Registry = FinalizationRegistry<{ letGo(): void }>;

/**
 * The most cursors in one FinalizationRegistry. JavaScriptCore takes quadratic
 * time to collect entries that have unregister tokens, so each registry is kept
 * small. Without the tokens, a loop that makes and closes forks would keep all
 * their entries until the loop ends.
 */
const REGISTRY_SIZE = 1000;

/** Tracks which values of a window its readers need, and releases the others. */
export class ReaderTracker {
  readonly window: Window;
  readonly history: number;
  checkAt = 0;
  readonly #limit: number;
  /**
   * The readers, sorted by `start`. A cursor does not update its key as it
   * moves, which would slow each step. `slowest` corrects the keys when it
   * needs them.
   */
  readonly #heap = new Heap<Reader>();
  #cursors = 0;
  /** What `floor` was when a reader was last deleted. */
  #lastFloor = 0;
  /**
   * The registry that will watch the next cursor. Each cache has its own. A
   * global one would keep the cache alive whenever its source refers to one of
   * its cursors.
   */
  #registry: Registry | undefined;
  /** How many cursors were given a registry. */
  #watched = 0;

  constructor(window: Window, history: number, limit: number) {
    this.history = history;
    this.#limit = limit;
    this.window = window;
  }

  add(reader: Reader): Entry<Reader> {
    const entry = this.#heap.add(reader, reader.start);
    if (reader.index !== undefined) this.#cursors++;
    return entry;
  }

  delete(entry: Entry<Reader>): void {
    this.#lastFloor = this.floor;
    this.#heap.delete(entry);
    if (entry.item.index !== undefined) this.#cursors--;
    this.release();
  }

  registry(): Registry | undefined {
    // Some sandboxes hide the class. There a fork must be closed.
    if (typeof FinalizationRegistry !== "function") return;
    if (this.#watched++ % REGISTRY_SIZE === 0) {
      this.#registry = new FinalizationRegistry((hold) => hold.letGo());
    }
    return this.#registry;
  }

  get slowest(): Reader | undefined {
    let entry;
    while ((entry = this.#heap.first) && entry.key < entry.item.start) {
      this.#heap.rekey(entry, entry.item.start);
    }
    return entry?.item;
  }

  /** Once no cursor is left, it stops moving. */
  get floor(): number {
    return this.#cursors ? this.slowest!.start : this.#lastFloor;
  }

  release(): number {
    const { floor } = this;
    this.window.release(floor);
    const { store: { length }, releaseStep } = this.window;
    // A long fill normally has nothing to release. But if every cursor is ahead
    // of the cache, new values are not needed, and they may be large objects.
    const step = length < floor ? releaseStep : Infinity;
    this.checkAt = Math.min(floor + this.#limit, length + step);
    return floor;
  }
}
