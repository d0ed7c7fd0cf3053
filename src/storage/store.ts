// Values by index, in whatever arrays fit their kind and their number.

import { lengthOf, typedName, view } from "../block.ts";
import type { Block } from "../types.ts";
import { Chunks } from "./chunks.ts";
import { copyInto } from "./copy.ts";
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
import * as slots from "./slots.ts";

const { CHUNK_SIZE, loadNarrow, lost, save } = slots;
const { Any, Int32, Float64, Uint } = Family;

/** A typed array is slow to make, so this many values start in a plain one. */
const PLAIN_START = 4096;
/** V8 keeps a typed array of up to 64 bytes on its heap, which is quicker. */
const TYPED_START = 8;
/** The most that `reserve` takes, since the source may end sooner. */
const RESERVABLE = 1024;
const SMALLEST = 256;
const LARGEST = 4 * CHUNK_SIZE;

/**
 * A list that grows at its end and is released from its start.
 *
 * Up to a size, the values are in one array, a single load away. It doubles as
 * it fills, or wraps round as a ring when values are released. Beyond that size
 * they are in chunks. Either way, value `i` is `arrayOf(i)[i & mask]`.
 */
export class Store<T> {
  /** How many values were appended, released ones included. */
  length = 0;
  mask = 0;
  /** The `type` option. Without it, each array is as narrow as it can be. */
  declare readonly type: ElementType | undefined;
  readonly #isWindow: boolean;
  /** The least size of a new array. */
  readonly #least: number;
  readonly #chunks = new Chunks();
  /** The one array, or the last chunk. */
  #tail: Slots;
  #tailType: ElementType;
  /** That of `#tailType`, one load nearer. */
  #family = 0;
  #isChunked = false;
  /** Values below this index are released. */
  #start = 0;
  /** The length at which the tail has no room left. */
  #full = 0;

  constructor(
    type: ElementType | undefined,
    capacity: number,
    isWindow: boolean,
  ) {
    this.type = type;
    this.#isWindow = isWindow;
    this.#least = isWindow || capacity < SMALLEST
      ? SMALLEST
      : Math.min(capacity, LARGEST);
    this.#tail = type ? allocate(type, TYPED_START) : [];
    this.#tailType = type ?? ANY;
    this.#family = this.#tailType.family;
    this.#full = type ? TYPED_START : isWindow ? SMALLEST : PLAIN_START;
    this.mask = this.#full - 1;
  }

