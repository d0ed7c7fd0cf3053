// `deno task test:install` runs these same cases on the other runtimes.

import { assertEquals } from "@std/assert";
import * as library from "../../mod.ts";
import * as closing from "../consumer/node_closing.js";
import * as drains from "../consumer/node_drains.js";
import * as headers from "../consumer/node_headers.js";
import * as losses from "../consumer/node_losses.js";
import * as scripts from "../consumer/node_scripts.js";
import * as streams from "../consumer/node_streams.js";
import * as libraries from "../consumer/stream_libraries.js";
import { manual, test } from "../helpers.ts";

const SUBJECTS = {
  "Node streams": { ...streams.CASES, ...drains.CASES },
  "Lost data": { ...losses.CASES, ...scripts.CASES },
  "Headers": headers.CASES,
  "Streams cut short": closing.CASES,
  "Stream libraries": libraries.CASES,
};

for (const [subject, cases] of Object.entries(SUBJECTS)) {
  for (const [name, check] of Object.entries(cases)) {
    Deno.test(`${subject}: ${name}`, () => check(library));
  }
}

test("a look-alike that never reports its close is still closed", async () => {
  const calls = [];
  const source = Object.assign(manual(), {
    pipe() {},
    on() {},
    destroy: () => calls.push("destroy"),
  });
  await new library.AsyncReiterator(source).close();
  assertEquals([calls, source.returns], [["destroy"], 1]);
});

test("a property that only shares a stream's name makes no stream", async () => {
  const source = Object.assign(["a"], { getReader: 1, pipe: 1 });
  assertEquals(await new library.AsyncReiterator(source).at(0), "a");
});
