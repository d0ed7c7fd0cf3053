import { type Entry, Heap } from "./heap.ts";

/** A cursor or a waiting read, which keeps the values from `from` on. */
export interface Hold {
  /** It never goes down. */
  readonly from: number;
  /** Where it is, if it is a cursor. */
  readonly index?: number;
}

interface Droppable {
  letGo(): void;
}

/** Who still needs which values, in a cache with `history`. */
export class Holds {
  /** A key may lag behind its hold, so that moving on costs a cursor nothing. */
  readonly #heap = new Heap<Hold>();
  #floor = 0;
  #cursors = 0;
  /** Its own, for a shared one would keep a source that reads a cursor alive. */
  #dropped: FinalizationRegistry<Droppable> | undefined;

  add(hold: Hold): Entry<Hold> {
    const entry = this.#heap.add(hold, hold.from);
    if (hold.index !== undefined) this.#cursors++;
    return entry;
  }

  delete(entry: Entry<Hold>): void {
    this.#floor = this.floor;
    this.#heap.delete(entry);
    if (entry.item.index === undefined) return;
    this.#cursors--;
    this.#dropped?.unregister(entry.item);
  }

  /** Lets go of `hold` once nothing refers to its cursor. */
  watch(cursor: object, hold: Droppable): void {
    // Some sandboxes hide it. There a fork must be closed.
    if (typeof FinalizationRegistry !== "function") return;
    this.#dropped ??= new FinalizationRegistry((hold) => hold.letGo());
    this.#dropped.register(cursor, hold, hold);
  }

  /** The hold that is furthest behind. */
  get last(): Hold | undefined {
    let entry;
    while ((entry = this.#heap.first) && entry.key < entry.item.from) {
      this.#heap.rekey(entry, entry.item.from);
    }
    return entry?.item;
  }

  /** The lowest index that is held. With no cursor left, it stays as it was. */
  get floor(): number {
    return this.#cursors ? this.last!.from : this.#floor;
  }
}
