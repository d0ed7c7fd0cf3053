// What `indexOf` costs, on lines of about 80 bytes that come in blocks.

import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { AsyncReiterator, Reiterator } from "../mod.ts";
import { step, sum } from "./data.ts";
import { DELIMITERS } from "./delimiters.ts";
import {
  BY_HAND,
  FLOOR,
  type Group,
  OURS,
  type Race,
  type Run,
} from "./group.ts";
import { RECORDS } from "./records.ts";

const LF = 10;
const BLOCK = 65_536;
const OPTIONS = { type: Uint8Array, history: 0 };

interface Text {
  bytes: Uint8Array;
  blocks: Uint8Array[];
  lines: number;
  /** The sum of the squares of the lengths, so that each line must end right. */
  squares: number;
}

/** Lines of 49 to 112 bytes, each with its line feed. */
function textOf(size: number): Text {
  const bytes = new Uint8Array(size).fill(97);
  let [lines, squares] = [0, 0];
  for (let end = 0, state = 1; end < size; lines++) {
    const length = Math.min(49 + ((state = step(state)) >>> 26), size - end);
    bytes[(end += length) - 1] = LF;
    squares += length * length;
  }
  const blocks = Array.from(
    { length: Math.ceil(size / BLOCK) },
    (_, i) => bytes.subarray(i * BLOCK, (i + 1) * BLOCK),
  );
  return { bytes, blocks, lines, squares };
}

function onText(
  name: string,
  title: string,
  race: (text: Text) => Race,
): Group {
  return {
    name,
    title,
    race: (method) => race(textOf(method === "warm" ? 2e6 : 60e6)),
  };
}

function count(blocks: Uint8Array[]): number {
  const bytes = Reiterator.fromChunks(blocks, OPTIONS);
  let lines = 0;
  for (let found; (found = bytes.indexOf(LF)) >= 0; lines++) {
    bytes.index = found + 1;
  }
  return lines;
}

function countByHand(blocks: Uint8Array[]): number {
  let lines = 0;
  for (const block of blocks) {
    for (let i = 0; (i = block.indexOf(LF, i) + 1);) lines++;
  }
  return lines;
}

/** `take` makes what the program wants of a line: its bytes or its text. */
async function readLines(
  blocks: Uint8Array[],
  take: (line: Uint8Array) => ArrayLike<unknown>,
): Promise<number> {
  const bytes = AsyncReiterator.fromChunks(Readable.from(blocks), OPTIONS);
  let squares = 0;
  for (let found; (found = await bytes.indexOf(LF)) >= 0;) {
    const { length } = take(await bytes.read(found + 1 - bytes.index));
    squares += length * length;
  }
  return squares;
}

/** Like `read`, it gives each line an array of its own. */
async function awaitEachByte(blocks: Uint8Array[]): Promise<number> {
  const bytes = AsyncReiterator.fromChunks(Readable.from(blocks), OPTIONS);
  const buffer = new Uint8Array(BLOCK);
  let [squares, used] = [0, 0];
  for await (const byte of bytes) {
    buffer[used++] = byte;
    if (byte !== LF) continue;
    const { length } = buffer.slice(0, used);
    squares += length * length;
    used = 0;
  }
  return squares;
}

async function byReadline(blocks: Uint8Array[]): Promise<number> {
  let squares = 0;
  for await (const { length } of createInterface(Readable.from(blocks))) {
    squares += (length + 1) * (length + 1);
  }
  return squares;
}

/** One search is over in 30 ms, which is too soon to time a process by. */
const SEARCHES = 30;

function repeat(search: () => number): Run {
  return () => sum(Array.from({ length: SEARCHES }, search));
}

export const LINES: Group[] = [
  onText(
    "count lines",
    "Over a loop of `Uint8Array`'s `indexOf`",
    ({ blocks, lines }) => ({
      expected: lines,
      contestants: {
        [OURS]: () => () => count(blocks),
        [BY_HAND]: () => () => countByHand(blocks),
      },
    }),
  ),
  onText(
    "read lines",
    "By async `indexOf` and `read`, over awaiting each byte",
    ({ blocks, squares }) => ({
      expected: squares,
      contestants: {
        [OURS]: () => () => readLines(blocks, (line) => line),
        "awaiting each byte": () => () => awaitEachByte(blocks),
      },
    }),
  ),
  onText(
    "readline",
    "The same, over `readline`",
    ({ blocks, squares }) => ({
      expected: squares,
      contestants: {
        [OURS]: () => () => readLines(blocks, (line) => line),
        readline: () => () => byReadline(blocks),
      },
    }),
  ),
  onText(
    "decode lines",
    "The same, with decoding",
    ({ blocks, squares }) => {
      const decoder = new TextDecoder();
      return {
        expected: squares,
        contestants: {
          [OURS]: () => () => readLines(blocks, (line) => decoder.decode(line)),
          readline: () => () => byReadline(blocks),
        },
      };
    },
  ),
  onText(
    "long search",
    "Searching cached bytes, over a flat typed array",
    ({ bytes, blocks }) => {
      bytes[bytes.length - 1] = 0;
      return {
        expected: SEARCHES * (bytes.length - 1),
        contestants: {
          [OURS]() {
            const cached = Reiterator.fromChunks(blocks, { type: Uint8Array });
            cached.has(bytes.length);
            return repeat(() => cached.indexOf(0));
          },
          [FLOOR]: () => repeat(() => bytes.indexOf(0)),
        },
      };
    },
  ),
  ...DELIMITERS,
  ...RECORDS,
];
