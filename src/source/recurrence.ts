import type { Puller } from "./puller.ts";

/** The values of a function of the index, which never end. */
export class RecurrencePuller<T, Self> implements Puller<T> {
  readonly #rule: (n: number, self: Self) => T;
  readonly #self: Self;
  #n: number;

  constructor(rule: (n: number, self: Self) => T, self: Self, first: number) {
    this.#rule = rule;
    this.#self = self;
    this.#n = first;
  }

  pull(): T {
    const rule = this.#rule;
    return rule(this.#n++, this.#self);
  }

  close(): void {}
}
