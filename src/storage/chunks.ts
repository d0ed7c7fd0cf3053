// Storage: a list that grows at its end and is released from its start.

import { isTypedArray, tagOf } from "../checks.ts";
import {
  type Chunk,
  type ElementType,
  Family,
  FLOAT64,
  holdsAll,
  misfit,
  type TypedChunk,
} from "./element_type.ts";
import * as slots from "./slots.ts";

const { CHUNK_SIZE: SIZE, chunkNumber, gather, read, write } = slots;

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
  /** `declare`d for speed: see Cursor. */
  declare private readonly family: number;
  readonly #list: Chunk[] = [[]];
  /** The index of the first slot in `#list`. */
  #base = 0;
  /** Values below this index are released. */
  #released = 0;
  /** A released chunk to fill again, since fresh memory is slow to touch. */
  #spare: TypedChunk | undefined;
  /** Whether views were handed out. They must never change, so no reuse. */
  #lent = false;
  #tail: Chunk = this.#list[0];
  #tailFamily: number = Family.Any;
  /** The length at which the tail has no room left. */
  #full = 0;

  constructor(type: ElementType | undefined, capacity: number) {
    const start = type ? TYPED_START : PLAIN_START;
    this.#type = type;
    this.family = type?.family ?? Family.Any;
    this.#full = Math.min(Math.max(capacity, start), SIZE);
    const first = type ?? (capacity > start ? FLOAT64 : undefined);
    if (first) this.#setTail(new first.array(this.#full), first.family);
  }

  get(index: number): T {
    return read(this.family, this.#chunkOf(index), index & MASK) as T;
  }

  #chunkOf(index: number): Chunk {
    return this.#list[chunkNumber(index - this.#base)];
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
    this.#setTail([...used, value], Family.Any);
  }

  /** Starts a new chunk, or doubles the first. A plain one grows by itself. */
  #grow(next: unknown): void {
    const used = this.length & MASK;
    const room = used ? Math.min(2 * used, SIZE) : SIZE;
    this.#full += room - used;
    if (!used) this.#list.push(this.#tail = []);

    const old = this.#tail;
    const isNumeric = isNumber(next) &&
      (!Array.isArray(old) || old.every(isNumber));
    const type = this.#type ?? (isNumeric ? FLOAT64 : undefined);
    if (type) {
      const chunk = this.#spare ?? new type.array(room);
      this.#spare = undefined;
      chunk.set(old);
      this.#setTail(chunk, type.family);
    } else if (!used) {
      this.#tailFamily = Family.Any;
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
      if (bulk && this.#tailFamily !== Family.Any) {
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
    if (this.#type) this.#lent = true;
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

  /** The values at `indexes`, if each is a stored index from `start` on. */
  gather(indexes: Chunk, start: number): V | undefined {
    const out = this.#allocate(indexes.length);
    const { family, length: end } = this;
    const span = { family, list: this.#list, base: this.#base, start, end };
    return gather(span, indexes, out) ? out as V : undefined;
  }

  #allocate(length: number): Chunk {
    return new (this.#type?.array ?? Array)(length);
  }

  /** Lets go of the values below `index`. */
  release(index: number): void {
    const list = this.#list;
    index = Math.min(index, this.length);
    const count = Math.min(chunkNumber(index - this.#base), list.length - 1);
    const [dropped] = list.splice(0, count);
    if (isTypedArray(dropped) && !this.#lent) {
      this.#spare = dropped as TypedChunk;
    }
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
