/** An item's place in a heap. */
export interface Entry<T> {
  readonly item: T;
  readonly turn: number;
  key: number;
  place: number;
}

/**
 * A priority queue. The item with the lowest key is first, and items with equal
 * keys keep the order in which they were added. Each change is O(log n). Keys
 * are only compared, so they may also be bigints or strings.
 */
export class Heap<T> {
  readonly #entries: Entry<T>[] = [];
  #turns = 0;

  get first(): Entry<T> | undefined {
    return this.#entries.length ? this.#entries[0] : undefined;
  }

  /**
   * An item that is added again may pass its old `turn`, to keep its rank in a
   * tie.
   */
  add(item: T, key: number, turn: number = this.#turns++): Entry<T> {
    const entry = { item, turn, key, place: 0 };
    this.#settle(entry, this.#entries.length, key);
    return entry;
  }

  rekey(entry: Entry<T>, key: number): void {
    this.#settle(entry, entry.place, key);
  }

  delete(entry: Entry<T>): void {
    const last = this.#entries[this.#entries.length - 1]!;
    if (last !== entry) this.#settle(last, entry.place, last.key, 1);
    this.#entries.pop();
  }

  /**
   * Puts `entry` at `place`, then moves it up or down to where it belongs.
   * `leaving` is 1 if the last place is about to be removed. It calls no
   * function, so a stack overflow cannot leave the heap half changed.
   */
  #settle(entry: Entry<T>, place: number, key: number, leaving = 0): void {
    const entries = this.#entries;
    const { turn } = entry;
    while (place > 0) {
      const up = place - 1 >> 1;
      const parent = entries[up]!;
      if (parent.key === key ? parent.turn < turn : parent.key < key) break;
      (entries[place] = parent).place = place;
      place = up;
    }
    const end = entries.length - leaving;
    for (let down; (down = 2 * place + 1) < end; place = down) {
      let child = entries[down]!;
      const other = down + 1 < end ? entries[down + 1]! : child;
      if (
        other.key === child.key
          ? other.turn < child.turn
          : other.key < child.key
      ) {
        child = entries[++down]!;
      }
      if (key === child.key ? turn < child.turn : key < child.key) break;
      (entries[place] = child).place = place;
    }
    (entries[place] = entry).place = place;
    entry.key = key;
  }
}
