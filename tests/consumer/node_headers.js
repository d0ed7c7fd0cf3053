// What left a Node stream before its wrapping may have been a header, so it is no
// reason to refuse the rest.

import { deepStrictEqual, rejects } from "node:assert";
import { spawn } from "node:child_process";
import { once } from "node:events";
import * as http from "node:http";
import * as net from "node:net";
import { tmpdir } from "node:os";
import process from "node:process";
import { PassThrough } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { createGunzip, gzipSync } from "node:zlib";
import { readers, takeBytes } from "./readers.js";
import { serving } from "./serving.js";

/** Our readers, and the stream itself, to show that `for await` agrees. */
const loops = (library) => [(stream) => stream, ...readers(library)];

async function textOf(reader) {
  let text = "";
  for await (const chunk of reader) text += chunk;
  return text;
}

/** A short header and one that overflows a buffer, each with a body and without. */
const MESSAGES = [6, 70_000].flatMap((size) => [[size, ""], [size, "body"]]);

/** `open(size)` gives a stream with a header, and a function that ends it. */
async function checkMessages(library, open) {
  for (const wrap of loops(library)) {
    for (const [size, body] of MESSAGES) {
      const [stream, end] = await open(size);
      await takeBytes(stream, size);
      const [text] = await Promise.all([textOf(wrap(stream)), end(body)]);
      deepStrictEqual(text, body);
    }
  }
}

/** Each takes the library, and rejects if that is at fault. */
export const CASES = {
  "a child's header may be taken": (library) =>
    checkMessages(library, (size) => {
      const child = spawn("sh", ["-c", `head -c ${size} /dev/zero; cat`]);
      const closed = once(child, "close");
      return [child.stdout, (body) => (child.stdin.end(body), closed)];
    }),

  "a PassThrough's header may be taken, sealed or not": async (library) => {
    for (const prepare of [(stream) => stream, Object.seal]) {
      await checkMessages(library, (size) => {
        // Bun cannot destroy a sealed stream at its end.
        const stream = prepare(new PassThrough({ autoDestroy: false }));
        stream.write(new Uint8Array(size));
        return [stream, (body) => stream.end(body)];
      });
    }
  },

  async "an HTTP response's header may be taken"(library) {
    const server = http.createServer();
    await serving(server, (port) =>
      checkMessages(library, async (size) => {
        const request = http.get({ host: "127.0.0.1", port, agent: false });
        const [, far] = await once(server, "request");
        far.write(new Uint8Array(size));
        const [response] = await once(request, "response");
        return [response, (body) => far.end(body)];
      }));
  },

  async "a Unix socket's header may be taken"(library) {
    const path = `${tmpdir()}/reiterator-${process.pid}.sock`;
    const server = net.createServer();
    await once(server.listen(path), "listening");
    try {
      await checkMessages(library, async (size) => {
        const socket = net.connect(path);
        const [far] = await once(server, "connection");
        far.write(new Uint8Array(size));
        return [socket, (body) => far.end(body)];
      });
    } finally {
      server.close();
    }
  },

  async "a child that has exited may leave more output to come"(library) {
    for (const wrap of loops(library)) {
      for (const rest of ["", "rest"]) {
        // The process that it leaves behind echoes what comes on descriptor 3.
        const child = spawn("sh", ["-c", "echo gone; cat <&3 &"], {
          stdio: ["ignore", "pipe", "ignore", "pipe"],
        });
        const closed = once(child, "close");
        await once(child, "exit");
        while (!child.stdout.readableDidRead) await sleep(1);
        const text = textOf(wrap(child.stdout));
        child.stdio[3].end(rest);
        deepStrictEqual(await text, rest);
        await closed;
      }
    }
  },

  async "what an earlier wrapper missed is only that wrapper's loss"(library) {
    for (const wrap of readers(library)) {
      const stream = new PassThrough();
      const early = wrap(stream);
      stream.resume().write("header");
      await sleep(1);
      const text = textOf(wrap(stream));
      stream.end("body");
      deepStrictEqual(await text, "body");
      await rejects(early.next(), /drained/);
    }
  },

  async "wrapping a flowing gunzip reads nothing that is deprecated"(library) {
    for (const wrap of readers(library)) {
      const gunzip = createGunzip().resume();
      // Node 20 warns when this is read, but only once in a process.
      let reads = 0;
      Object.defineProperty(gunzip, "bytesRead", { get: () => reads++ });
      const text = textOf(wrap(gunzip));
      gunzip.end(gzipSync("body"));
      deepStrictEqual([await text, reads], ["body", 0]);
    }
  },
};
