// The one test that is type-checked: `deno task check` is what can fail it.

import { assertEquals, assertThrows } from "@std/assert";
import { assertType, type IsExact } from "@std/testing/types";
import {
  AsyncReiterator,
  type EndlessMemo,
  type Indexed,
  memo,
  multiNth,
  multiNthAsync,
  nth,
  type Recurrence,
  recurrence,
  reiterate,
  Reiterator,
  simulation,
  type Snapshot,
} from "../../mod.ts";

type Bytes = Uint8Array<ArrayBuffer>;

Deno.test("Values follows the type option", () => {
  const plain = new Reiterator([1, 2]).slice(0, 1);
  const typed = new Reiterator([1, 2], { type: Uint8Array }).fork().gather([0]);
  const big = reiterate([1n], { type: BigInt64Array, limit: 5 }).slice(0, 1);
  const [piece] = Reiterator.fromChunks([Uint8Array.of(1)], {
    type: Uint8Array,
  }).chunks(0, 1);
  const words = Reiterator.fromChunks([["a"]], { history: 1 }).slice(0, 1);
  assertType<IsExact<typeof plain, number[]>>(true);
  assertType<IsExact<typeof typed, Bytes>>(true);
  assertType<IsExact<typeof big, BigInt64Array<ArrayBuffer>>>(true);
  assertType<IsExact<typeof piece, Readonly<Bytes>>>(true);
  assertType<IsExact<typeof words, string[]>>(true);
  assertEquals([plain[0], typed[0], big[0], piece[0], words[0]], [
    1,
    1,
    1n,
    1,
    "a",
  ]);
});

Deno.test("values and the built-in helpers are typed", () => {
  const r = new Reiterator("abc");
  const item = r.get();
  const lengths = r.map((letter) => letter.length).take(1).toArray();
  const picked = multiNth(r, [0]).toArray();
  const last = nth(r, 0);
  assertType<IsExact<typeof item, Indexed<string> | undefined>>(true);
  assertType<IsExact<typeof lengths, number[]>>(true);
  assertType<IsExact<typeof picked, string[]>>(true);
  assertType<IsExact<typeof last, string | undefined>>(true);
  assertEquals([item?.value, lengths, picked, last], ["a", [1], ["b"], "c"]);
});

Deno.test("recurrence or an annotation lets a result be computed with", () => {
  const bare = memo((n, self) => self.at(n - 1) + n, { prefix: [0] });
  const endless: EndlessMemo<number> = bare;
  // @ts-expect-error: `at` may give `undefined`, even with a prefix.
  assertEquals(bare.at(6) + 1, endless.at(6) + 1);
  const sums = recurrence((n, self) => self.at(n - 1) + n, { prefix: [0] });
  assertType<IsExact<typeof sums, EndlessMemo<number>>>(true);
  assertEquals(sums.at(6) + 1, 22);
});

Deno.test("a recurrence is typed by its prefix, its type or an argument", () => {
  const byPrefix = memo((n, self) => self.at(n - 1)! + 1n, { prefix: [0n] })
    .slice(1, 2);
  const byType = memo((n, self) => n && self.at(n - 1)! + 1, {
    type: Uint8Array,
  }).slice(1, 2);
  const byArgument = memo<string>((n) => `${n}`).slice(1, 2);
  const byBoth = memo<number>((n) => n, { type: Uint8Array }).slice(1, 2)[0];
  const { values } = memo([1], { type: Uint8Array }).consume();
  assertType<IsExact<typeof byPrefix, bigint[]>>(true);
  assertType<IsExact<typeof byType, Bytes>>(true);
  assertType<IsExact<typeof byArgument, string[]>>(true);
  assertType<IsExact<typeof byBoth, number>>(true);
  assertType<IsExact<typeof values, Bytes>>(true);
  assertEquals([byPrefix[0], byType[0], byArgument[0], byBoth, values.length], [
    1n,
    1,
    "1",
    1,
    0,
  ]);
});

Deno.test("async sources are typed", async () => {
  const body = new Response("a").body!;
  const bytes = AsyncReiterator.fromChunks(body, { type: Uint8Array });
  const [byte, copy] = [await bytes.at(0), await bytes.slice()];
  const words = await new AsyncReiterator(ReadableStream.from(["a"])).slice(
    0,
    1,
  );
  const awaited = await new AsyncReiterator([Promise.resolve(1)]).slice(0, 1);
  const picked = await Array.fromAsync(multiNthAsync(bytes, [0]));
  assertType<IsExact<typeof byte, number | undefined>>(true);
  assertType<IsExact<typeof copy, Bytes>>(true);
  assertType<IsExact<typeof words, string[]>>(true);
  assertType<IsExact<typeof awaited, number[]>>(true);
  assertType<IsExact<typeof picked, number[]>>(true);
  assertEquals([byte, copy[0], words, awaited, picked], [97, 97, ["a"], [1], [
    97,
  ]]);
});

Deno.test("no overload of a constructor takes a cache and an index", () => {
  // `never` passes for any first argument, so only the index can be refused.
  const source = [] as never;
  // @ts-expect-error: the second argument is the options.
  assertThrows(() => new Reiterator(source, 0), TypeError, "as options");
  // @ts-expect-error: the same.
  assertThrows(() => new AsyncReiterator(source, 0), TypeError, "as options");
});

Deno.test("the values of a subclass are inferred from it", () => {
  class Lexer extends Reiterator<string> {
    line = 1;
  }
  class AsyncLexer extends AsyncReiterator<string> {
    line = 1;
  }
  type Value<R> = R extends Reiterator<infer T> ? T
    : R extends AsyncReiterator<infer T> ? T
    : never;
  const [lexer, asyncLexer] = [new Lexer("a"), new AsyncLexer("a")];
  assertType<IsExact<Value<typeof lexer>, string>>(true);
  assertType<IsExact<Value<typeof asyncLexer>, string>>(true);
  const first = <T>(cursor: Reiterator<T>) => cursor.at(0);
  const letter = first(lexer);
  assertType<IsExact<typeof letter, string | undefined>>(true);
  assertEquals([letter, asyncLexer.line], ["a", 1]);
});

Deno.test("a snapshot has the type of its values, and gives it to a rule", () => {
  const double: Recurrence<number> = (n, self) => 2 * self.at(n - 1);
  const resume = recurrence(double, { prefix: [1] }).snapshot();
  const resumed = recurrence((n, self) => self.at(n - 1) + 1, { resume });
  const parsed = recurrence(double, {
    prefix: [1],
    resume: JSON.parse("null"),
  });
  assertType<IsExact<typeof resume, Snapshot<number>>>(true);
  assertType<IsExact<typeof resumed, EndlessMemo<number>>>(true);
  assertType<IsExact<typeof parsed, EndlessMemo<number>>>(true);
  // @ts-expect-error: its values are numbers.
  recurrence<string>((n) => `${n}`, { resume });
  assertEquals([resumed.at(3), parsed.at(3)], [4, 8]);
});

Deno.test("a simulation is typed by its state and its type", () => {
  const bytes = simulation((block, state) => {
    assertType<IsExact<typeof block, Bytes>>(true);
    assertType<IsExact<typeof state, { n: number }>>(true);
    block.fill(state.n++);
  }, { state: { n: 7 }, blockSize: 2, type: Uint8Array });
  assertType<IsExact<typeof bytes, EndlessMemo<number, Bytes>>>(true);
  assertEquals(bytes.at(2) + 1, 9);

  const fill = (block: Int32Array) => block.fill(1);
  // @ts-expect-error: without `type`, the block is a Float64Array.
  simulation(fill, { state: {}, blockSize: 2 });
});
