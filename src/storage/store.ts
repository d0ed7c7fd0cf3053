import { lengthOf, typedName, view } from "../block.ts";
import type { Block } from "../types.ts";
import { copy } from "./copy.ts";
import {
  allocate,
  ANY,
  type ElementType,
  holdsAll,
  misfit,
  type Slots,
  type TypedSlots,
  typeFor,
} from "./element_type.ts";
import * as slots from "./slots.ts";

// Local copies are faster, because V8 loads an import again at each use.
const CHUNK_SIZE = slots.CHUNK_SIZE;
const chunkNumber = slots.chunkNumber;
const load = slots.load;
const save = slots.save;

/** Decides how a store grows: as the list of list.ts, or as a Window. */
export interface Layout {
  /**
   * Whether the store reuses its slots while it is one array. A view of that
   * array could then change.
   */
  readonly isRing: boolean;
  /**
   * Makes room by raising `store.full`. `count` values are about to be
   * appended, and `next` is the first of them.
   */
  makeRoom(store: Store<unknown>, next: unknown, count: number): void;
}

/** The layout of the temporary store that `#moveTo` fills. */
const MOVING: Layout = {
  isRing: false,
  makeRoom: (store, next) => store.extendChunks(0, next),
};

/** V8 makes a typed array of up to 64 bytes on its own heap, which is quicker. */
const FEWEST_SLOTS = 8;

/**
 * Values by index, in one array or in a row of chunks. Either way, the value at
 * `i` is `arrayOf(i)[i & mask]`.
 *
 * One class serves every layout, because reads are faster when V8 sees only one
 * shape of object.
 */
export class Store<T> {
  readonly layout: Layout;
  /**
   * The `type` option. V8 can treat a field that is written only once as a
   * constant, and without `declare` it would first be written as `undefined`.
   */
  declare readonly type: ElementType | undefined;
  /** How many values were appended, released ones included. */
  length = 0;
  mask = 0;
  /** The array that takes the next value: the only one, or the last chunk. */
  tail: Slots;
  tailType: ElementType;
  /** The length at which the tail has no room left. */
  full = 0;
  /** Unset while the tail is the only array. */
  chunks: Slots[] | undefined;
  /** The index of the first slot of the first chunk. */
  base = 0;
  /** Whether a window has been given anything but numbers. */
  hasObjects = false;
  /** Below this index, the tail is a plain array that grows by itself. */
  #growsTo = 0;

  /**
   * The first array has at least `size` slots. Without `size`, it is an empty
   * plain array that grows as it is written to.
   */
  constructor(layout: Layout, type: ElementType | undefined, size?: number) {
    this.layout = layout;
    this.type = type;
    this.tailType = type ?? ANY;
    if (size === undefined) {
      this.tail = [];
      this.full = this.#growsTo = CHUNK_SIZE;
    } else {
      this.full = 1 << 32 - Math.clz32(Math.max(size, FEWEST_SLOTS) - 1);
      this.tail = allocate(this.tailType, this.full);
    }
    this.mask = this.full - 1;
  }

  /**
   * The value at `index`, which must be stored. `array[…]` is repeated on
   * purpose, for the reason at the top of slots.ts.
   */
  get(index: number): T {
    const { chunks, type } = this;
    let array;
    if (chunks === undefined) array = this.tail;
    else {
      array = chunks[chunkNumber(index - this.base)]!;
      if (type === undefined) return array[index & CHUNK_SIZE - 1] as T;
    }
    const slot = index & this.mask;
    return (type === undefined
      ? array[slot]
      : load(type.family, array, slot)) as T;
  }

  /** A shorter `get`, for a list without `type`. */
  getPlain(index: number): T {
    const { chunks } = this;
    if (chunks === undefined) return this.tail[index] as T;
    return chunks[chunkNumber(index)]![index & CHUNK_SIZE - 1] as T;
  }

  arrayOf(index: number): Slots {
    const { chunks } = this;
    if (chunks === undefined) return this.tail;
    return chunks[chunkNumber(index - this.base)]!;
  }

  /** Appends a value, or throws if it does not fit `type`. */
  push(value: unknown): void {
    const index = this.length;
    if (index < this.#growsTo) this.tail[index] = value;
    else this.#put(index, value);
    this.length = index + 1;
  }

  #put(index: number, value: unknown): void {
    if (index === this.full) this.layout.makeRoom(this, value, 1);
    if (typeof value !== "number") this.hasObjects = true;
    if (!save(this.tailType, this.tail, index & this.mask, value)) {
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
    this.tailType = type;
  }

  /** Appends part of a block, up to its first value that does not fit. */
  append(block: Block<unknown>, start: number, end: number): void {
    if (!Array.isArray(block)) return this.#appendTyped(block, start, end);
    while (start < end) this.push(block[start++]);
  }

  #appendTyped(block: Block<unknown>, start: number, end: number): void {
    const name = typedName(block)!;
    const count = end - start;
    while (start < end) {
      if (this.length === this.full) {
        this.layout.makeRoom(this, block[start], count);
      }
      const slot = this.length & this.mask;
      const room = Math.min(this.full - this.length, this.mask + 1 - slot);
      const stop = Math.min(start + room, end);
      if (holdsAll(this.tailType, name)) {
        const isWhole = stop - start === lengthOf(block);
        (slots.intact(this.tail) as TypedSlots).set(
          isWhole ? block : view(block, start, stop),
          slot,
        );
        this.length += stop - start;
        start = stop;
      }
      while (start < stop) this.push(block[start++]);
    }
  }

  /** Moves the values from `start` on to one array of at least `size` slots. */
  moveToArray(start: number, size: number): void {
    const target = new Store(MOVING, this.type, size);
    target.full += start;
    this.#moveTo(target, start);
  }

  /**
   * Adds a chunk if the last one is full. A store that is still one array first
   * moves its values from `start` on into chunks.
   */
  extendChunks(start: number, next: unknown): void {
    if (!this.chunks) {
      const target = new Store(MOVING, this.type, 0);
      target.chunks = [];
      target.mask = CHUNK_SIZE - 1;
      target.full = start;
      if (start) target.base = start - start % CHUNK_SIZE;
      this.#moveTo(target, start);
    }
    if (this.length < this.full) return;
    const type = this.type ?? typeFor(next);
    this.#setLastChunk(allocate(type, CHUNK_SIZE), type);
    this.full += CHUNK_SIZE - this.full % CHUNK_SIZE;
  }

  /**
   * Copies the values from `start` on into `target`, and then takes over its
   * arrays. In that order, a stack overflow during the copy loses nothing.
   */
  #moveTo(target: Store<unknown>, start: number): void {
    target.length = start;
    // From index 0, a single array has its values in order, and needs no copy.
    const values = start || this.chunks
      ? copy<Block<unknown>>(this, start, this.length)
      : slots.intact(this.tail) as unknown[];
    target.append(values, 0, this.length - start);
    this.tail = target.tail;
    this.tailType = target.tailType;
    this.chunks = target.chunks;
    this.mask = target.mask;
    this.full = target.full;
    // A list never writes `base`, so V8 can treat it as a constant.
    if (start) this.base = target.base;
  }
}