  /** The value at an index that is stored. For the repeats, see slots.ts. */
  get(index: number): T {
    let array;
    if (this.#isChunked === true) {
      array = this.#chunks.of(index);
      // Without a `type`, each chunk has a family of its own.
      if (this.type === undefined) return array[index & CHUNK_SIZE - 1] as T;
    } else array = this.#tail;
    const slot = index & this.mask;
    switch (this.#family) {
      case Any:
        return array[slot] as T;
      case Int32:
        return array[slot] as T;
      case Float64:
        return (array[slot] ?? lost()) as T;
      case Uint:
        return (array[slot] ?? lost()) as T;
      default:
        return loadNarrow(this.#family, array, slot) as T;
    }
  }

  arrayOf(index: number): Slots {
    return this.#isChunked ? this.#chunks.of(index) : this.#tail;
  }

  /** Whether views may be handed out. If so, no slot is written twice. */
  lend(): boolean {
    if (this.#isChunked) this.#chunks.lent = true;
    return this.#isChunked || !this.#isWindow;
  }

  /** Grows the first plain array to `size` at once, and not step by step. */
  reserve(size: number): void {
    const { length } = this;
    const old = this.#tail;
    if (size > RESERVABLE || this.type || this.#isWindow || !length) return;
    // A small gain does not pay for the new array, and it would box each float.
    if (size < 2 * old.length + 128) return;
    if (typeFor(old[length - 1]).family === Float64) return;
    const array = allocate(ANY, size);
    copyInto(array, 0, this, 0, length);
    this.#tail = array;
  }

  /** Appends a value, or throws if it does not fit `type`. */
  push(value: unknown): void {
    const index = this.length;
    if (index === this.#full) this.#makeRoom(1, value);
    if (!save(this.#family, this.#tail, index & this.mask, value)) {
      this.#widen(value);
    }
    this.length = index + 1;
  }

  /** Appends part of a block, up to its first value that does not fit. */
  append(block: Block<unknown>, start: number, end: number): void {
    const name = Array.isArray(block) ? undefined : typedName(block);
    const count = end - start;
    while (!name && start < end) this.push(block[start++]);
    while (start < end) {
      if (this.length === this.#full) this.#makeRoom(count, block[start]);
      const slot = this.length & this.mask;
      const room = Math.min(this.#full - this.length, this.mask + 1 - slot);
      const stop = Math.min(start + room, end);
      if (holdsAll(this.#tailType, name!)) {
        const isWhole = stop - start === lengthOf(block);
        if (!this.#tail.length) lost();
        (this.#tail as TypedSlots).set(
          isWhole ? block : view(block, start, stop),
          slot,
        );
        this.length += stop - start;
        start = stop;
      }
      while (start < stop) this.push(block[start++]);
    }
  }

  /** Makes room for at least one of `count` values, of which `next` is first. */
  #makeRoom(count: number, next: unknown): void {
    const { length } = this;
    const held = length - this.#start;
    const wanted = Math.max(2 * held, held + count, this.#least);
    // Chunks let a long window give its memory back piece by piece.
    if (wanted > LARGEST || (this.#isWindow && held >= CHUNK_SIZE)) {
      if (!this.#isChunked) this.#split();
      if (length === this.#full) this.#renewChunk(this.type ?? typeFor(next));
      return;
    }
    const size = 1 << 32 - Math.clz32(wanted - 1);
    // A small window stays plain: a float comes out as it went in, still boxed.
    const type = this.type ?? (size > SMALLEST ? this.#narrowest(next) : ANY);
    const current = this.mask + 1;
    const fits = size <= current && current <= 4 * size;
    if (this.#isChunked || !fits || type !== this.#tailType) {
      this.#join(type, size);
    }
    this.#full = this.#start + this.mask + 1;
  }

  #narrowest(next: unknown): ElementType {
    // A typed tail already says what all the values fit.
    if (!this.#isChunked && this.#tailType !== ANY) {
      return typeFor(next, this.#tailType);
    }
    let type = typeFor(next);
    for (let i = this.#start; type !== ANY && i < this.length; i++) {
      type = typeFor(this.arrayOf(i)[i & this.mask], type);
    }
    return type;
  }

  /** Moves the values to one new array. */
  #join(type: ElementType, size: number): void {
    const array = allocate(type, size);
    const wrap = this.length - (this.length & size - 1);
    copyInto(array, wrap - size, this, this.#start, wrap);
    copyInto(array, wrap, this, Math.max(this.#start, wrap), this.length);
    this.#setTail(array, type);
    this.#isChunked = false;
    this.mask = size - 1;
    this.#chunks.reset([], 0);
  }

  /** Moves the values from the one array to chunks. */
  #split(): void {
    const type = this.type ?? this.#narrowest(0);
    const base = this.#start - this.#start % CHUNK_SIZE;
    const canShare = !this.#isWindow && this.#tailType !== ANY &&
      this.#tail.length >= CHUNK_SIZE;
    const list: Slots[] = [];
    let end = base;
    for (let from = base; from < this.length; from = end) {
      end += CHUNK_SIZE;
      if (canShare) list.push((this.#tail as TypedSlots).subarray(from, end));
      else {
        const chunk = allocate(type, CHUNK_SIZE);
        const start = Math.max(from, this.#start);
        copyInto(chunk, from, this, start, Math.min(end, this.length));
        list.push(chunk);
      }
    }
    this.#chunks.reset(list, base);
    this.#setTail(list[list.length - 1], type);
    this.#isChunked = true;
    this.mask = CHUNK_SIZE - 1;
    this.#full = end;
  }

  #renewChunk(type: ElementType): void {
    this.#setTail(this.#chunks.renew(this.length, type), type);
    this.#full = this.length - (this.length & this.mask) + CHUNK_SIZE;
  }

  #setTail(array: Slots, type: ElementType): void {
    this.#tail = array;
    this.#tailType = type;
    this.#family = type.family;
  }

  /** Stores a value that did not fit the tail. It copies one array at most. */
  #widen(value: unknown): void {
    if (!this.#tail.length) lost();
    if (this.type) throw misfit(this.type, this.length, value);
    const narrow = this.#tail;
    const type = typeFor(value);
    if (this.#isChunked) {
      this.#renewChunk(type);
      for (let i = this.length & this.mask; i--;) this.#tail[i] = narrow[i];
    } else this.#join(type, this.mask + 1);
    this.#tail[this.length & this.mask] = value;
  }

  /** Lets go of the values below `index`. */
  release(index: number): void {
    const start = Math.min(index, this.length);
    if (!this.type) {
      // Objects may be large, so they do not wait for the rest of their array.
      const { mask } = this;
      for (let i = this.#start, end; i < start; i = end) {
        const array = this.arrayOf(i);
        end = Math.min(i - (i & mask) + mask + 1, start);
        if (!Array.isArray(array)) continue;
        while (i < end) array[i++ & mask] = 0;
      }
    }
    if (this.#isChunked) this.#chunks.release(start);
    this.#start = start;
  }
}
