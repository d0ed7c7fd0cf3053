// Failures of a real connection, which each runtime reports in its own way.

import { deepStrictEqual, ok, rejects, strictEqual } from "node:assert";
import { once } from "node:events";
import { createServer, get } from "node:http";
import { serving } from "./serving.js";

const FILE = Uint8Array.from({ length: 300_000 }, (_, i) => i % 251);

/** Each gives the body of the file from `start` on. */
const CLIENTS = {
  async "a web stream"(url, start) {
    return (await fetch(url, { headers: { range: `bytes=${start}-` } })).body;
  },
  async "a Node stream"(url, start) {
    const request = get(url, { headers: { range: `bytes=${start}-` } });
    return (await once(request, "response"))[0];
  },
};

/** The first answer stops after 100,000 bytes, and waits to be cut off. */
async function resume({ AsyncReiterator }, download) {
  const starts = [];
  let stalled;
  const server = createServer((request, response) => {
    const start = parseInt(request.headers.range.slice("bytes=".length));
    response.writeHead(206, { "content-length": FILE.length - start });
    if (starts.push(start) > 1) return response.end(FILE.subarray(start));
    response.write(FILE.subarray(0, 100_000));
    stalled = request.socket;
  });
  await serving(server, async (port) => {
    const url = `http://127.0.0.1:${port}/`;
    const bytes = AsyncReiterator.fromChunks(await download(url, 0), {
      type: Uint8Array,
      history: 0,
    });
    deepStrictEqual(await bytes.read(50_000), FILE.slice(0, 50_000));
    const cutOff = rejects(bytes.read(200_000));
    await bytes.has(99_999);
    stalled.destroy();
    await cutOff;
    deepStrictEqual([bytes.index, bytes.exhausted], [50_000, false]);

    const rest = await download(url, bytes.evaluated);
    ok(bytes.retry(() => rest));
    deepStrictEqual(await bytes.read(Infinity), FILE.slice(50_000));
    deepStrictEqual([starts, bytes.size], [[0, 100_000], FILE.length]);
  });
}

export const CASES = {
  async "several forks go on after one page of a list has failed"(library) {
    const ROWS = Array.from({ length: 10 }, (_, i) => `row ${i}`);
    const asked = [];
    const server = createServer((request, response) => {
      const start = Number(request.url.slice(1));
      if (asked.push(start) === 3) response.statusCode = 503;
      response.end(JSON.stringify(ROWS.slice(start, start + 3)));
    });
    await serving(server, async (port) => {
      async function* rowsFrom(start) {
        while (true) {
          const response = await fetch(`http://127.0.0.1:${port}/${start}`);
          const page = await response.json();
          if (!response.ok) throw new Error(`Status ${response.status}`);
          if (!page.length) return;
          start += page.length;
          yield* page;
        }
      }
      const rows = new library.AsyncReiterator(rowsFrom(0), { history: 0 });
      const retries = [];
      async function readAll(fork) {
        const seen = [];
        while (!fork.exhausted || fork.index < fork.size) {
          try {
            for await (const row of fork) seen.push(row);
          } catch (error) {
            strictEqual(error.message, "Status 503");
            retries.push(fork.retry(rowsFrom));
          }
        }
        return seen;
      }
      const lists = await Promise.all(rows.tee(3).map(readAll));
      deepStrictEqual(lists, [ROWS, ROWS, ROWS]);
      deepStrictEqual(retries, [true, false, false]);
      deepStrictEqual(asked, [0, 3, 6, 6, 9, 10]);
    });
  },

  async "a fork sends a body again after the first request failed"(library) {
    const bodies = [];
    const server = createServer(async (request, response) => {
      const parts = [];
      for await (const part of request) parts.push(...part);
      if (bodies.push(Uint8Array.from(parts)) === 1) response.statusCode = 503;
      response.end();
    });
    await serving(server, async (port) => {
      const sent = FILE.slice(0, 50_000);
      const bytes = library.AsyncReiterator.fromChunks(
        new Response(sent).body,
        { type: Uint8Array },
      );
      for (const status of [503, 200]) {
        const response = await fetch(`http://127.0.0.1:${port}/`, {
          method: "POST",
          body: bytes.fork(0).stream(),
          duplex: "half",
        });
        await response.arrayBuffer();
        strictEqual(response.status, status);
      }
      deepStrictEqual(bodies, [sent, sent]);
    });
  },
};

for (const [kind, download] of Object.entries(CLIENTS)) {
  CASES[`a download that is cut off in a read resumes as ${kind}`] = (
    library,
  ) => resume(library, download);
}
