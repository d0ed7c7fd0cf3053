// Node's streams and `fetch` as sources. Each runtime has its own, so each runs these.

import { deepStrictEqual, ok, rejects } from "node:assert";
import { once } from "node:events";
import { createReadStream, fstatSync } from "node:fs";
import * as http from "node:http";
import * as http2 from "node:http2";
import * as net from "node:net";
import { compose, Duplex, PassThrough, Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { DONE, readers } from "./readers.js";
import { listening } from "./serving.js";

const FILE = fileURLToPath(import.meta.url);
const MISSING = `${FILE}.missing`;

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

  async "close rejects if the clean-up fails"(library) {
    const error = new Error("cannot clean up");
    const failures = [
      (_, done) => done(error),
      (_, done) => setTimeout(done, 5, error),
      () => {
        throw error;
      },
    ];
    for (const wrap of readers(library)) {
      for (const destroy of failures) {
        for (const wasRead of [false, true]) {
          const reader = wrap(
            new Readable({
              read() {
                this.push("a");
              },
              destroy,
            }),
          );
          if (wasRead) await reader.next();
          await rejects(
            reader[Symbol.asyncDispose](),
            (thrown) => thrown === error,
          );
        }
      }
    }
  },

  async "close does not reject for an earlier error, or for being cut short"(
    library,
  ) {
    const streams = [
      () => new PassThrough().destroy(new Error("earlier")),
      () => compose(new PassThrough(), new PassThrough()),
      () =>
        Duplex.from({
          readable: new PassThrough(),
          writable: new PassThrough(),
        }),
    ];
    for (const wrap of readers(library)) {
      for (const open of streams) {
        const stream = open();
        await wrap(stream)[Symbol.asyncDispose]();
        ok(stream.destroyed);
      }
    }
  },

  async "an early error waits for a read"(library) {
    for (const wrap of readers(library)) {
      const reader = wrap(createReadStream(MISSING));
      await sleep(50);
      await rejects(reader.next(), { code: "ENOENT" });
    }
  },

  async "an early error that is only emitted waits for a read"(library) {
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

  async "an HTTP/2 server can answer a request that it closed"(
    { AsyncReiterator, multiNthAsync },
  ) {
    const ways = {
      async "/close"(request) {
        const bytes = AsyncReiterator.fromChunks(request, { type: Uint8Array });
        const first = await bytes.at(0);
        await bytes.close();
        return first;
      },
      async "/pick"(request) {
        let first;
        for await (const block of multiNthAsync(request, [0])) [first] = block;
        return first;
      },
      "/unread": (request) =>
        new AsyncReiterator(request).close().then(() => 97),
    };
    const server = http2.createServer(async (request, response) => {
      const answer = await ways[request.url](request).catch(String);
      response.end(`${answer} ${request.destroyed}`);
    });
    await listening(server, async ({ host, port }) => {
      const client = http2.connect(`http://${host}:${port}`);
      try {
        for (const path of Object.keys(ways)) {
          const request = client.request({ ":method": "POST", ":path": path });
          request.end("abc");
          deepStrictEqual((await request.toArray()).join(""), "97 true");
        }
      } finally {
        client.destroy();
      }
    });
  },
};
