// Real work for an installed package, in any runtime or a browser.

import { recover } from "./overflow.js";

/**
 * Takes the main module and the `multi-nth` entry. Resolves to "ok", or rejects
 * with what was wrong.
 */
export async function work(library, entry) {
  const { AsyncReiterator, memo, multiNth, multiNthAsync, Reiterator } =
    library;
  function check(actual, expected) {
    if (`${actual}` !== expected) throw new Error(`${actual} !== ${expected}`);
  }

  const fib = memo((n, self) => self.at(n - 1) + self.at(n - 2), {
    prefix: [0n, 1n],
  });
  check([...multiNth(fib, [10, 90])], "55,2880067194370816120");

  check(entry.nth(fib, 10), "55");
  check([entry.multiNth === multiNth, entry.nth === library.nth], "true,true");

  check(fib.bisect(1e6), "31");

  const far = memo((n, self) => n && self.at(n - 1) + 1, { history: 1 });
  check([far.at(100_000), far.oldest], "100000,99999");

  recover(library, check);

  const misfits = [
    [Uint8Array, 300, "0 to 255"],
    [
      BigInt64Array,
      BigInt(2 ** 63),
      "-9223372036854775808 to 9223372036854775807",
    ],
  ];
  for (const [type, value, range] of misfits) {
    try {
      check(memo([value], { type }).at(0), "an error");
    } catch (error) {
      check([error.name, error.message.includes(range)], "RangeError,true");
    }
  }

  function* squares() {
    for (let i = 0;; i++) yield i * i;
  }
  const r = new Reiterator(squares(), { type: Float64Array, history: 2 });
  r.index = 100_000;
  check([r.next().value, r.peek(-2), r.recall(0)], "10000000000,9999800001,");
  if (globalThis.Iterator) check(r.map(Math.sqrt).take(1).toArray(), "100001");
  r[Symbol.dispose]();
  try {
    check(r.at(1e6), "an error");
  } catch (error) {
    check(/closed/.test(error.message), "true");
  }

  // Each engine has its own `indexOf`, and some of those are wrong.
  const integers = [0, 1, -1, 255, 257, 65_537, 2 ** 32, 2 ** 63, 2 ** 64];
  for (const name of Object.getOwnPropertyNames(globalThis)) {
    if (!/^(Big|Int|Uint|Float).*Array$/.test(name)) continue;
    const type = globalThis[name];
    const targets = name.startsWith("Big")
      ? integers.map(BigInt)
      : [...integers, -0, 0.1, 1.5, 1e39, Infinity];
    const stored = type.from(targets);
    const values = memo(stored, { type });
    values.has(stored.length);
    for (const target of targets) {
      check(values.indexOf(target), `${[...stored].indexOf(target)}`);
      check(values.indexOf([target]), `${values.indexOf(target)}`);
    }
    check(values.indexOf(stored.slice(1)), "1");
  }

  const letters = new Reiterator("abc", { history: 0 });
  const mark = letters.mark();
  check([letters.read(3), letters.oldest], "a,b,c,0");
  mark[Symbol.dispose]();
  check([mark.index, letters.oldest], "0,3");

  const body = new Response("lazy iterator").body;
  const bytes = AsyncReiterator.fromChunks(body, { type: Uint8Array });
  check(new TextDecoder().decode(await bytes.slice(5, 9)), "iter");
  const picked = [];
  for await (const byte of multiNthAsync(bytes, [3, 0], { order: "any" })) {
    picked.push(byte);
  }
  check(String.fromCharCode(...picked), "yl");
  const [head, rest] = bytes.tee();
  check(await head.read(2), "32,105");
  await head[Symbol.asyncDispose]();
  check(await new Response(rest.stream()).text(), " iterator");

  const signal = AbortSignal.abort("enough");
  const aborted = new AsyncReiterator(squares(), { signal });
  check(await aborted.next().catch(String), "enough");
  return "ok";
}
