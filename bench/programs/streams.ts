// Programs that pass over a source once. Each is written twice: with this
// library, and with what a user would take in its place.

import Denque from "denque";
import { fromWebStream } from "strtok3";
import { AsyncReiterator, multiNth, Reiterator } from "../../mod.ts";
import { floats, inBlocks, N, step } from "../data.ts";
import { BY_HAND, OURS, type Race } from "../group.ts";
import { DENQUE, STRTOK } from "../peers.ts";

/** Counts the values that are above the mean of the last 64. */
export const movingAverage = (size: number): Race["contestants"] => ({
  [OURS]: () => () => {
    const values = new Reiterator(floats(size), { history: 65 });
    let total = 0;
    let above = 0;
    for (const value of values) {
      total += value;
      if (values.index > 64) total -= values.peek(-65)!;
      if (value > total / 64) above++;
    }
    return above;
  },
  [DENQUE]: () => () => {
    const window = new Denque<number>();
    let total = 0;
    let above = 0;
    for (const value of floats(size)) {
      total += value;
      if (window.push(value) > 64) total -= window.shift()!;
      if (value > total / 64) above++;
    }
    return above;
  },
});

function* rising(state: number, count: number): Generator<number> {
  for (let i = 0, value = 0; i < count; i++) {
    yield value += (state = step(state)) >>> 24;
  }
}

const SEEDS = [1, 2, 3, 4];

/** Merges four rising sources into one, and hashes the result. */
export const merge = (size: number): Race["contestants"] => ({
  [OURS]: () => () => {
    const sources = SEEDS.map((seed) =>
      new Reiterator(rising(seed, size / 4), { history: 0 })
    );
    for (let hash = 0;;) {
      let least, lowest = 0;
      for (const source of sources) {
        const value = source.peek();
        if (value === undefined || (least && value >= lowest)) continue;
        least = source;
        lowest = value;
      }
      if (!least) return hash;
      hash = step(hash ^ least.next().value!);
    }
  },
  [BY_HAND]: () => () => {
    const sources = SEEDS.map((seed) => {
      const iterator = rising(seed, size / 4);
      return { iterator, saved: iterator.next() };
    });
    for (let hash = 0;;) {
      let least, lowest = 0;
      for (const source of sources) {
        const { done, value } = source.saved;
        if (done || (least && value >= lowest)) continue;
        least = source;
        lowest = value;
      }
      if (!least) return hash;
      hash = step(hash ^ lowest);
      least.saved = least.iterator.next();
    }
  },
});

function* pickByHand<T>(
  source: Iterator<T>,
  indexes: Iterable<number>,
): Generator<T> {
  let position = 0;
  for (const index of indexes) {
    let result;
    do {
      result = source.next();
      if (result.done) return;
    } while (position++ < index);
    yield result.value;
  }
}

export function everyOther(size: number): Race["contestants"] {
  const indexes = Array.from({ length: size / 2 }, (_, i) => 2 * i + 1);
  return {
    [OURS]: () => () => {
      let total = 0;
      for (const value of multiNth(floats(size), indexes)) total += value;
      return Math.round(total);
    },
    [BY_HAND]: () => () => {
      let total = 0;
      for (const value of pickByHand(floats(size), indexes)) total += value;
      return Math.round(total);
    },
  };
}

class BlockReader {
  readonly #blocks: Iterator<Uint8Array>;
  #block: Uint8Array = new Uint8Array(0);
  #offset = 0;

  constructor(blocks: Iterable<Uint8Array>) {
    this.#blocks = blocks[Symbol.iterator]();
  }

  peek(): number | undefined {
    while (this.#offset === this.#block.length) {
      const { done, value } = this.#blocks.next();
      if (done) return undefined;
      this.#block = value;
      this.#offset = 0;
    }
    return this.#block[this.#offset];
  }

  next(): number | undefined {
    const byte = this.peek();
    if (byte !== undefined) this.#offset++;
    return byte;
  }
}

const isDigit = (byte = 0): boolean => byte >= 48 && byte <= 57;

const TEXT = 4_000_000;

/** Adds up the numbers in `size` bytes of text. */
export function lexer(size: number): Race["contestants"] {
  const text = Array.from(floats(N), (x) => x * x * x * 1e4 | 0).join(", ");
  const blocks = inBlocks(
    new TextEncoder().encode(text).subarray(0, TEXT),
    size / TEXT,
  );
  return {
    [OURS]: () => () => {
      const options = { type: Uint8Array, history: 0 };
      const bytes = Reiterator.fromChunks(blocks, options);
      let total = 0;
      while (bytes.peek() !== undefined) {
        let number = 0;
        while (isDigit(bytes.peek())) {
          number = 10 * number + bytes.next().value! - 48;
        }
        total += number;
        bytes.next();
      }
      return total;
    },
    [BY_HAND]: () => () => {
      const bytes = new BlockReader(blocks);
      let total = 0;
      while (bytes.peek() !== undefined) {
        let number = 0;
        while (isDigit(bytes.peek())) number = 10 * number + bytes.next()! - 48;
        total += number;
        bytes.next();
      }
      return total;
    },
  };
}

const RECORDS = 100_000;

const UINT16 = {
  len: 2,
  get: (bytes: Uint8Array, at: number) => bytes[at] << 8 | bytes[at + 1],
  put(): never {
    throw new Error("This token is only read");
  },
};

/** Reads length-prefixed records of 1 to 128 bytes, each into its own array. */
export function records(size: number): Race["contestants"] {
  const all: number[] = [];
  for (let i = 0, state = 1; i < RECORDS; i++) {
    const length = ((state = step(state)) >>> 25) + 1;
    all.push(0, length);
    for (let j = 0; j < length; j++) all.push(i + j & 255);
  }
  const blocks = inBlocks(Uint8Array.from(all), size / RECORDS);
  return {
    [OURS]: () => async () => {
      await using bytes = AsyncReiterator.fromChunks(
        ReadableStream.from(blocks),
        { type: Uint8Array, history: 0 },
      );
      let total = 0;
      for (let i = 0; i < size; i++) {
        const record = await bytes.read(UINT16.get(await bytes.read(2), 0));
        total += record[0] + record[record.length - 1];
      }
      return total;
    },
    [STRTOK]: () => async () => {
      const tokenizer = fromWebStream(ReadableStream.from(blocks));
      let total = 0;
      for (let i = 0; i < size; i++) {
        const length = await tokenizer.readNumber(UINT16);
        const record = new Uint8Array(length);
        await tokenizer.readBuffer(record);
        total += record[0] + record[length - 1];
      }
      await tokenizer.close();
      return total;
    },
  };
}
