// Node's streams as sources. Each runtime has its own, so each runs these.

import { deepStrictEqual, ok, rejects } from "node:assert";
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

  async "an early error waits for a read"({ AsyncReiterator, multiNthAsync }) {
    const readers = [
      new AsyncReiterator(createReadStream(MISSING)),
      multiNthAsync(createReadStream(MISSING), [0]),
    ];
    await sleep(50);
    for (const reader of readers) {
      await rejects(reader.next(), { code: "ENOENT" });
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
