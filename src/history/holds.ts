import { type Entry, Heap } from "../heap.ts";
import type { Hold } from "./hold.ts";
import { OBJECT_STEP, type Window } from "./window.ts";

/** A cursor or a waiting read, which keeps the values from `start` on. */
export interface Holder {
  /** It never goes down. */
  readonly start: number;
  /** Where the holder is, if it is a cursor. */
  readonly index?: number;
}

/**
 * The most cursors in one registry. JavaScriptCore takes quadratic time to
 * collect the entries of a registry that have unregister tokens. The tokens are
 * needed, or a loop that closes its forks would keep every entry until it ends.
 */
const REGISTRY_SIZE = 1000;

/** Who still needs which values of a window. It releases all the others. */
export class Holds {
  readonly window: Window;
  readonly history: number;
  /**
   * The registry for the next cursor. A global one would keep the cache alive
   * whenever its source refers to one of its cursors.
   */
  #registry: FinalizationRegistry<Hold> | undefined;
  /** In a recurrence, the only hold that counts. Its cursors hold nothing. */
  ofRule: Hold | undefined;
  readonly #limit: number;
  #cursors = 0;
  /** A key may lag behind its holder, so that a step costs a cursor nothing. */
  readonly #heap = new Heap<Holder>();
  /** `floor` as it was when a holder last left. */
  #lastFloor = 0;
  /** At this length, a fill must call `release` again and check the limit. */
  checkAt = 0;
  /** How many cursors were given a registry. */
  #watched = 0;

  constructor(window: Window, history: number, limit: number) {
    this.history = history;
    this.#limit = limit;
    this.window = window;
  }

  add(holder: Holder): Entry<Holder> {
    const entry = this.#heap.add(holder, holder.start);
    if (holder.index !== undefined) this.#cursors++;
    return entry;
  }

  delete(entry: Entry<Holder>): void {
    this.#lastFloor = this.floor;
    this.#heap.delete(entry);
    if (entry.item.index !== undefined) this.#cursors--;
    this.release();
  }

  /** A registry that lets go of a hold once its cursor has been collected. */
  registry(): FinalizationRegistry<Hold> | undefined {
    // Some sandboxes hide the class. There a fork must be closed.
    if (typeof FinalizationRegistry !== "function") return;
    if (this.#watched++ % REGISTRY_SIZE === 0) {
      this.#registry = new FinalizationRegistry((hold) => hold.letGo());
    }
    return this.#registry;
  }

  /** The holder that is furthest behind. */
  get slowest(): Holder | undefined {
    let entry;
    while ((entry = this.#heap.first) && entry.key < entry.item.start) {
      this.#heap.move(entry, entry.item.start);
    }
    return entry?.item;
  }

  /** The lowest index that is held. With no cursor left, it stays as it was. */
  get floor(): number {
    return this.#cursors ? this.slowest!.start : this.#lastFloor;
  }

  /** Frees the values below `floor`, and returns that. */
  release(): number {
    const { floor } = this;
    this.window.release(floor);
    const { store: { length, type }, releaseStep } = this.window;
    // A fill must release as it goes if its rule moves the floor. It must also
    // if the cursors are ahead of it, and the values to come may be objects.
    let step = Infinity;
    if (this.ofRule) step = releaseStep;
    else if (length < floor) step = type ? releaseStep : OBJECT_STEP;
    this.checkAt = Math.min(floor + this.#limit, length + step);
    return floor;
  }
}
