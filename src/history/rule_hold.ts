import type { Hold } from "./hold.ts";

/**
 * The hold of a recurrence. Its rule alone decides which values are kept, so the
 * Memo and all its cursors share this one, and what they do has no effect on it.
 */
export class RuleHold implements Hold {
  /** The `oldest` option: the index that the sequence started at. */
  readonly first: number = 0;
  readonly hasLetGo = false;

  constructor(first: number) {
    this.first = first;
  }

  get oldest(): number {
    return this.first;
  }

  mayRead(index: number): boolean {
    return index >= this.oldest;
  }

  /** The rule can release any value at any time, so a cursor checks each step. */
  releaseIfDue(): number {
    return 0;
  }

  step(): void {}
  seek(): void {}
  addMark(): undefined {}
  watch(): void {}
  letGo(): void {}
}
