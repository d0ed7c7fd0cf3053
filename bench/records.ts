// Short records from a web stream, read as the guide teaches. The rival awaits
// only each block, and parses it synchronously, with no copy of a record.

import { Buffer } from "node:buffer";
import { AsyncReiterator } from "../mod.ts";
import { inBlocks, step } from "./data.ts";
import { BY_HAND, type Group, OURS } from "./group.ts";

const OPTIONS = { type: Uint8Array, history: 0, limit: 1_000_000 };
const CRLF = new TextEncoder().encode("\r\n");
const decoder = new TextDecoder();

type Body = ReadableStream<Uint8Array>;
/** It gives the sum of the squares of the lengths of the decoded records. */
type Parser = (body: Body) => Promise<number>;

const scoreOf = (record: Uint8Array) => decoder.decode(record).length ** 2;

async function prefixed(body: Body): Promise<number> {
  await using bytes = AsyncReiterator.fromChunks(body, OPTIONS);
  let total = 0;
  for await (const length of bytes) {
    const record = await bytes.read(length);
    if (record.length < length) throw new Error("The last record is cut short");
    total += scoreOf(record);
  }
  return total;
}

async function prefixedByHand(body: Body): Promise<number> {
  let rest = new Uint8Array(0);
  let total = 0;
  for await (const block of body) {
    const bytes = join(rest, block);
    let start = 0;
    for (
      let end;
      (end = start + 1 + bytes[start]) <= bytes.length;
      start = end
    ) {
      total += scoreOf(bytes.subarray(start + 1, end));
    }
    rest = bytes.subarray(start);
  }
  return total;
}

async function delimited(body: Body): Promise<number> {
  await using bytes = AsyncReiterator.fromChunks(body, OPTIONS);
  let total = 0;
  while (await bytes.has(bytes.index)) {
    const found = await bytes.indexOf(CRLF);
    total += scoreOf(
      await bytes.read(found < 0 ? Infinity : found - bytes.index),
    );
    if (found >= 0) bytes.index += CRLF.length;
  }
  return total;
}

async function delimitedByHand(body: Body): Promise<number> {
  let rest = new Uint8Array(0);
  let total = 0;
  for await (const block of body) {
    const bytes = join(rest, block);
    let start = 0;
    for (let end = 0; (end = bytes.indexOf(10, end) + 1);) {
      if (bytes[end - 2] !== 13) continue;
      total += scoreOf(bytes.subarray(start, end - 2));
      start = end;
    }
    rest = bytes.subarray(start);
  }
  return total + scoreOf(rest);
}

function join(rest: Uint8Array, block: Uint8Array): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(rest.length + block.length);
  bytes.set(rest);
  bytes.set(block, rest.length);
  return bytes;
}

/** `frame` gives the text of a record of 68 to 131 letters, as it is sent. */
function onRecords(
  name: string,
  title: string,
  frame: (letters: string) => string,
  [ours, theirs]: [Parser, Parser],
): Group {
  return {
    name,
    title,
    race(method) {
      const bytes = Buffer.alloc(method === "warm" ? 2e6 : 60e6);
      let [end, expected] = [0, 0];
      for (let state = 1; end < bytes.length - 200;) {
        const length = 68 + ((state = step(state)) >>> 26);
        end += bytes.write(frame("a".repeat(length)), end, "latin1");
        expected += length ** 2;
      }
      const blocks = inBlocks(new Uint8Array(bytes.subarray(0, end)));
      return {
        expected,
        contestants: {
          [OURS]: () => () => ours(ReadableStream.from(blocks)),
          [BY_HAND]: () => () => theirs(ReadableStream.from(blocks)),
        },
      };
    },
  };
}

export const RECORDS: Group[] = [
  onRecords(
    "prefixed records",
    "Decoding records that start with their length, over a loop that parses each block",
    (letters) => String.fromCharCode(letters.length) + letters,
    [prefixed, prefixedByHand],
  ),
  onRecords(
    "delimited records",
    "The same for records that end in `\\r\\n`",
    (letters) => `${letters}\r\n`,
    [delimited, delimitedByHand],
  ),
];
