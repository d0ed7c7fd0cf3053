import { lengthOf, typedName, view } from "../block.ts";
import type { Block } from "../types.ts";
import {
  allocate,
  ANY,
  type ElementType,
  Family,
  holdsAll,
  misfit,
  type Slots,
  type TypedSlots,
  typeFor,
} from "./element_type.ts";
import { type Layout, ONE_RING, powerOfTwoFor } from "./layout.ts";
import * as slots from "./slots.ts";

// Local copies are faster, because V8 loads an import again at each use.
const CHUNK_SIZE = slots.CHUNK_SIZE;
const CHUNK_MASK = CHUNK_SIZE - 1;
const chunkNumber = slots.chunkNumber;
const save = slots.save;
const throwTransferred = slots.throwTransferred;
const { Uint, Float, Int } = Family;

export type Rule = (n: number, self: never) => unknown;

/** Values that can be read one at a time, whether or not they are in arrays. */
export interface Values<T> {
  /** The `type` option. */
  readonly type: ElementType | undefined;
  /** The index after the last value. */
  readonly length: number;
  /** The value at `index`, which must be known and not released. */
  get(index: number): T;
}

/**
 * Values by index, in one array or in a row of chunks. Either way, the value at
 * `i` is `arrayOf(i)[i & mask]`.
 *
 * One class serves every layout, because reads are faster when V8 sees only one
 * shape of object. Other files may read its fields, but only a store writes
 * them.
 */
export class Store<T> implements Values<T> {
  readonly type: ElementType | undefined;
  /** How many values were appended, released ones included. */
  length = 0;
  mask = 0;
  /** The array that takes the next value: the only one, or the last chunk. */
  tail: Slots;
  /** Unset while the tail is the only array. */
  chunks: Slots[] | undefined;
  /** The index of the first slot of the first chunk. */
  base = 0;
  /** In a recurrence, the first index that may be read now. */
  floor = 0;
  readonly #layout: Layout;
  #tailType: ElementType;
  /** The values below this index are gone. */
  #released = 0;
  /** From this length on, the tail may have no room left. */
  #full = 0;
  /** What `expect` was last given. */
  #expected = 0;
  /** Below this index, the tail is a plain array that grows by itself. */
  #growsTo = 0;
  /** Where the loop in `slide` or `pushEach` stops. */
  #slidesTo = 0;

