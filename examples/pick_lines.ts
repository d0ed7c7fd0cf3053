// Prints the given lines of a text file of any size, in the order given. It
// reads once, and stops after the last line that it needs. The file may be UTF-8
// or marked UTF-16, plain or gzip, and "-" is standard input.
//
//   deno run --allow-read examples/pick_lines.ts README.md 3 1

import { isUtf8 } from "node:buffer";
import { multiNthAsync } from "../mod.ts";
import { type Bytes, open, run, startsWith } from "./input.ts";

const [LF, CR] = [10, 13];

async function asUtf8(bytes: Bytes): Promise<ReadableStream<Uint8Array>> {
  const isLittle = await startsWith(bytes, 0xff, 0xfe);
  if (isLittle || await startsWith(bytes, 0xfe, 0xff)) {
    const decoder = new TextDecoderStream(isLittle ? "utf-16le" : "utf-16be", {
      fatal: true,
    });
    return bytes.stream().pipeThrough(decoder).pipeThrough(
      new TextEncoderStream(),
    );
  }
  if (await startsWith(bytes, 0xef, 0xbb, 0xbf)) bytes.index = 3;
  return bytes.stream();
}

/** The pieces of each line. Only a line that is picked is joined and decoded. */
async function* lines(
  blocks: AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array[]> {
  let line: Uint8Array[] = [];
  let previous = 0;
  for await (const block of blocks) {
    let start = 0;
    for (let i = 0; i < block.length; previous = block[i++]) {
      if (block[i] !== LF && block[i] !== CR) continue;
      if (block[i] === CR || previous !== CR) {
        yield [...line, block.subarray(start, i)];
      }
      [line, start] = [[], i + 1];
    }
    if (start < block.length) line.push(block.subarray(start));
  }
  if (line.length) yield line;
}

async function decode(line: Uint8Array[], number: number): Promise<string> {
  const bytes = await new Blob(line as BlobPart[]).bytes();
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  if (isUtf8(bytes) && !bytes.includes(0)) return text;
  throw new Error(
    `Cannot read line ${number}: convert the input to UTF-8, or to UTF-16 with a byte-order mark`,
  );
}

function readNumber(text: string): number {
  if (/^\d{1,15}$/.test(text) && +text > 0) return +text;
  throw new Error(`Cannot pick line "${text}": expected a whole number from 1`);
}

await run(async ([path, ...texts]) => {
  if (!texts.length) throw new Error("Usage: pick_lines.ts FILE|- NUMBER...");
  const numbers = texts.map(readNumber);
  const input = lines(await asUtf8(await open(path)));
  await using picks = multiNthAsync(input, numbers.map((n) => n - 1), {
    order: "any",
  });
  for (const number of numbers) {
    const { done, value } = await picks.next();
    if (done) {
      throw new Error(`Cannot pick line ${number}: the input is shorter`);
    }
    console.log(await decode(value, number));
  }
});
