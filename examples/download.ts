// Downloads a file of any size, and goes on from where the connection was cut.
// It saves the whole of one version of the file, or else fails and saves nothing.
//
//   deno run -NRW examples/download.ts URL FILE
//
// It also runs on Bun, and on Node 22.18 or later.

import { appendFile, rename, rm, writeFile } from "node:fs/promises";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { AsyncReiterator } from "../mod.ts";

const MOST_TRIES = 8;

/** A failure that another try would not mend. */
class Refusal extends Error {}

function changed(): Error {
  return new Refusal("The file has changed on the server, so start again");
}

/** The version of the file that the first response began to send. */
interface Version {
  /** A header that changes whenever a byte of the file does, and its value. */
  readonly validator: { name: string; value: string } | undefined;
  /** A range would count the compressed bytes, and not those that we have. */
  readonly isCompressed: boolean;
  /** In bytes, once the server has said it. */
  length: number | undefined;
}

function isCompressed(headers: Headers): boolean {
  return (headers.get("content-encoding") ?? "identity") !== "identity";
}

function lengthIn(headers: Headers): number | undefined {
  const length = headers.get("content-length");
  return length === null || isCompressed(headers) ? undefined : Number(length);
}

/** A strong validator, by the rules of RFC 9110 for `if-range`. */
function validatorIn(headers: Headers): Version["validator"] {
  const name = headers.has("etag") ? "etag" : "last-modified";
  const value = headers.get(name) ?? "";
  // A file can change twice in one second, so a date must be older than that.
  const isStrong = name === "etag"
    ? value.startsWith('"')
    : Date.parse(headers.get("date") ?? "") - Date.parse(value) >= 1000;
  return isStrong ? { name, value } : undefined;
}

/** Asks for the whole file, or for a known version of it from `start` on. */
async function request(
  url: URL,
  start: number,
  file?: Version,
): Promise<Response> {
  const headers = new Headers({ "accept-encoding": "identity" });
  if (file) {
    if (!file.validator) {
      throw new Refusal(
        "Cannot resume: the server gave no strong ETag or Last-Modified, " +
          "so nothing shows that the file is still the same",
      );
    }
    if (file.isCompressed) return fetch(url);
    headers.set("range", `bytes=${start}-`);
    headers.set("if-range", file.validator.value);
  }
  const response = await fetch(url, { headers });
  if (!isCompressed(response.headers)) return response;
  // The server compresses all the same. Deno unpacks only for a plain request.
  await response.body?.cancel();
  return fetch(url);
}

function badStatus(status: number): Error {
  const mayPass = status >= 500 || status === 408 || status === 429;
  return new (mayPass ? Error : Refusal)(`The server answered ${status}`);
}

/** The bytes of the file that a response holds. With no `end`, it has the rest. */
interface Part {
  first: number;
  end?: number;
}

/** Checks that a later response goes on with `file` at `start`. */
function partIn(response: Response, start: number, file: Version): Part {
  const { status, headers } = response;
  if (![200, 206, 416].includes(status)) throw badStatus(status);
  const range = headers.get("content-range") ?? "";
  const [, first, last, total] =
    /^bytes (?:(\d+)-(\d+)|\*)\/(?:(\d+)|\*)$/i.exec(range) ?? [];

  // A server may ignore `if-range`, so its answer is checked too. Only a part
  // may leave the validator out, and that of a 416 may be an error page's.
  const { name, value } = file.validator!;
  const given = headers.get(name) ?? (status === 200 ? undefined : value);
  if (status !== 416 && given !== value) throw changed();
  const length = status === 200 ? lengthIn(headers) : total && Number(total);
  if (typeof length === "number" && length !== (file.length ??= length)) {
    throw changed();
  }

  if (status === 200) return { first: 0 };
  if (status === 416) {
    // The cut came after the last byte.
    if ((file.length ??= start) !== start) throw changed();
    return { first: start, end: start };
  }
  if (+first <= start && start <= +last) {
    return { first: +first, end: +last + 1 };
  }
  throw new Refusal(`Cannot resume at byte ${start} from the range "${range}"`);
}

/** Returns a function that gives the blocks of one version, from any byte on. */
function opener(url: URL): (start: number) => AsyncGenerator<Uint8Array> {
  let file: Version | undefined;

  function begin({ status, headers }: Response): Part {
    if (status !== 200) throw badStatus(status);
    file = {
      validator: validatorIn(headers),
      isCompressed: isCompressed(headers),
      length: lengthIn(headers),
    };
    return { first: 0 };
  }

  return async function* (start) {
    // A server may answer a range with only a part of it.
    while (!start || start < (file!.length ?? Infinity)) {
      const response = await request(url, start, start ? file : undefined);
      try {
        const part = start ? partIn(response, start, file!) : begin(response);
        if (part.first === part.end) return;
        let reached = part.first;
        for await (const block of response.body!) {
          // A server that ignores the range sends the known bytes again.
          yield block.subarray(Math.max(start - reached, 0));
          reached += block.length;
        }
        const end = part.end ?? file!.length ?? Math.max(reached, start);
        if (reached > end) throw new Refusal("The server sent too many bytes");
        if (reached < end) throw new Error("The response ended early");
        if (part.end === undefined) return;
        start = end;
      } finally {
        // A body that was refused would keep its connection open.
        await response.body?.cancel().catch(() => {});
      }
    }
  };
}

/** The blocks of a file, in order, however often the connection is cut. */
async function* download(url: URL): AsyncGenerator<Uint8Array> {
  const open = opener(url);
  const bytes = AsyncReiterator.fromChunks(open(0), {
    type: Uint8Array,
    history: 0,
  });
  for (let tries = 1;; tries++) {
    try {
      return yield* bytes.stream();
    } catch (error) {
      if (error instanceof Refusal) throw error;
      if (tries === MOST_TRIES) {
        const { message, cause } = error as Error;
        const reason = cause instanceof Error ? cause.message : message;
        throw new Error(`Gave up after ${tries} tries: ${reason}`);
      }
      await sleep(100 * tries);
      bytes.retry(open);
    }
  }
}

async function main([address, path]: string[]): Promise<void> {
  if (!path || !URL.canParse(address)) {
    throw new Error("Usage: download.ts URL FILE");
  }
  // A failure must not leave half a file, or spoil one that is already there.
  const partial = `${path}.${process.pid}.part`;
  try {
    // Given all the blocks, the `writeFile` of Bun 1.4 can add zeros at the end.
    await writeFile(partial, "");
    for await (const block of download(new URL(address))) {
      await appendFile(partial, block);
    }
    await rename(partial, path);
  } finally {
    await rm(partial, { force: true });
  }
}

await main(process.argv.slice(2)).catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
