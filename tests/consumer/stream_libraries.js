// The streams of other libraries, which have only part of Node's interface.

import { deepStrictEqual, ok, rejects } from "node:assert";
import { setTimeout as sleep } from "node:timers/promises";
import { Minipass } from "minipass";
import readable4 from "readable-stream";
import readable3 from "readable-stream-3";
import streamx from "streamx";
import { DONE, readers } from "./readers.js";

const PASS_THROUGHS = [
  Minipass,
  readable3.PassThrough,
  readable4.PassThrough,
  streamx.PassThrough,
];

/** Each makes an endless stream that calls `onRead`, and cleans up by `destroy`. */
const READABLES = [
  ...[readable3, readable4].map(({ Readable }) => (onRead, destroy) =>
    new Readable({
      objectMode: true,
      read() {
        this.push(onRead());
      },
      destroy: (_, done) => destroy(done),
    })
  ),
  (onRead, destroy) =>
    new streamx.Readable({
      read(done) {
        this.push(onRead());
        done();
      },
      destroy,
    }),
];

/** Calls `check` with each way to read and each of `kinds`. */
async function tryEach(library, kinds, check) {
  for (const wrap of readers(library)) {
    for (const kind of kinds) await check(wrap, kind);
  }
}

/** Each takes the library, and rejects if that is at fault. */
export const CASES = {
  "wrapping starts no read, and nor does closing": (library) =>
    tryEach(library, READABLES, async (wrap, open) => {
      let reads = 0;
      const reader = wrap(open(() => ++reads, (done) => done()));
      await sleep(1);
      await reader[Symbol.asyncDispose]();
      await sleep(1);
      deepStrictEqual(reads, 0);
    }),

  "a late first read gets everything": (library) =>
    tryEach(library, PASS_THROUGHS, async (wrap, PassThrough) => {
      const stream = new PassThrough();
      const reader = wrap(stream);
      stream.end("abc");
      await sleep(1);
      deepStrictEqual(`${(await reader.next()).value}`, "abc");
      deepStrictEqual(await reader.next(), DONE);
    }),

  "an error keeps its place, and close does not repeat it": (library) =>
    tryEach(library, PASS_THROUGHS, async (wrap, PassThrough) => {
      for (const wasRead of [false, true]) {
        for (const isReadAgain of [false, true]) {
          const stream = new PassThrough();
          const reader = wrap(stream);
          stream.write("a");
          if (wasRead) await reader.next();
          stream.destroy(new Error("lost"));
          if (isReadAgain) await rejects(reader.next(), /lost/);
          await reader[Symbol.asyncDispose]();
        }
      }
    }),

  "close ends a stalled read": (library) =>
    tryEach(library, PASS_THROUGHS, async (wrap, PassThrough) => {
      const stream = new PassThrough();
      const reader = wrap(stream);
      const read = reader.next().catch((error) => error.message);
      await reader[Symbol.asyncDispose]();
      const outcome = await read;
      ok(outcome.done || /closed/.test(outcome));
      await sleep(1);
      ok(stream.destroyed);
    }),

  "close waits for the clean-up, and rejects if that fails": (library) =>
    tryEach(library, READABLES, async (wrap, open) => {
      const fail = (done) => setTimeout(done, 5, new Error("cannot clean up"));
      const reader = wrap(open(() => "a", fail));
      await reader.next();
      await rejects(reader[Symbol.asyncDispose](), /cannot clean up/);
    }),
};
