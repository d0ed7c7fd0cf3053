// Records from a web stream, read in both ways that the guide teaches: one at a time,
// and all that have come. The rival awaits only each block, and parses it
// synchronously, with no copy of a record.

import { Buffer } from "node:buffer";
import { AsyncReiterator } from "../mod.ts";
import { inBlocks, step } from "./data.ts";
import { BY_HAND, type Group, OURS } from "./group.ts";

const OPTIONS = { type: Uint8Array, history: 0, limit: 1_000_000 };
const CRLF = new TextEncoder().encode("\r\n");
const decoder = new TextDecoder();

type Body = ReadableStream<Uint8Array>;
/** What a program does with a record. It gives the number of letters in it. */
type Work = (bytes: Uint8Array, start: number, end: number) => number;

const decode: Work = (bytes, start, end) =>
  decoder.decode(
    end - start < bytes.length ? bytes.subarray(start, end) : bytes,
  )
    .length;

/** This stands for reading a few fields in place, which is cheaper than decoding. */
const countLetters: Work = (bytes, start, end) => {
  let count = 0;
  for (let i = start; i < end; i++) if (bytes[i] >= 97) count++;
  return count;
};

/** Adds up the squares of the lengths, so that each record must end right. */
class Tally {
  total = 0;
  readonly #work: Work;

  constructor(work: Work) {
    this.#work = work;
  }

  add(bytes: Uint8Array, start = 0, end = bytes.length): void {
    const letters = this.#work(bytes, start, end);
    this.total += letters * letters;
  }
}

interface Format {
  /** The text of a record, as it is sent. */
  frame(letters: string): string;
  readEach(
    bytes: AsyncReiterator<number, Uint8Array>,
    tally: Tally,
  ): Promise<void>;
  /** Parses the whole records in `data`, and returns where the last one ends. */
  scan(data: Uint8Array, tally: Tally): number;
}

const PREFIXED: Format = {
  frame: (letters) => String.fromCharCode(letters.length) + letters,

  async readEach(bytes, tally) {
    for await (const length of bytes) {
      const record = await bytes.read(length);
      if (record.length < length) throw new Error("A record is cut short");
      tally.add(record);
    }
  },

  scan(data, tally) {
    let start = 0;
    while (start < data.length && start + data[start] < data.length) {
      const end = start + 1 + data[start];
      tally.add(data, start + 1, end);
      start = end;
    }
    return start;
  },
};

const DELIMITED: Format = {
  frame: (letters) => `${letters}\r\n`,

  async readEach(bytes, tally) {
    while (await bytes.has(bytes.index)) {
      const found = await bytes.indexOf(CRLF);
      tally.add(await bytes.read(found < 0 ? Infinity : found - bytes.index));
      if (found >= 0) bytes.index += CRLF.length;
    }
  },

  scan(data, tally) {
    let start = 0;
    for (let end = 0; (end = data.indexOf(10, end) + 1);) {
      if (data[end - 2] !== 13) continue;
      tally.add(data, start, end - 2);
      start = end;
    }
    return start;
  },
};

type Parser = (body: Body, format: Format, tally: Tally) => Promise<void>;

const oneAtATime: Parser = async (body, { readEach }, tally) => {
  await using bytes = AsyncReiterator.fromChunks(body, OPTIONS);
  await readEach(bytes, tally);
};

const inBulk: Parser = async (body, { scan }, tally) => {
  await using bytes = AsyncReiterator.fromChunks(body, OPTIONS);
  for (let seen = 0; await bytes.has(seen);) {
    seen = bytes.evaluated;
    const data = await bytes.slice(bytes.index, seen);
    bytes.index += scan(data, tally);
  }
};

const byHand: Parser = async (body, { scan }, tally) => {
  let rest = new Uint8Array(0);
  for await (const block of body) {
    const data = new Uint8Array(rest.length + block.length);
    data.set(rest);
    data.set(block, rest.length);
    rest = data.subarray(scan(data, tally));
  }
};

interface Job {
  /** The fewest and the most letters in a record. */
  letters: [number, number];
  /** The bytes of a first run, which are sent `times` times. */
  size: number;
  times: number;
  work: Work;
  ours: Parser;
}

// deno-fmt-ignore
const LONG: Job = { letters: [68, 131], size: 60e6, times: 1, work: decode, ours: oneAtATime };
const SHORT: Job = {
  ...LONG,
  letters: [10, 17],
  size: 15e6,
  work: countLetters,
};
const BULK: Job = { ...SHORT, times: 10, ours: inBulk };

function onRecords(
  name: string,
  title: string,
  format: Format,
  { letters: [fewest, most], size, times, work, ours }: Job,
): Group {
  return {
    name,
    title,
    race(method) {
      const bytes = Buffer.alloc(method === "warm" ? size / 30 : size);
      let [end, expected] = [0, 0];
      for (let state = 1; end < bytes.length - 200;) {
        const fraction = ((state = step(state)) >>> 0) / 2 ** 32;
        const length = fewest + Math.floor(fraction * (most + 1 - fewest));
        end += bytes.write(format.frame("a".repeat(length)), end, "latin1");
        expected += times * length ** 2;
      }
      const blocks = inBlocks(new Uint8Array(bytes.subarray(0, end)), times);
      const side = (parse: Parser) => () => async () => {
        const tally = new Tally(work);
        await parse(ReadableStream.from(blocks), format, tally);
        return tally.total;
      };
      return {
        expected,
        contestants: { [OURS]: side(ours), [BY_HAND]: side(byHand) },
      };
    },
  };
}

// deno-fmt-ignore
export const RECORDS: Group[] = [
  onRecords("prefixed records", "Records that start with their length, over a loop that parses each block", PREFIXED, LONG),
  onRecords("delimited records", "The same for records that end in `\\r\\n`", DELIMITED, LONG),
  onRecords("short prefixed", "Records of 15 bytes, one at a time", PREFIXED, SHORT),
  onRecords("short delimited", "The same", DELIMITED, SHORT),
  onRecords("bulk prefixed", "Records of 15 bytes, all that have come", PREFIXED, BULK),
  onRecords("bulk delimited", "The same", DELIMITED, BULK),
];
