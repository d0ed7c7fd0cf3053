// The language's own protocols, on runtimes old and new.

import { assertEquals } from "@std/assert";
import { AsyncReiterator, memo, Reiterator } from "../../mod.ts";
import { test } from "../helpers.ts";
import { printedBy } from "../run_example.ts";

test("no member but chunks hides a built-in helper", () => {
  const own = Object.getOwnPropertyNames(Reiterator.prototype);
  assertEquals(
    own.filter((name) => name !== "chunks" && name in Iterator.prototype),
    ["constructor"],
  );
});

/** It takes the two symbols away, and then does what a compiled `using` does. */
const WITHOUT_SYMBOLS = `
  const { for: key, iterator, asyncIterator, toStringTag } = Symbol;
  globalThis.Symbol = Object.assign(Symbol.bind(), { for: key, iterator, asyncIterator, toStringTag });
  const { AsyncReiterator, memo, multiNth, multiNthAsync, Reiterator } =
    await import(${JSON.stringify(import.meta.resolve("../../mod.ts"))});

  let closed = 0;
  const source = () => ({ next: () => ({ value: 1 }), return: () => ({ value: closed++ }) });
  const [r, a] = [new Reiterator(source()), new AsyncReiterator(source())];
  const sync = [r.chunks(), r.indexed(), r, memo(source()), memo(source()).consume().rest, multiNth(source(), [0])];
  const async = [a.chunks(), a.indexed(), a, multiNthAsync(source(), [0])];
  for (const each of sync) each[key("Symbol.dispose")]();
  for (const each of async) await each[key("Symbol.asyncDispose")]();
  console.log(closed, [...sync, ...async].some((each) => "undefined" in each));
`;

test("without Symbol.dispose, the keys are those that compilers use", async () => {
  assertEquals(await printedBy(WITHOUT_SYMBOLS), "6 false\n");
});

test("only a Reiterator has iterator helpers", () => {
  const objects = [new Reiterator([]), memo([]), new AsyncReiterator([])];
  assertEquals(objects.map((one) => "take" in one), [true, false, false]);
});
