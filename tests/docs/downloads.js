// The example of a download, against real servers that misbehave. Each case takes
// the command that starts a runtime.

import { deepStrictEqual, match, ok } from "node:assert";
import { Buffer } from "node:buffer";
import { createServer } from "node:net";
import { gzipSync } from "node:zlib";
import { ROOT, scratch } from "../../scripts/shell.ts";
import { serving } from "../consumer/serving.js";

const lines = (first) =>
  Buffer.from(Array.from({ length: 3600 }, (_, i) => first + i).join("\n"));
const [FILE, OTHER] = [lines(1000), lines(2000)];
const CUT = 5000;
const NOW = "Fri, 25 Dec 2026 12:00:00 GMT";
const EARLIER = "Thu, 24 Dec 2026 12:00:00 GMT";

/** What a good server answers. `most` is the longest part that it sends. */
function answer(request, options = {}) {
  const { body = FILE, headers = { etag: '"1"' }, most = Infinity } = options;
  const validator = headers.etag ?? headers["last-modified"];
  const isSame = (request["if-range"] ?? validator) === validator;
  if (!request.range || !isSame) return { status: 200, headers, body };
  const start = parseInt(request.range.slice("bytes=".length));
  const part = body.subarray(start, start + most);
  const span = part.length ? `${start}-${start + part.length - 1}` : "*";
  return {
    status: part.length ? 206 : 416,
    headers: { ...headers, "content-range": `bytes ${span}/${body.length}` },
    body: part.length ? part : Buffer.from("An error page"),
  };
}

/** It writes HTTP itself, so that a cut falls exactly after `cut` bytes. */
function send(socket, { status, headers, body, cut, isChunked }) {
  const framing = isChunked
    ? { "transfer-encoding": "chunked" }
    : { "content-length": body.length };
  const fields = Object.entries({ ...headers, ...framing, connection: "close" })
    .map(([name, value]) => `${name}: ${value}\r\n`);
  const sent = body.subarray(0, cut);
  const parts = [`HTTP/1.1 ${status} Status\r\n${fields.join("")}\r\n`];
  if (isChunked) parts.push(`${sent.length.toString(16)}\r\n`);
  parts.push(sent);
  if (isChunked) parts.push(cut === undefined ? "\r\n0\r\n\r\n" : "\r\n");
  // One write, so that the blocks of a client do not depend on the timing.
  socket.write(Buffer.concat(parts.map((part) => Buffer.from(part))));
  // A client drops the bytes that it has not read when it sees the cut.
  setTimeout(() => socket.end(), cut ? 300 : 0);
}

/** `respond` gets the headers of each request, and its number from 0. */
async function download(command, respond) {
  using folder = scratch();
  const path = `${folder.path}/file`;
  Deno.writeTextFileSync(path, "old");
  const requests = [];
  const server = createServer((socket) =>
    socket.once("data", (data) => {
      const fields = `${data}`.trim().split("\r\n").slice(1)
        .map((line) => line.split(": "))
        .map(([name, value]) => [name.toLowerCase(), value]);
      const request = Object.fromEntries(fields);
      send(socket, respond(request, requests.push(request) - 1));
    })
  );
  let output;
  await serving(server, async (port) => {
    const args = ["examples/download.ts", `http://127.0.0.1:${port}/`, path];
    output = await new Deno.Command(command[0], {
      args: [...command.slice(1), ...args],
      cwd: ROOT,
      env: { NO_COLOR: "1", NO_PROXY: "127.0.0.1" },
    }).output();
  });
  deepStrictEqual([...Deno.readDirSync(folder.path)].length, 1);
  const error = `${Buffer.from(output.stderr)}`;
  const saved = Deno.readTextFileSync(path);
  return { code: output.code, error, saved, requests };
}

const saves = (respond, check, file = FILE) => async (command) => {
  const { code, error, saved, requests } = await download(command, respond);
  deepStrictEqual([error, code], ["", 0]);
  ok(saved === `${file}`, `The ${saved.length} bytes are not the file`);
  check?.(requests);
};

