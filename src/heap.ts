/** An item's place in a heap. */
export interface Entry<T> {
  readonly item: T;
  readonly turn: number;
  key: number;
  place: number;
}

/**
 * Items by lowest key, and first come first among equals. Each change is
 * O(log n). Keys are only compared, so bigints or strings work as numbers do.
 */
export class Heap<T> {
  readonly #entries: Entry<T>[] = [];
  #turns = 0;

  get first(): Entry<T> | undefined {
    return this.#entries.length ? this.#entries[0] : undefined;
  }

  /** An item that comes back may pass its old `turn`, to keep its rank. */
  add(item: T, key: number, turn: number = this.#turns++): Entry<T> {
    const entry = { item, turn, key, place: 0 };
    this.#settle(entry, this.#entries.length, key);
    return entry;
  }

  move(entry: Entry<T>, key: number): void {
    this.#settle(entry, entry.place, key);
  }

  delete(entry: Entry<T>): void {
    const last = this.#entries[this.#entries.length - 1]!;
    if (last !== entry) this.#settle(last, entry.place, last.key, 1);
    this.#entries.pop();
  }

  /**
   * Puts `entry` at `place`, then up or down to where it belongs. It makes no
   * call, so that a stack overflow cannot leave it half done.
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
