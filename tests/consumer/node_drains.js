// What others do to a Node stream between its wrapping and its first read.

import { deepStrictEqual, ok, rejects } from "node:assert";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { PassThrough, Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { DONE, readers } from "./readers.js";

/** Each looks at a stream that has "abc" in it, and leaves "abc" to be read. */
const HARMLESS = {
  "pause and put back": (stream) =>
    new Promise((resolve) =>
      stream.once("data", (chunk) => resolve(stream.pause().unshift(chunk)))
    ),
  async "put back and resume"(stream) {
    await HARMLESS["pause and put back"](stream);
    stream.resume();
  },
  async "put back without a pause"(stream) {
    stream.unshift(...await once(stream, "data"));
  },
  async "take a header, and pause"(stream) {
    await new Promise((resolve) =>
      stream.once("data", () => resolve(stream.pause()))
    );
    setTimeout(() => stream.write("abc"), 1);
  },
  async "read a header, and resume"(stream) {
    stream.read();
    stream.resume();
    await sleep(1);
    setTimeout(() => stream.write("abc"), 1);
  },
  async "flow while empty, then wait for data"(stream) {
    const chunk = stream.read();
    stream.resume();
    await sleep(1);
    const readable = once(stream, "readable");
    stream.write(chunk);
    await readable;
    await sleep(1);
  },
  async "only listen"(stream) {
    stream.prependListener("data", () => {});
    await sleep(1);
  },
};

/** Each takes the library, and rejects if that is at fault. */
export const CASES = {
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

  async "a drain by resume or by a listener is noticed"(library) {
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

  async "a drain in the very tick that the flow starts is noticed"(library) {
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

  async "a drain after a header, or into a pipe, is noticed"(library) {
    for (const wrap of readers(library)) {
      const stream = new PassThrough();
      stream.write("header");
      stream.read();
      await sleep(1);
      const reader = wrap(stream);
      stream.on("data", () => {}).write("lost");
      await rejects(reader.next(), /drained/);

      const piped = new PassThrough().end("lost");
      const late = wrap(piped);
      await once(piped.pipe(new PassThrough()).resume(), "close");
      await rejects(late.next(), /drained/);
    }
  },

  async "what flowed to nobody is lost, whatever follows"(library) {
    for (const wrap of readers(library)) {
      const child = spawn("sh", ["-c", "echo lost"]);
      const output = wrap(child.stdout);
      await once(child, "close");
      child.stdout.pause();
      await rejects(output.next(), /drained/);

      const stream = new PassThrough();
      const reader = wrap(stream);
      stream.resume().write("lost");
      await sleep(1);
      stream.pause().write("kept");
      await rejects(reader.next(), /drained/);
    }
  },

  async "two readers of one stream both see a drain"(library) {
    const stream = new PassThrough();
    const both = readers(library).map((wrap) => wrap(stream));
    stream.resume().write("lost");
    await sleep(1);
    for (const reader of both) await rejects(reader.next(), /drained/);
  },

  async "a chunk that is put back is not a drain, even the last"(library) {
    for (const wrap of readers(library)) {
      const stream = new PassThrough();
      const reader = wrap(stream);
      stream.end("abc");
      await HARMLESS["pause and put back"](stream);
      await sleep(1);
      deepStrictEqual(`${(await reader.next()).value}`, "abc");
      deepStrictEqual(await reader.next(), DONE);
    }
  },

  async "a harmless look at a stream is not a drain"(library) {
    for (const wrap of readers(library)) {
      for (const [name, look] of Object.entries(HARMLESS)) {
        const stream = new PassThrough();
        const reader = wrap(stream);
        stream.write("abc");
        await look(stream);
        const { value } = await reader.next().catch((value) => ({ value }));
        deepStrictEqual(`${name}: ${value}`, `${name}: abc`);
      }
    }
  },

  async "a read() by someone else takes its value unnoticed"(library) {
    for (const wrap of readers(library)) {
      const stream = new PassThrough({ objectMode: true });
      const reader = wrap(stream);
      stream.write("a");
      stream.end("b");
      deepStrictEqual([stream.read(), (await reader.next()).value], ["a", "b"]);
    }
  },

  async "listeners do not pile up, and go at the first read"(library) {
    for (const wrap of readers(library)) {
      const stream = new PassThrough();
      const count = (events) =>
        events.reduce((sum, event) => sum + stream.listenerCount(event), 0);
      const reader = wrap(stream);
      for (let i = 0; i < 20; i++) {
        stream.resume();
        await sleep(0);
        ok(count(["data"]) <= 1);
        stream.pause();
        deepStrictEqual(count(["data"]), 0);
      }
      stream.write("a");
      await reader.next();
      deepStrictEqual(count(["data", "resume", "pause", "newListener"]), 0);
    }
  },
};
