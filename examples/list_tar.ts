// Lists a .tar or .tar.gz of any size, in constant memory. With "-" or with no
// argument it reads standard input.
//
//   deno run --allow-read examples/list_tar.ts archive.tar.gz

import { Buffer, isUtf8 } from "node:buffer";
import { type Bytes, open, run } from "./input.ts";

const BLOCK = 512;
/** Longer than any real name, so a damaged size cannot fill the memory. */
const LONGEST_NOTE = 2 ** 24;

/** What a pax header says about the next entry, or about all that follow. */
type Notes = Record<string, string>;

/**
 * A name need not be UTF-8, so each byte becomes one character here, and
 * `quote` decodes the name later.
 */
const latin1 = (bytes: Uint8Array): string =>
  Buffer.from(bytes).toString("latin1");
const text = (bytes: Uint8Array): string => latin1(bytes).split("\0")[0];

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

/** Old Sun and HP tars summed the bytes as signed numbers. */
function hasRightSum(header: Uint8Array): boolean {
  const blanked = header.slice().fill(32, 148, 156);
  return [[...blanked], [...new Int8Array(blanked)]]
    .map((bytes) => bytes.reduce((a, b) => a + b))
    .includes(readNumber(header.subarray(148, 156)));
}

/** Each record is "LENGTH KEY=VALUE\n", and its length counts bytes. */
function readPax(body: Uint8Array, position: number): Notes {
  const notes: Notes = {};
  while (body.length) {
    const length = parseInt(text(body.subarray(0, 12)));
    const record = /^\d+ ([^=]+)=(.*)\n$/s.exec(
      latin1(body.subarray(0, length)),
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
  let longName = "";
  let own: Notes = {};
  let global: Notes = {};
  while (true) {
    const position = bytes.index;
    const header = await take(bytes, BLOCK);
    if (!header.some(Boolean)) return await checkEnd(bytes, position);

    const kind = text(header.subarray(156, 157));
    const isNote = /[LKxXg]/.test(kind);
    const notes = { ...global, ...own };
    let size = readNumber(header.subarray(124, 136));
    if (!isNote && notes.size) size = +notes.size;
    const isSane = size >= 0 && size < (isNote ? LONGEST_NOTE : 2 ** 52);
    if (!isSane || !hasRightSum(header)) {
      refuse(position, "a header is damaged");
    }

    if (isNote) {
      const body = await take(bytes, size);
      if (kind === "L") longName = text(body);
      // As in GNU tar, a pax header replaces the last one of its kind.
      if (kind === "g") global = readPax(body, position);
      if (kind === "x" || kind === "X") own = readPax(body, position);
    } else {
      const isUstar = text(header.subarray(257, 263)) === "ustar";
      const folder = isUstar && text(header.subarray(345, 500));
      const name = text(header.subarray(0, 100));
      yield notes["GNU.sparse.name"] || notes.path || longName ||
        (folder ? `${folder}/${name}` : name);
      [longName, own] = ["", {}];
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

/** Reads to the very end, because that is where gzip checks its data. */
async function checkEnd(bytes: Bytes, position: number): Promise<void> {
  if ((await take(bytes, BLOCK)).some(Boolean)) {
    refuse(position, "a header is blank");
  }
  for await (const piece of bytes.stream()) {
    // Other formats start with zeros too.
    if (!position && piece.some(Boolean)) refuse(0, "");
  }
}

/** One UTF-8 character, if it is well formed, or else one byte. */
const CHARACTER =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|./gs;

/** A name may hold a line break, a stray byte, or codes that a terminal obeys. */
function quote(name: string): string {
  const octal = (byte: number) => `\\${byte.toString(8).padStart(3, "0")}`;
  return name.replace(CHARACTER, (code) => {
    const letter = "abtnvfr\\"["\x07\b\t\n\v\f\r\\".indexOf(code)];
    if (letter) return `\\${letter}`;
    const bytes = Buffer.from(code, "latin1");
    return isUtf8(bytes) && !/[\p{Cc}\p{Cn}\p{Zl}\p{Zp}]/u.test(`${bytes}`)
      ? `${bytes}`
      : Array.from(bytes, octal).join("");
  });
}

await run(async ([path = "-", ...rest]) => {
  if (rest.length) throw new Error("Usage: list_tar.ts [FILE|-]");
  await using bytes = await open(path);
  for await (const name of names(bytes)) console.log(quote(name));
});
