// Closing a Node stream that answers with an error. Two of the packages have
// other names here, because Bun would put its own in their place.

import { ok, rejects, strictEqual } from "node:assert";
import { once } from "node:events";
import * as http from "node:http";
import * as net from "node:net";
import * as stream from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { execa } from "execa";
import readable3 from "readable-stream-3";
import { request } from "undici-6";
import { createWebSocketStream, WebSocket } from "ws-8";
import { readers } from "./readers.js";
import { serving } from "./serving.js";

/** Each way to stop reading. It first reads `count` values, which is 0 or 1. */
const closers = ({ AsyncReiterator, multiNthAsync }) => [
  ...["close", Symbol.asyncDispose].map((key) => async (source, count) => {
    const cursor = new AsyncReiterator(source);
    await cursor.slice(0, count);
    await cursor[key]();
  }),
  async (source, count) => {
    const picks = multiNthAsync(source, count ? [0] : []);
    while (!(await picks.next()).done);
  },
];

/** Closes `source`, which must resolve, and gives the error that it emits. */
async function answerOf(source, close, count) {
  const answer = new Promise((resolve) => source.on("error", resolve));
  await close(source, count);
  return answer;
}

/** An endless stream whose clean-up fails with `error`. */
const failing = (Stream, error) =>
  new Stream({
    read() {
      this.push("a");
    },
    destroy: (_, done) => done(error),
  });

/** Each takes the library, and rejects if that is at fault. */
export const CASES = {
  "an unfinished body of undici closes": (library) =>
    serving(
      http.createServer((_, response) => response.write("a")),
      async (port) => {
        for (const close of closers(library)) {
          for (const count of [0, 1]) {
            const { body } = await request(`http://127.0.0.1:${port}`);
            strictEqual(
              (await answerOf(body, close, count)).name,
              "AbortError",
            );
          }
        }
      },
    ),

  async "the endless output of execa closes"(library) {
    for (const close of closers(library)) {
      const output = execa("yes", { buffer: false }).readable();
      strictEqual((await answerOf(output, close, 1)).name, "ExecaError");
    }
  },

  "a WebSocket that is still connecting closes": (library) =>
    serving(net.createServer(), async (port) => {
      for (const close of closers(library)) {
        const duplex = createWebSocketStream(
          new WebSocket(`ws://127.0.0.1:${port}`),
        );
        const { message } = await answerOf(duplex, close, 0);
        ok(message.includes("before the connection was established"), message);
      }
    }),

  async "a request that has destroyed itself keeps its socket"(library) {
    const server = http.createServer();
    await serving(server, async (port) => {
      for (const wrap of readers(library)) {
        const options = {
          host: "127.0.0.1",
          port,
          method: "POST",
          agent: false,
        };
        const answered = once(http.request(options).end("a"), "response");
        const [request, response] = await once(server, "request");
        const closed = once(request, "close");
        const reader = wrap(request);
        await reader.next();
        // This lets the request end, while the reader has yet to see that.
        while (!request.readableEnded) await sleep(1, request.read());
        await closed;
        await reader[Symbol.asyncDispose]();
        response.end(`${request.socket?.remoteAddress}`);
        const [answer] = await answered;
        strictEqual(`${await answer.toArray()}`, "127.0.0.1");
      }
    });
  },

  async "an error that may mean cut short goes only to the event"(library) {
    const marks = [
      { name: "CancelError" },
      { code: "ABORT_ERR" },
      { code: "ERR_STREAM_PREMATURE_CLOSE" },
    ];
    for (const close of closers(library)) {
      for (const Stream of [stream.Readable, readable3.Readable]) {
        for (const mark of marks) {
          const error = Object.assign(new Error("stopped"), mark);
          const source = failing(Stream, error);
          const events = [];
          source.on("error", (error) => events.push(error));
          await close(source, 1);
          await sleep(1);
          ok(events.length === 1 && events[0] === error);
        }
      }
    }
  },

  async "no global has a say in which errors reject"(library) {
    const named = (name) => Object.assign(new Error("stopped"), { name });
    const builtIn = Object.getOwnPropertyNames(globalThis)
      .filter((name) => /^(?!GPU|Build|Resolve)([A-Z]\w*)?Error$/.test(name));
    ok(builtIn.includes("URIError"));
    globalThis.CancelError = class extends Error {};
    try {
      for (const close of closers(library)) {
        await close(failing(stream.Readable, named("CancelError")), 1);
        for (const name of builtIn) {
          await rejects(close(failing(stream.Readable, named(name)), 1), {
            name,
          });
        }
      }
    } finally {
      delete globalThis.CancelError;
    }
  },

  async "a plain error rejects, on every kind of stream"(library) {
    const errors = [
      new Error("cannot clean up"),
      new TypeError("a bug in the clean-up"),
      Object.assign(new Error("cannot close"), { code: "EIO" }),
      "not even an Error",
    ];
    for (const close of closers(library)) {
      for (const { Readable, PassThrough, Duplex } of [stream, readable3]) {
        // A Duplex that was never read may still be connecting.
        const kinds = [Readable, PassThrough].map((Stream) => [Stream, 0])
          .concat([Readable, PassThrough, Duplex].map((Stream) => [Stream, 1]));
        for (const [Stream, count] of kinds) {
          for (const error of errors) {
            const closing = close(failing(Stream, error), count);
            await rejects(closing, (thrown) => thrown === error);
          }
        }
      }
    }
  },
};
