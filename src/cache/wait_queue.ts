// Waiting reads, in the order in which a source can serve them.

export interface Waiter {
  /** The last index that the read needs. */
  readonly index: number;
}

/** Lowest index first, and first come first served among equals. */
export class WaitQueue<W extends Waiter> {
  #waiters: W[] = [];
  /** Waiters before this are served. `shift()` would be O(n) on a long list. */
  #head = 0;
  #sorted = true;

  get isEmpty(): boolean {
    return this.#waiters.length === 0;
  }

  add(waiter: W): void {
    const waiters = this.#waiters;
    if (!this.isEmpty && waiter.index < waiters[waiters.length - 1].index) {
      this.#sorted = false;
    }
    waiters.push(waiter);
  }

  /** Removes the first waiter, unless its index is over `index`. */
  takeUpTo(index: number): W | undefined {
    if (this.isEmpty) return undefined;
    if (!this.#sorted) {
      this.#compact();
      this.#waiters.sort((a, b) => a.index - b.index);
      this.#sorted = true;
    }
    const waiter = this.#waiters[this.#head];
    if (waiter.index > index) return undefined;
    if (++this.#head * 2 >= this.#waiters.length) this.#compact();
    return waiter;
  }

  #compact(): void {
    this.#waiters = this.#waiters.slice(this.#head);
    this.#head = 0;
  }
}
