// Prints the given lines of a UTF-8 file of any size, in the order given. It
// reads once, and stops after the last line that it needs. "-" is standard input.
//
//   deno run --allow-read examples/pick_lines.ts README.md 3 1

import { multiNthAsync } from "../mod.ts";

/** The bytes of a line, which may span blocks. Only picked lines are decoded. */
type Line = Uint8Array[];

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;

async function* lines(
  stream: ReadableStream<Uint8Array>,
): AsyncGenerator<Line> {
  let line: Line = [];
  for await (const block of stream) {
    let start = 0;
    for (let end; (end = block.indexOf(LINE_FEED, start) + 1); start = end) {
      yield [...line, block.subarray(start, end)];
      line = [];
    }
    if (start < block.length) line.push(block.subarray(start));
  }
  if (line.length) yield line;
}

async function join(line: Line): Promise<Uint8Array> {
  return await new Blob(line as BlobPart[]).bytes();
}

function refuseUtf16(bytes: Uint8Array): void {
  const hasMark = bytes[0] >= 0xfe && bytes[1] >= 0xfe;
  if (hasMark || bytes.includes(0)) {
    throw new Error("Cannot read UTF-16 or binary input: convert it to UTF-8");
  }
}

function decode(bytes: Uint8Array, number: number): string {
  refuseUtf16(bytes);
  try {
    const options = { fatal: true, ignoreBOM: number > 1 };
    return new TextDecoder("utf-8", options).decode(bytes);
  } catch {
    throw new Error(`Cannot read line ${number}: convert the input to UTF-8`);
  }
}

function readNumber(text: string): number {
  if (/^\d{1,15}$/.test(text) && +text > 0) return +text;
  throw new Error(`Cannot pick line "${text}": expected a whole number from 1`);
}

async function main([path, ...texts]: string[]): Promise<void> {
  if (!texts.length) throw new Error("Usage: pick_lines.ts FILE|- NUMBER...");
  const numbers = texts.map(readNumber);
  const input = path === "-" ? Deno.stdin : await Deno.open(path);

  // The first line is always picked, for it shows the format.
  const indexes = [0, ...numbers.map((number) => number - 1)];
  const picks = multiNthAsync(lines(input.readable), indexes, { order: "any" });
  try {
    const first = await join((await picks.next()).value ?? []);
    refuseUtf16(first);
    if (first.includes(CARRIAGE_RETURN) && !first.includes(LINE_FEED)) {
      throw new Error("Cannot read lines that end in CR alone: use LF or CRLF");
    }
    for (const number of numbers) {
      const { value } = await picks.next();
      const text = value ? decode(await join(value), number) : "";
      if (!text) {
        throw new Error(`Cannot pick line ${number}: the input is shorter`);
      }
      console.log(text.replace(/\r?\n$/, ""));
    }
  } finally {
    await picks.return!();
  }
}

try {
  await main(Deno.args);
} catch (error) {
  console.error((error as Error).message);
  Deno.exit(1);
}
