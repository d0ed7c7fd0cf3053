// Node's streams and `fetch` as sources. Each runtime has its own, so each runs these.

import { deepStrictEqual, ok, rejects } from "node:assert";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createReadStream, fstatSync } from "node:fs";
import * as http from "node:http";
import * as net from "node:net";
import { PassThrough, Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

const FILE = fileURLToPath(import.meta.url);
const MISSING = `${FILE}.missing`;
const DONE = { value: undefined, done: true };

async function openFile() {
  const stream = createReadStream(FILE, { highWaterMark: 16 });
  const [descriptor] = await once(stream, "open");
  const isOpen = () => {
    try {
      return !!fstatSync(descriptor);
    } catch {
      return false;
    }
  };
  ok(isOpen());
  return { stream, isOpen };
}

async function listening(server, use) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    await use({ host: "127.0.0.1", port: server.address().port });
  } finally {
    await once(server.close(), "close");
  }
}

/** Gives `use` a silent socket, and waits for the far end to see it close. */
function withStalledSocket(use) {
  const server = net.createServer();
  return listening(server, async (address) => {
    const socket = net.connect(address);
    const [far] = await once(server, "connection");
    const hungUp = once(far.resume(), "close");
    await use(socket);
    ok(socket.destroyed);
    await hungUp;
  });
}

/** Each gives one value and then stays quiet, with a read of its own waiting. */
const QUIET = [
  () => {
    const stream = new PassThrough();
    stream.write("a");
    return stream.map(String);
  },
  () =>
    Readable.from(async function* () {
      yield "a";
      await new Promise(() => {});
    }()),
];

/** The two ways to read a stream in order. */
const readers = ({ AsyncReiterator, multiNthAsync }) => [
  (stream, options) => new AsyncReiterator(stream, options),
  (stream, options) => multiNthAsync(stream, [0, 1], options),
];