  /**
   * The first array has `size` slots. Without `size`, it is an empty plain array
   * that grows as it is written to. With a `size` of 0, the store is a row of
   * chunks from the start. The first value gets the index `start`.
   */
  constructor(
    layout: Layout,
    type: ElementType | undefined,
    size?: number,
    start = 0,
  ) {
    this.#layout = layout;
    this.type = type;
    this.#tailType = type ?? ANY;
    if (size === undefined) {
      // A copy of a constant array would make short caches a third slower on Bun.
      this.tail = [];
      size = this.#growsTo = CHUNK_SIZE;
    } else this.tail = allocate(this.#tailType, size);
    this.length = this.floor = this.#released = start;
    this.#full = start + size;
    if (size > 0) this.mask = powerOfTwoFor(size) - 1;
    else {
      this.chunks = [];
      this.mask = CHUNK_MASK;
      this.base = start - start % CHUNK_SIZE;
    }
  }

  /**
   * The value at `index`, which must be stored. `array[slot]` is repeated on
   * purpose, for the reason at the top of slots.ts. A call to that file would
   * make this too large for the engine to inline into a scanner's loop.
   */
  get(index: number): T {
    const { chunks, type } = this;
    let array;
    if (chunks === undefined) array = this.tail;
    else {
      array = chunks[chunkNumber(index - this.base)]!;
      if (type === undefined) return array[index & CHUNK_MASK] as T;
    }
    const slot = index & this.mask;
    if (type === undefined) return array[slot] as T;
    const { family } = type;
    return (family === Uint
      ? array[slot]
      : family === Float
      ? array[slot]
      : family === Int
      ? array[slot]
      : array[slot]) as T ?? throwTransferred();
  }

  /** A shorter `get`, for a list without `type` that has grown into chunks. */
  getPlain(index: number): T {
    return this.chunks![chunkNumber(index)]![index & CHUNK_MASK] as T;
  }

  arrayOf(index: number): Slots {
    const { chunks } = this;
    if (chunks === undefined) return this.tail;
    return chunks[chunkNumber(index - this.base)]!;
  }

  /** Where the array that holds `index` ends or wraps, or `end` if sooner. */
  arrayEnd(index: number, end: number): number {
    return Math.min(index + (this.mask + 1 - (index & this.mask)), end);
  }

  /** Whether later values may overwrite the slots of released ones. */
  reusesSlots(): boolean {
    return this.#layout.isRing && this.chunks === undefined;
  }

  /** How many values have not been released. A `slide` that threw may leave it high. */
  held(): number {
    return this.length - this.#released;
  }

  /** Says that the store may soon have this length, so it can grow in one step. */
  expect(length: number): void {
    this.#expected = length;
  }

  /** Appends a value, or throws if it does not fit `type`. */
  push(value: unknown): void {
    const index = this.length;
    if (index < this.#growsTo) this.tail[index] = value;
    else this.#put(index, value);
    this.length = index + 1;
  }

  /** Takes back the value that was appended last. */
  pop(): void {
    this.length--;
  }

  setFloor(index: number): void {
    this.floor = index;
  }

  /**
   * Appends the values of a rule to a ring, up to `end`, with `floor` following
   * `reach` behind. It never makes room: each value overwrites the one that had
   * its slot, so the ring must have more than `reach` slots. Only the last
   * `keep` values are of use, and it clears the others, which may be objects.
   * To skip that among numbers would earn under 5%.
   */
  slide(
    rule: Rule,
    self: never,
    end: number,
    reach: number,
    keep: number,
  ): void {
    const { tail, mask, type } = this;
    this.#slidesTo = end;
    for (let n = this.length; n < this.#slidesTo; n++) {
      this.floor = n - reach;
      const value = rule(n, self);
      if (type === undefined) {
        tail[n - keep & mask] = 0;
        tail[n & mask] = value;
      } else if (!save(type, tail, n & mask, value)) this.#widen(value);
      this.length = n + 1;
    }
    this.#released = this.#firstHeld();
  }

  /**
   * Does what `slide` does, in chunks or near the start of a sequence. `floor`
   * stays at `first` or above.
   */
  pushEach(
    rule: Rule,
    self: never,
    end: number,
    reach: number,
    first: number,
  ): void {
    this.#slidesTo = end;
    for (let n = this.length; n < this.#slidesTo; n++) {
      this.floor = Math.max(n - reach, first);
      this.push(rule(n, self));
    }
  }

  /**
   * `#released`, or later if a `slide` that threw has overwritten more. A `finally`
   * cannot record that, because Firefox may skip one when the stack is full.
   */
  #firstHeld(): number {
    if (this.chunks) return this.#released;
    return Math.max(this.#released, this.length - this.mask - 1);
  }

  /** Ends a `slide` or a `pushEach` after the value that its rule is computing. */
  halt(): void {
    this.#slidesTo = 0;
  }

  /** Empties a ring. Its next value gets the index `start`. */
  restart(start: number): void {
    this.release(this.length);
    this.length = this.floor = this.#released = start;
    this.#full = start + this.mask + 1;
  }

  /**
   * Appends a typed array that fits to an empty ring of its type. Unlike `append`,
   * it adds all the values or none, even if the stack overflows.
   */
  load(block: TypedSlots): void {
    const tail = this.tail as TypedSlots;
    const slot = this.length & this.mask;
    const room = tail.length - slot;
    tail.set(block.subarray(0, room), slot);
    tail.set(block.subarray(room, block.length), 0);
    this.length += block.length;
  }

  #put(index: number, value: unknown): void {
    if (index >= this.#full) this.#makeRoom(value, 1);
    if (!save(this.#tailType, this.tail, index & this.mask, value)) {
      this.#widen(value);
    }
  }

  /** Stores a value that did not fit the last chunk, in a wider copy of it. */
  #widen(value: unknown): void {
    const narrow = slots.intact(this.tail);
    if (this.type) throw misfit(this.type, this.length, value);
    const type = typeFor(value);
    const wide = allocate(type, CHUNK_SIZE);
    const slot = this.length & this.mask;
    for (let i = 0; i < slot; i++) wide[i] = narrow[i];
    wide[slot] = value;
    this.#setLastChunk(wide, type);
  }

  #setLastChunk(array: Slots, type: ElementType): void {
    this.tail = this.chunks![chunkNumber(this.length - this.base)] = array;
    this.#tailType = type;
  }

  /** Appends part of a block, up to its first value that does not fit. */
  append(block: Block<unknown>, start: number, end: number): void {
    if (!Array.isArray(block)) return this.#appendTyped(block, start, end);
    while (start < end) this.push(block[start++]);
  }

  #appendTyped(block: Block<unknown>, start: number, end: number): void {
    const name = typedName(block)!;
    const count = end - start;
    // A ring makes room for the whole block first. Halfway through, the part that
    // is stored would count as held, and could turn the ring into chunks.
    if (this.reusesSlots() && this.length + count > this.#full) {
      this.#makeRoom(block[start], count);
    }
    while (start < end) {
      if (this.length >= this.#full) this.#makeRoom(block[start], count);
      const room = this.arrayEnd(this.length, this.#full) - this.length;
      const stop = Math.min(start + room, end);
      if (holdsAll(this.#tailType, name)) {
        const isWhole = stop - start === lengthOf(block);
        (slots.intact(this.tail) as TypedSlots).set(
          isWhole ? block : view(block, start, stop),
          this.length & this.mask,
        );
        this.length += stop - start;
        start = stop;
      }
      while (start < stop) this.push(block[start++]);
    }
  }

  /** Lets go of the values below `end`, which is at most `length`. */
  release(end: number): void {
    const { chunks, mask } = this;
    // Clearing a slot lets its object be collected. A typed array has none.
    for (let i = this.#firstHeld(), stop; i < end; i = stop) {
      const array = this.arrayOf(i);
      stop = this.arrayEnd(i, end);
      if (!Array.isArray(array)) continue;
      while (i < stop) array[i++ & mask] = 0;
    }
    const passed = chunks ? chunkNumber(end - this.base) : 0;
    if (passed) this.base += chunks!.splice(0, passed).length * CHUNK_SIZE;
    this.#released = end;
  }

  /** Raises `#full`. `next` is the first of `count` values to be appended. */
  #makeRoom(next: unknown, count: number): void {
    const start = this.#released;
    const size = this.chunks ? 0 : this.tail.length;
    const wanted = this.#layout.sizeFor({
      held: this.held(),
      count,
      expected: this.#expected,
      size,
    });
    if (wanted === undefined) this.#extendChunks(next);
    else if (wanted === size) this.#full = start + size;
    else this.#moveTo(new Store(ONE_RING, this.type, wanted, start));
  }

  /**
   * Adds a chunk if the last one is full. A store that is still one array first
   * moves its values into chunks.
   */
  #extendChunks(next: unknown): void {
    if (!this.chunks) {
      this.#moveTo(new Store(ONE_RING, this.type, 0, this.#released));
    }
    if (this.length < this.#full) return;
    const type = this.type ?? typeFor(next);
    const full = this.arrayEnd(this.length, this.length + CHUNK_SIZE);
    this.#setLastChunk(allocate(type, CHUNK_SIZE), type);
    this.#full = full;
  }

  /**
   * Copies the values into `target`, and then takes over its arrays. In that
   * order, a stack overflow during the copy loses nothing.
   */
  #moveTo(target: Store<unknown>): void {
    for (let i = this.#released, stop; i < this.length; i = stop) {
      stop = this.arrayEnd(i, this.length);
      const array = slots.intact(this.arrayOf(i)) as unknown[];
      target.append(array, i & this.mask, (i & this.mask) + (stop - i));
    }
    this.tail = target.tail;
    this.#tailType = target.#tailType;
    this.chunks = target.chunks;
    this.mask = target.mask;
    this.#full = target.#full;
    this.base = target.base;
  }
}
