// Lists a .tar or .tar.gz of any size, in constant memory. With "-" or with no
// argument it reads standard input.
//
//   deno run --allow-read examples/list_tar.ts archive.tar.gz

import { type Bytes, open, run } from "./input.ts";

const BLOCK = 512;
/** No name is this long, and a damaged size must not fill the memory. */
const LONGEST_NOTE = 2 ** 24;

/** What the headers before an entry say about it, by the keys of pax. */
type Notes = Record<string, string>;

const decoder = new TextDecoder();
const text = (bytes: Uint8Array): string =>
  decoder.decode(bytes).split("\0")[0];

function refuse(position: number, fault: string): never {
  throw new Error(
    position
      ? `Cannot read the archive at byte ${position}: ${fault}`
      : "Cannot read the input: it is not a tar archive",
  );
}

/** A number is octal text, or big-endian after a byte with its top bit set. */
function readNumber(field: Uint8Array): number {
  return field[0] === 128
    ? field.subarray(1).reduce((number, byte) => number * 256 + byte, 0)
    : Number(`0o0${text(field).trim()}`);
}

function hasRightSum(header: Uint8Array): boolean {
  const blanked = header.slice().fill(32, 148, 156);
  return readNumber(header.subarray(148, 156)) ===
    blanked.reduce((a, b) => a + b, 0);
}

/** Each record is "LENGTH KEY=VALUE\n", and its length counts bytes. */
function readPax(body: Uint8Array, position: number): Notes {
  const notes: Notes = {};
  while (body.length) {
    const length = parseInt(text(body.subarray(0, 12)));
    const record = /^\d+ ([^=]+)=(.*)\n$/s.exec(
      decoder.decode(body.subarray(0, length)),
    );
    if (!record) refuse(position, "a header is damaged");
    notes[record[1]] = record[2];
    body = body.subarray(length);
  }
  return notes;
}

async function take(bytes: Bytes, count: number): Promise<Uint8Array> {
  const start = bytes.index;
  const values = await bytes.read(count);
  if (values.length < count) refuse(start && bytes.evaluated, "it is cut off");
  return values;
}

async function* names(bytes: Bytes): AsyncGenerator<string> {
  for (let notes: Notes = {};;) {
    const position = bytes.index;
    const header = await take(bytes, BLOCK);
    if (!header.some(Boolean)) return await checkEnd(bytes, position);

    const kind = text(header.subarray(156, 157));
    const isNote = /[LKxg]/.test(kind);
    let size = readNumber(header.subarray(124, 136));
    if (!isNote && notes.size) size = +notes.size;
    const isSane = size >= 0 && size < (isNote ? LONGEST_NOTE : 2 ** 52);
    if (!isSane || !hasRightSum(header)) {
      refuse(position, "a header is damaged");
    }

    if (isNote) {
      const body = await take(bytes, size);
      if (kind === "L") notes.path = text(body);
      if (kind === "x") Object.assign(notes, readPax(body, position));
    } else {
      const isUstar = text(header.subarray(257, 263)) === "ustar";
      const folder = isUstar && text(header.subarray(345, 500));
      const name = text(header.subarray(0, 100));
      yield notes["GNU.sparse.name"] || notes.path ||
        (folder ? `${folder}/${name}` : name);
      notes = {};
      // The map of a sparse file may go on in further blocks.
      for (let more = kind === "S" && header[482]; more;) {
        more = (await take(bytes, BLOCK))[504];
      }
      // A seek pulls nothing, and what the next read passes over is not kept.
      if (!/[15]/.test(kind)) bytes.index += size;
    }
    bytes.index = Math.ceil(bytes.index / BLOCK) * BLOCK;
  }
}

/** It reads to the very end, for that is where gzip checks its data. */
async function checkEnd(bytes: Bytes, position: number): Promise<void> {
  if ((await take(bytes, BLOCK)).some(Boolean)) {
    refuse(position, "a header is blank");
  }
  for await (const piece of bytes.stream()) {
    // Other formats start with zeros too.
    if (!position && piece.some(Boolean)) refuse(0, "");
  }
}

/** A name may hold a line break, or codes that a terminal would obey. */
function quote(name: string): string {
  const octal = (byte: number) => `\\${byte.toString(8).padStart(3, "0")}`;
  return name.replace(/[\p{Cc}\\]/gu, (code) => {
    const letter = "abtnvfr\\"["\x07\b\t\n\v\f\r\\".indexOf(code)];
    if (letter) return `\\${letter}`;
    return Array.from(new TextEncoder().encode(code), octal).join("");
  });
}

await run(async ([path = "-", ...rest]) => {
  if (rest.length) throw new Error("Usage: list_tar.ts [FILE|-]");
  await using bytes = await open(path);
  for await (const name of names(bytes)) console.log(quote(name));
});
