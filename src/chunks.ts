// Storage: a list that grows at its end and is released from its start.

import { isIndex, isTypedArray, tagOf } from "./checks.ts";
import {
  type Chunk,
  type ElementType,
  FLOAT64,
  holdsAll,
  misfit,
  move,
  read,
  type TypedChunk,
  UNTYPED,
  write,
} from "./element_type.ts";

/** Values in a full chunk. At 10^6 values, under 2% of the space is unused. */
const SIZE = 1 << 14;
/** `index & MASK` is the offset in a chunk for every safe integer. */
const MASK = SIZE - 1;
/** A typed array is slow to make, so this many values start in a plain one. */
const PLAIN_START = 128;
/** V8 keeps a typed array of up to 64 bytes on its heap, which is quicker. */
const TYPED_START = 8;

/**
 * Values by index, in chunks of one size. Only the first chunk starts smaller
 * and grows by copying. Without a type, a chunk is a `Float64Array` until it
 * meets a value that is not a number.
 *
 * `V` is the array that copies come in. Callers check every index but those of
 * `gather`.
 */
export class Chunks<T, V> {
  /** How many values were appended, released ones included. */
  length = 0;
  readonly #type: ElementType | undefined;
  readonly #family: number;
  readonly #list: Chunk[];
  /** The index of the first slot in `#list`. */
  #base = 0;
  /** Values below this index are released. */
  #released = 0;
  #tail: Chunk;
  #tailFamily: number;
  /** The length at which the tail has no room left. */
  #full: number;

  constructor(type: ElementType | undefined, capacity: number) {
    const start = type ? TYPED_START : PLAIN_START;
    const first = type ?? (capacity > start ? FLOAT64 : undefined);
    this.#type = type;
    this.#family = type?.family ?? UNTYPED;
    this.#full = Math.min(Math.max(capacity, start), SIZE);
    this.#tail = first ? new first.array(this.#full) : [];
    this.#tailFamily = first?.family ?? UNTYPED;
    this.#list = [this.#tail];
  }

  get(index: number): T {
    return read(this.#family, this.#chunkOf(index), index & MASK) as T;
  }

  #chunkOf(index: number): Chunk {
    // A shift would wrap at 2^32. This compiles to one for smaller indexes.
    return this.#list[(index - this.#base) / SIZE | 0];
  }

  /** Appends a value, or throws if it does not fit the type. */
  push(value: unknown): void {
    const index = this.length;
    if (index === this.#full) this.#grow(value);
    if (!write(this.#tailFamily, this.#tail, index & MASK, value)) {
      this.#pushMisfit(value);
    }
    this.length = index + 1;
  }

  #pushMisfit(value: unknown): void {
    if (this.#type) throw misfit(this.#type, this.length, value);
    const used = (this.#tail as TypedChunk).subarray(0, this.length & MASK);
    this.#setTail([...used, value], UNTYPED);
  }

  #grow(next: unknown): void {
    const used = this.length & MASK;
    const room = used ? Math.min(2 * used, SIZE) : SIZE;
    const old = this.#tail;
    this.#full += room - used;
    if (!used) this.#list.push([]);

    const typed = this.#type ??
      (isNumber(next) && (!used || !Array.isArray(old) || old.every(isNumber))
        ? FLOAT64
        : undefined);
    if (typed) {
      const chunk = new typed.array(room);
      if (used) chunk.set(old);
      this.#setTail(chunk, typed.family);
    } else if (!used) {
      this.#setTail([], UNTYPED);
    }
  }

  #setTail(chunk: Chunk, family: number): void {
    this.#list[this.#list.length - 1] = this.#tail = chunk;
    this.#tailFamily = family;
  }

  /** Appends part of a block, up to its first value that does not fit. */
  append(block: Chunk, start: number, end: number): void {
    const bulk = isTypedArray(block) &&
      holdsAll(this.#type ?? FLOAT64, tagOf(block));
    while (start < end) {
      // One push readies the tail, and the rest of its room is filled at once.
      this.push(block[start++]);
      if (bulk && this.#tailFamily !== UNTYPED) {
        const count = Math.min(end - start, this.#full - this.length);
        const part = (block as TypedChunk).subarray(start, start += count);
        (this.#tail as TypedChunk).set(part, this.length & MASK);
        this.length += count;
      }
    }
  }

  /** Where the chunk that holds `index` ends, or `end` if that is sooner. */
  pieceEnd(index: number, end: number): number {
    return Math.min(index - (index & MASK) + SIZE, end);
  }

  /** The start of a range, within one chunk: a view if typed, else a copy. */
  piece(start: number, end: number): V & Chunk {
    end = this.pieceEnd(start, Math.min(end, this.length));
    const piece = this.#type ? this.#view(start, end) : this.copy(start, end);
    return piece as V & Chunk;
  }

  #view(start: number, end: number): TypedChunk {
    const offset = start & MASK;
    const chunk = this.#chunkOf(start) as TypedChunk;
    return chunk.subarray(offset, offset + end - start);
  }

  /** A copy of a range, clamped to the length. */
  copy(start: number, end: number): V {
    end = Math.min(end, this.length);
    const out = this.#allocate(Math.max(end - start, 0));
    for (let index = start; index < end;) {
      const stop = this.pieceEnd(index, end);
      if (this.#type) {
        (out as TypedChunk).set(this.#view(index, stop), index - start);
      } else {
        const chunk = this.#chunkOf(index);
        for (let i = index; i < stop; i++) out[i - start] = chunk[i & MASK];
      }
      index = stop;
    }
    return out as V;
  }

  /** The values at `indexes`, if each is a stored index from `low` on. */
  gather(indexes: ArrayLike<unknown>, low: number): V | undefined {
    const count = indexes.length;
    const out = this.#allocate(count);
    const family = this.#family;
    const high = this.length;
    for (let i = 0; i < count; i++) {
      const index = indexes[i];
      if (!isIndex(index) || index < low || index >= high) return undefined;
      move(family, this.#chunkOf(index), index & MASK, out, i);
    }
    return out as V;
  }

  #allocate(length: number): Chunk {
    return new (this.#type?.array ?? Array)(length);
  }

  /** Lets go of the values below `index`. */
  release(index: number): void {
    const list = this.#list;
    index = Math.min(index, this.length);
    const count = Math.min((index - this.#base) / SIZE | 0, list.length - 1);
    if (count) list.splice(0, count);
    const base = this.#base += count * SIZE;
    // Objects may be large, so they do not wait for the rest of their chunk.
    if (Array.isArray(list[0])) {
      list[0].fill(0, Math.max(this.#released - base, 0), index - base);
    }
    this.#released = index;
  }
}

function isNumber(value: unknown): boolean {
  return typeof value === "number";
}