const refuses = (respond, words, count = 2) => async (command) => {
  const { code, error, saved, requests } = await download(command, respond);
  match(error, words);
  deepStrictEqual([code, saved, requests.length], [1, "old", count]);
};

/** A server that cuts its first answer off, and then answers by `later`. */
const cutThen = (later, options, first) => (request, turn) =>
  turn
    ? later(request, turn)
    : { ...answer(request, options), cut: CUT, ...first };

const serve = (options) => (request) => answer(request, options);
const ignoringRanges = (options) => () => answer({}, options);
const NEWER = { body: OTHER, headers: { etag: '"2"' } };
const dated = (date) => ({ headers: { date: NOW, "last-modified": date } });
const GZIP = {
  body: gzipSync(FILE),
  headers: { etag: '"z"', "content-encoding": "gzip" },
};
const politely = (request) =>
  answer(request, /gzip/.test(request["accept-encoding"]) ? GZIP : {});

export const DOWNLOADS = {
  "an empty file is saved": saves(serve({ body: Buffer.of() }), undefined, ""),
  "a cut is resumed by a range": saves(
    cutThen(serve()),
    ([, { range, "if-range": validator }]) =>
      deepStrictEqual([range, validator], [`bytes=${CUT}-`, '"1"']),
  ),
  "an old date serves as the validator": saves(
    cutThen(serve(dated(EARLIER)), dated(EARLIER)),
  ),
  "a range may come in parts": saves(
    cutThen(serve({ most: 4096 })),
    (requests) => deepStrictEqual(requests.length, 5),
  ),
  "a part may start early": saves(cutThen(() => answer({ range: "bytes=9-" }))),
  "a cut after the last byte ends in a 416": saves(
    cutThen(serve(), {}, { cut: FILE.length, isChunked: true }),
    ([, { range }]) => deepStrictEqual(range, `bytes=${FILE.length}-`),
  ),
  "a server may ignore ranges": saves(cutThen(ignoringRanges())),
  "a server that can compress is asked not to": saves(
    (request, turn) => ({ ...politely(request), cut: turn ? undefined : CUT }),
  ),
  "a server may compress all the same": saves(
    (request, turn) => ({
      ...answer(request, GZIP),
      cut: turn < 2 ? CUT : undefined,
    }),
  ),
  "a busy server is asked again": saves(
    cutThen((request, turn) =>
      turn === 1 ? { status: 503, body: Buffer.of() } : answer(request)
    ),
  ),
  "a changed file is refused": refuses(cutThen(serve(NEWER)), /has changed/),
  "a changed file is refused if the server ignores if-range": refuses(
    cutThen(({ range }) => answer({ range }, NEWER)),
    /has changed/,
  ),
  "a changed file is refused if the server ignores ranges": refuses(
    cutThen(ignoringRanges(NEWER)),
    /has changed/,
  ),
  "a 416 for a file that has shrunk is refused": refuses(
    cutThen(serve({ body: FILE.subarray(0, 9) }), {}, { isChunked: true }),
    /has changed/,
  ),
  "a part that leaves a gap is refused": refuses(
    cutThen(() => answer({ range: `bytes=${CUT + 1}-` })),
    /Cannot resume at byte 5000/,
  ),
  "a weak ETag is not resumed by": refuses(
    cutThen(serve(), { headers: { etag: 'W/"1"' } }),
    /no strong ETag/,
    1,
  ),
  "a fresh date is not resumed by": refuses(
    cutThen(serve(), dated(NOW)),
    /no strong ETag/,
    1,
  ),
  "a missing file is not asked for again": refuses(
    () => ({ status: 404, body: Buffer.from("Not found") }),
    /answered 404/,
    1,
  ),
  "the tries are bounded": refuses(
    cutThen((request) => ({ ...answer(request), cut: 0 })),
    /Gave up after 8 tries/,
    8,
  ),
};
