import { allocate, type ElementType, type Slots } from "./element_type.ts";
import * as slots from "./slots.ts";

const { CHUNK_SIZE, chunkNumber } = slots;

/** A row of arrays of one size, which grows and shrinks without copying. */
export class Chunks {
  /** Whether views were handed out. They must never change, so no reuse. */
  lent = false;
  readonly #list: Slots[] = [];
  /** The index of the first slot. */
  #base = 0;
  /** A released chunk to fill again, since fresh memory is slow to touch. */
  #spare: Slots | undefined;

  /** Replaces all the chunks. */
  reset(list: Slots[], base: number): void {
    this.#list.splice(0, Infinity, ...list);
    // V8 folds a field that no one has written twice.
    if (base !== this.#base) this.#base = base;
    this.#spare = undefined;
  }

  /** The chunk that holds `index`. */
  of(index: number): Slots {
    return this.#list[chunkNumber(index - this.#base)];
  }

  /** Puts a blank chunk after the last one, or in its place. */
  renew(index: number, type: ElementType): Slots {
    const chunk = this.#spare instanceof type.array && !this.lent
      ? this.#spare
      : allocate(type, CHUNK_SIZE);
    this.#spare = undefined;
    return this.#list[chunkNumber(index - this.#base)] = chunk;
  }

  /** Drops the chunks before the one that holds `index`. */
  release(index: number): void {
    const count = chunkNumber(index - this.#base);
    if (!count) return;
    const [dropped] = this.#list.splice(0, count);
    if (!this.lent) this.#spare = dropped;
    this.#base += count * CHUNK_SIZE;
  }
}
