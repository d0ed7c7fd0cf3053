// Losses of data that the scripts of node_scripts.js cannot show, and what the
// watch for them leaves on a stream.

import { deepStrictEqual, ok, rejects, strictEqual } from "node:assert";
import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import * as net from "node:net";
import { tmpdir } from "node:os";
import { PassThrough } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import readable4 from "readable-stream";
import readable3 from "readable-stream-3";
import { DONE, readers, takeBytes } from "./readers.js";
import { serving } from "./serving.js";

const firstText = async (reader) => `${(await reader.next()).value}`;

/** Each takes the library, and rejects if that is at fault. */
export const CASES = {
  async "a file that was copied does not pass for empty"(library) {
    const folder = fs.mkdtempSync(`${tmpdir()}/reiterator-`);
    const [from, to] = [`${folder}/from`, `${folder}/to`];
    try {
      // A pipe is held up at 16 kB or 64 kB, depending on the runtime.
      for (const size of [1, 20_000, 65_536, 70_000, 200_000]) {
        for (const wrap of readers(library)) {
          fs.writeFileSync(from, new Uint8Array(size));
          const stream = fs.createReadStream(from);
          const reader = wrap(stream);
          await pipeline(stream, fs.createWriteStream(to));
          await rejects(reader.next(), /drained/, `${size} bytes`);
        }
      }
    } finally {
      fs.rmSync(folder, { recursive: true });
    }
  },

  async "a stream that was resumed or piped to its end does not pass for empty"(
    library,
  ) {
    const kinds = [PassThrough, readable3.PassThrough, readable4.PassThrough];
    for (const Stream of kinds) {
      const open = () => new Stream();
      for (const wrap of readers(library)) {
        for (const drain of [(s) => s.resume(), (s) => s.pipe(open())]) {
          for (const size of [3, 100_000]) {
            const stream = open();
            const reader = wrap(stream);
            drain(stream).resume();
            stream.end("a".repeat(size));
            await once(stream, "end");
            await rejects(reader.next(), /drained/);
          }
        }
      }
    }
  },

  async "the output of a child that has already exited does not pass for empty"(
    library,
  ) {
    for (const wrap of readers(library)) {
      const child = spawn("sh", ["-c", "echo lost"]);
      await once(child, "close");
      const [output, errors] = [wrap(child.stdout), wrap(child.stderr)];
      await rejects(output.next(), /drained/);
      deepStrictEqual(await errors.next(), DONE);
    }
  },

  async "a running child's first words may be taken"(library) {
    for (const wrap of readers(library)) {
      const child = spawn("sh", ["-c", "echo ready; cat"]);
      const closed = once(child, "close");
      await once(child.stdout, "data");
      const first = firstText(wrap(child.stdout));
      child.stdin.end("rest");
      strictEqual(await first, "rest");
      child.stdout.destroy();
      await closed;
    }
  },

  async "a long handshake on a socket may be taken"(library) {
    const size = 200_000;
    const server = net.createServer((far) => {
      far.write(new Uint8Array(size));
      far.once("data", () => far.end("rest"));
    });
    await serving(server, async (port) => {
      for (const wrap of readers(library)) {
        const socket = net.connect(port, "127.0.0.1");
        await takeBytes(socket, size);
        const first = firstText(wrap(socket));
        socket.write("done");
        strictEqual(await first, "rest");
        socket.destroy();
      }
    });
  },

  async "a socket may have nothing to add to its greeting"(library) {
    const server = net.createServer((far) => {
      far.write("hello");
      far.once("data", () => far.end());
    });
    await serving(server, async (port) => {
      for (const wrap of readers(library)) {
        const socket = net.connect(port, "127.0.0.1");
        await once(socket, "data");
        const first = wrap(socket).next();
        socket.write("goodbye");
        deepStrictEqual(await first, DONE);
      }
    });
  },

  async "a stream that has already flowed to its end is refused"(library) {
    for (const wrap of readers(library)) {
      const spent = new PassThrough().end("lost");
      await once(spent.resume(), "end");
      await rejects(wrap(spent).next(), /drained/);
    }
  },

  async "a socket that has flowed to its end is refused"(library) {
    await serving(net.createServer((far) => far.end("lost")), async (port) => {
      for (const wrap of readers(library)) {
        // A socket that stays half open keeps its address.
        const options = { host: "127.0.0.1", port, allowHalfOpen: true };
        const socket = net.connect(options);
        await once(socket.resume(), "end");
        await rejects(wrap(socket).next(), /drained/);
      }
    });
  },

  async "a pause after the end excuses nothing"(library) {
    for (const wrap of readers(library)) {
      const stream = new PassThrough().end("taken");
      const reader = wrap(stream);
      await once(stream.once("data", () => {}), "end");
      stream.pause();
      await rejects(reader.next(), /drained/);
    }
  },

  async "a full buffer that is still there, or was heard, is no loss"(library) {
    const options = { highWaterMark: 2, encoding: "utf8" };
    const file = new URL(import.meta.url);
    const text = fs.readFileSync(file, "utf8");
    const open = () => fs.createReadStream(file, options);
    for (const wrap of readers(library)) {
      const [full, heard] = [open(), open()];
      await once(full, "readable");
      await sleep(1);
      strictEqual(await firstText(wrap(full.resume())), text.slice(0, 2));
      await once(heard.on("data", () => {}), "data");
      strictEqual(await firstText(wrap(heard)), text.slice(2, 4));
      for (const stream of [full, heard]) await once(stream.destroy(), "close");
    }
  },

  async "a header may be followed by an empty body"(library) {
    const takers = [
      (stream) => stream.read(),
      (stream) => stream.once("data", () => stream.pause()),
    ];
    for (const wrap of readers(library)) {
      for (const takeHeader of takers) {
        for (const isWrappedFirst of [false, true]) {
          const stream = new PassThrough().end("header");
          const early = isWrappedFirst && wrap(stream);
          takeHeader(stream);
          await sleep(1);
          deepStrictEqual(await (early || wrap(stream)).next(), DONE);
        }
      }
    }
  },

  async "putting back one chunk does not excuse the loss of another"(library) {
    for (const wrap of readers(library)) {
      const stream = new PassThrough();
      const reader = wrap(stream);
      stream.write("header");
      const header = stream.read();
      stream.resume().write("lost");
      await sleep(1);
      stream.pause().unshift(header);
      await rejects(reader.next(), /drained/);
    }
  },

  async "two wrappers leave nothing behind, in either order"(library) {
    for (const order of [[0, 1], [1, 0]]) {
      const stream = new PassThrough({ objectMode: true });
      const before = [stream.emit, stream.unshift, Object.keys(stream)];
      const both = readers(library).map((wrap) => wrap(stream));
      deepStrictEqual(Object.keys(stream), before[2]);
      for (const i of order) {
        stream.write(`${i}`);
        strictEqual(await firstText(both[i]), `${i}`);
      }
      deepStrictEqual([stream.emit, stream.unshift], before.slice(0, 2));
      ok(!Object.hasOwn(stream, "emit") && !Object.hasOwn(stream, "unshift"));
    }
  },

  async "an emit that the owner patches stays patched"(library) {
    for (const wrap of readers(library)) {
      for (const isWrappedFirst of [false, true]) {
        const stream = new PassThrough();
        const early = isWrappedFirst && wrap(stream);
        const { emit } = stream;
        const seen = [];
        const patch = stream.emit = (...args) => {
          seen.push(args[0]);
          return emit.apply(stream, args);
        };
        const reader = early || wrap(stream);
        stream.emit("before");
        stream.write("a");
        strictEqual(await firstText(reader), "a");
        strictEqual(stream.emit, patch);
        ok(seen.includes("before") && seen.includes("data"));
      }
    }
  },

  async "a sealed stream is read, and its drain is noticed"(library) {
    for (const wrap of readers(library)) {
      for (const isDrained of [false, true]) {
        const stream = Object.seal(new PassThrough());
        const reader = wrap(stream);
        if (isDrained) stream.resume();
        await sleep(1);
        stream.write("a");
        await sleep(1);
        if (isDrained) await rejects(reader.next(), /drained/);
        else strictEqual(await firstText(reader), "a");
      }
    }
  },
};