/** Each takes the library, and rejects if that is at fault. */
export const CASES = {
  async "a file is read to its end"({ AsyncReiterator }) {
    const { stream } = await openFile();
    const bytes = AsyncReiterator.fromChunks(stream, { type: Uint8Array });
    const text = new TextDecoder().decode(await bytes.slice(0, Infinity));
    ok(text.startsWith("// Node's streams") && text.endsWith("};\n"));
  },

  async "close shuts a file, read or not"({ AsyncReiterator }) {
    for (const count of [0, 1]) {
      const { stream, isOpen } = await openFile();
      const blocks = new AsyncReiterator(stream);
      await blocks.slice(0, count);
      await blocks.close();
      deepStrictEqual(isOpen(), false);
    }
  },

  async "close shuts a file that is still opening"({ AsyncReiterator }) {
    for (const path of [FILE, MISSING]) {
      const stream = createReadStream(path);
      await new AsyncReiterator(stream).close();
      deepStrictEqual([stream.destroyed, stream.closed], [true, true]);
    }
  },

  async "picking nothing shuts a file"({ multiNthAsync }) {
    const { stream, isOpen } = await openFile();
    deepStrictEqual(await multiNthAsync(stream, []).next(), DONE);
    deepStrictEqual(isOpen(), false);
  },

  "close shuts a stalled socket": ({ AsyncReiterator }) =>
    withStalledSocket(async (socket) => {
      const blocks = new AsyncReiterator(socket);
      const read = rejects(blocks.next(), /closed/);
      await sleep(10);
      await Promise.all([blocks.close(), read]);
    }),

  "return ends a stalled pick": ({ multiNthAsync }) =>
    withStalledSocket(async (socket) => {
      const picks = multiNthAsync(socket, [0]);
      const read = picks.next();
      await sleep(10);
      deepStrictEqual([await picks.return(), await read], [DONE, DONE]);
    }),

  async "close gives up on a quiet stream"({ AsyncReiterator }) {
    for (const open of QUIET) {
      for (const signal of [undefined, new AbortController().signal]) {
        const stream = open();
        const values = new AsyncReiterator(stream, { signal });
        deepStrictEqual((await values.next()).value, "a");
        await values.close();
        ok(stream.destroyed);
      }
    }
  },

  async "picks end on a quiet stream"({ multiNthAsync }) {
    for (const open of QUIET) {
      const picks = multiNthAsync(open(), [0]);
      deepStrictEqual((await picks.next()).value, "a");
      deepStrictEqual(await picks.next(), DONE);
    }
  },

  async "close waits for a stream's clean-up"({ AsyncReiterator }) {
    let isClean = false;
    const values = new AsyncReiterator(Readable.from(async function* () {
      try {
        while (true) yield "a";
      } finally {
        isClean = await sleep(5, true);
      }
    }()));
    await values.next();
    await values.close();
    ok(isClean);
  },

  async "an early error waits for a read"(library) {
    for (const wrap of readers(library)) {
      const reader = wrap(createReadStream(MISSING));
      await sleep(50);
      await rejects(reader.next(), { code: "ENOENT" });
    }
  },

  async "so does one that is only emitted"(library) {
    for (const wrap of readers(library)) {
      for (const isEnded of [false, true]) {
        const stream = new PassThrough();
        const reader = wrap(stream);
        const error = new Error("forwarded");
        stream.emit("error", error);
        stream.emit("error", new Error("later"));
        if (isEnded) stream.end();
        await rejects(reader.next(), (thrown) => thrown === error);
        ok(stream.destroyed);
      }
    }
  },

  async "a child's drained output does not pass for empty"(library) {
    for (const wrap of readers(library)) {
      const child = spawn("sh", ["-c", "echo warning >&2"]);
      const [output, errors] = [wrap(child.stdout), wrap(child.stderr)];
      await once(child, "close");
      await rejects(errors.next(), /drained/);
      deepStrictEqual(await output.next(), DONE);
    }
  },

  async "a read that starts in time gets a child's output"(library) {
    for (const wrap of readers(library)) {
      const child = spawn("sh", ["-c", "echo warning >&2"]);
      const errors = wrap(child.stderr);
      const [first] = await Promise.all([errors.next(), once(child, "exit")]);
      deepStrictEqual(`${first.value}`, "warning\n");
      deepStrictEqual(await errors.next(), DONE);
    }
  },

  async "any other drain is noticed too"(library) {
    const drains = [(s) => s.resume(), (s) => s.on("data", () => {})];
    for (const wrap of readers(library)) {
      for (const drain of drains) {
        for (const hasHeader of [false, true]) {
          const stream = new PassThrough();
          if (hasHeader) {
            stream.write("header");
            stream.read();
          }
          const reader = wrap(stream);
          drain(stream);
          await sleep(1);
          stream.write("lost");
          await sleep(1);
          await rejects(reader.next(), /drained/);
        }
      }
    }
  },

  async "so is one in the very tick that the flow starts"(library) {
    for (const wrap of readers(library)) {
      const stream = new PassThrough();
      const reader = wrap(stream);
      stream.on("data", () => {}).end("lost");
      await sleep(1);
      await rejects(reader.next(), /drained/);
    }
  },

  async "wrapping starts no read, and lets the owner read first"(library) {
    for (const wrap of readers(library)) {
      let reads = 0;
      const stream = new Readable({ read: () => reads++ });
      const reader = wrap(stream);
      await sleep(1);
      deepStrictEqual(reads, 0);
      stream.push("header, body");
      await once(stream, "readable");
      stream.read(8);
      await sleep(1);
      deepStrictEqual(`${(await reader.next()).value}`, "body");
    }
  },

  async "an error between reads keeps its place"({ AsyncReiterator }) {
    const stream = new Readable({ objectMode: true, read() {} });
    const values = new AsyncReiterator(stream);
    stream.push("a");
    await values.at(0);
    stream.destroy(new Error("lost"));
    await sleep(10);
    await rejects(values.at(1), /lost/);
    deepStrictEqual(await values.at(0), "a");
  },

  async "a stream destroyed by its owner does not pass for ended"(
    { AsyncReiterator },
  ) {
    const stream = new Readable({ read() {} });
    const values = new AsyncReiterator(stream);
    stream.destroy();
    await rejects(values.at(0), /premature/i);
  },

  // `await using` would wrap the abort's reason and a rejection in one error.
  async "disposing of an aborted fetch does not reject"(library) {
    const server = http.createServer((_, response) => response.write("a"));
    await listening(server, async ({ host, port }) => {
      for (const wrap of readers(library)) {
        const controller = new AbortController();
        const { signal } = controller;
        const { body } = await fetch(`http://${host}:${port}`, { signal });
        const reader = wrap(body, { signal });
        await reader.next();
        controller.abort();
        try {
          await rejects(reader.next(), (thrown) => thrown === signal.reason);
          await reader[Symbol.asyncDispose]();
        } finally {
          server.closeAllConnections();
        }
      }
    });
  },

  async "closing a web stream that has failed does not reject"(library) {
    for (const wrap of readers(library)) {
      const failed = new ReadableStream({ start: (c) => c.error("unread") });
      await wrap(failed)[Symbol.asyncDispose]();
      const cancel = () => Promise.reject(new Error("cannot cancel"));
      const reader = wrap(new ReadableStream({ cancel }));
      await rejects(reader[Symbol.asyncDispose](), /cannot cancel/);
    }
  },

  async "a server can answer a request that it closed"({ AsyncReiterator }) {
    const server = http.createServer(async (request, response) => {
      const bytes = AsyncReiterator.fromChunks(request, { type: Uint8Array });
      const first = await bytes.at(0);
      await bytes.close();
      response.end(`${first}`);
    });
    await listening(server, async (address) => {
      const request = http.request({
        ...address,
        method: "POST",
        agent: false,
      });
      request.end("abc");
      const [response] = await once(request, "response");
      deepStrictEqual(`${await response.toArray()}`, "97");
    });
  },
};
