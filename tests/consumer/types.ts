// The types that a user gets. It is compiled, never run: by Deno, and by tsc
// with the DOM's types and with only Node's.

import {
  AsyncReiterator,
  type EndlessMemo,
  type Mark,
  type Memo,
  memo,
  multiNth,
  multiNthAsync,
  type Recurrence,
  recurrence,
  reiterate,
  Reiterator,
  simulation,
  type Snapshot,
} from "@reiterator/reiterator";
import * as entry from "@reiterator/reiterator/multi-nth";

type Same<A, B> = (<X>() => X extends A ? 1 : 2) extends
  <X>() => X extends B ? 1 : 2 ? true : false;

/** Compiles only if `value` has exactly the type `Expected`. */
declare function expect<Expected>(): <Actual>(
  value: Actual,
  same: Same<Actual, Expected>,
) => void;

const [newBytes, newFloats] = [new Uint8Array(), new Float32Array()];
type Bytes = typeof newBytes;
const type = Uint8Array;

using samples = new Reiterator([0.5], { type: Float32Array });
expect<number | undefined>()(samples.at(0), true);
expect<typeof newFloats>()(samples.read(1), true);
expect<number>()(samples.bisect((value, index) => value > index), true);
expect<string[]>()(samples.map(String).toArray(), true);
expect<string[]>()(new Reiterator("abc").gather([0]), true);
expect<[typeof samples, typeof samples]>()(samples.tee(), true);
expect<typeof samples[]>()(samples.tee(3), true);

// `type` decides the values where the source does not, and only there.
type Untyped = ReturnType<typeof JSON.parse>;
declare const unknownShape: Untyped;
declare const list: Untyped[];
declare const nodeLike: AsyncIterable<Untyped>;
declare const bits: (0 | 1)[];
type Numbers = Reiterator<number, Bytes>;
type AsyncNumbers = AsyncReiterator<number, Bytes>;
expect<Numbers>()(new Reiterator(unknownShape, { type }), true);
expect<Numbers>()(new Reiterator(list, { type, prefix: [1] }), true);
expect<Numbers>()(reiterate(list, { type }), true);
expect<Numbers>()(Reiterator.fromChunks(list, { type }), true);
expect<Numbers>()(Reiterator.fromChunks([list], { type }), true);
expect<Memo<number, Bytes>>()(memo(list, { type }), true);
expect<Memo<number, Bytes>>()(memo(unknownShape, { type }), true);
expect<AsyncNumbers>()(new AsyncReiterator(nodeLike, { type }), true);
expect<AsyncNumbers>()(AsyncReiterator.fromChunks(nodeLike, { type }), true);
expect<bigint | undefined>()(
  reiterate(list, { type: BigInt64Array }).at(0),
  true,
);
expect<Reiterator<0 | 1, Bytes>>()(new Reiterator(bits, { type }), true);

// A call inside the arguments is inferred from the values that are expected.
declare function load<X>(): X[];
type Pair = [number, string];
new Reiterator<Pair>(bits.map((bit) => [bit, "a"]), { history: 1 });
reiterate<"a" | "b">(new Set(["a"]), { history: 1 });
expect<Reiterator<unknown>>()(new Reiterator(load(), { history: 1 }), true);
expect<Numbers>()(reiterate(load(), { type }), true);
expect<Numbers>()(Reiterator.fromChunks(load(), { type }), true);
expect<AsyncNumbers>()(AsyncReiterator.fromChunks(load(), { type }), true);
new AsyncReiterator(new ReadableStream({ pull: (c) => c.enqueue(1) }));
new AsyncReiterator(new ReadableStream({ pull: (c) => c.enqueue(1) }), {});
multiNthAsync(new ReadableStream({ pull: (c) => c.enqueue(1) }), [0]);
expect<AsyncNumbers>()(
  AsyncReiterator.fromChunks(
    new ReadableStream({ pull: (c) => c.enqueue(newBytes) }),
    { type },
  ),
  true,
);

// A stream gives what it holds.
declare const words: ReadableStream<string>;
declare const body: ReadableStream<Bytes>;
const { signal } = new AbortController();
expect<AsyncReiterator<string>>()(new AsyncReiterator(words, { signal }), true);
expect<AsyncReiterator<Bytes>>()(new AsyncReiterator(body), true);
expect<AsyncReiterator<number>>()(AsyncReiterator.fromChunks(body), true);
for await (const block of multiNthAsync(body, [0], { signal })) {
  expect<Bytes>()(block, true);
}
await using bytes = AsyncReiterator.fromChunks(body, { type, signal });
expect<AsyncNumbers>()(bytes, true);
expect<Bytes>()(await bytes.read(1), true);
expect<[AsyncNumbers, AsyncNumbers]>()(bytes.tee(), true);
expect<ReadableStream<Bytes>>()(bytes.stream(), true);
for await (const byte of bytes) expect<number>()(byte, true);

// Inside a recurrence, `at` gives a value.
const fib = memo((n, self) => self.at(n - 1) + self.at(n - 2), {
  prefix: [0n, 1n],
});
expect<Memo<bigint>>()(fib, true);
expect<bigint | undefined>()(fib.at(9), true);
memo((n, self) => (expect<number>()(self.at(n - 1), true), n), { type });
const rule: Recurrence<bigint> = (n, self) => self.at(n - 1) + 1n;

// `recurrence` infers as `memo` does, and its `at` gives a value outside too.
declare const maybe: { type?: typeof type };
const sums = recurrence((n, f) => f.at(n - 1) + n, { prefix: [0] });
expect<EndlessMemo<number>>()(sums, true);
expect<number>()(sums.at(30) / sums.at(29), true);
expect<Reiterator<number>>()(sums.values(), true);
expect<EndlessMemo<bigint>>()(recurrence(rule), true);
expect<EndlessMemo<string>>()(recurrence((n) => `${n}`), true);
expect<EndlessMemo<number, Bytes>>()(
  recurrence((n, f) => n && f.at(n - 1) + 1, { type }),
  true,
);
expect<number>()(recurrence<number>((n) => n, { type }).slice()[0], true);
expect<number>()(recurrence((n) => n, maybe).at(0), true);

const byName = recurrence((n): number => n && byName.at(n - 1) + 1);
expect<EndlessMemo<number>>()(byName, true);
recurrence(rule, { prefix: [0n], history: 1, checkpoint: 64 });

// A Memo still passes for a recurrence's `self`, and the other way round.
rule(1, fib);
memo((n, self: Memo<bigint>) => rule(n, self), { prefix: [0n] });
let either = memo(rule);
either = memo([1n]);

// One annotation is enough for a sequence that refers to itself.
const bare: EndlessMemo<number> = memo((n, f) =>
  n < 2 ? n : f.at(n - 1) + f.at(n - 2)
);
const named: EndlessMemo<bigint> = memo((n) =>
  n < 2 ? BigInt(n) : named.at(n - 1) + named.at(n - 2)
);
const female: EndlessMemo<number> = memo(
  (n) => n - male.at(female.at(n - 1)),
  { prefix: [1] },
);
const male: EndlessMemo<number> = memo(
  (n) => n - female.at(male.at(n - 1)),
  { prefix: [0] },
);
function* doubling() {
  yield 1;
  for (let n = 0;; n++) yield 2 * powers.at(n);
}
const powers: EndlessMemo<number> = memo(doubling());
const rows: EndlessMemo<EndlessMemo<number>> = memo((n) =>
  memo((k) => k ? n && rows.at(n - 1).at(k - 1) + rows.at(n - 1).at(k) : 1)
);
const bySelf: EndlessMemo<EndlessMemo<number>> = memo((n, above) =>
  memo((k, row) => n && k ? above.at(n - 1).at(k) + row.at(k - 1) : 1)
);
const small: EndlessMemo<number, Uint8Array> = memo(
  (n, self) => n && (self.at(n - 1) + small.at(n >> 1)) % 256,
  { type, history: Infinity },
);
const anyArray: EndlessMemo<number, ArrayLike<number>>[] = [bare, small];
expect<number>()(rows.at(2).at(1) + bySelf.at(2).at(1), true);
expect<number>()(anyArray[0].oldest, true);

// The small entry has every type that its functions name.
const letters: entry.Source<string> = "abc";
const anyOrder: entry.MultiNthOptions = { order: "any" };
expect<string[]>()([...entry.multiNth(letters, [1, 0], anyOrder)], true);
expect<string | undefined>()(entry.nth(letters, 1), true);

// A search takes a value or a predicate, even if the values are untyped.
expect<number>()(samples.indexOf(0.5) + fib.indexOf(8n, 1, 9), true);
expect<Promise<number>>()(bytes.indexOf((byte, i) => byte > i, 1), true);
new Reiterator(JSON.parse("[]") as ReturnType<typeof JSON.parse>[]).indexOf((
  row,
) => row.id);
// @ts-expect-error A string is never among bytes.
bytes.indexOf("\n");

// With `type`, it also takes several values, in generic code and subclasses too.
const CRLF = new TextEncoder().encode("\r\n");
expect<Promise<number>>()(bytes.indexOf(CRLF, 1, 9), true);
expect<number>()(samples.indexOf([0.5, 1] as const, 0, 9), true);
memo([1n], { type: BigInt64Array }).indexOf([1n, 2n]);
recurrence((n) => n, { type: Uint8Array }).indexOf(CRLF);
export const inAny = <V extends Uint8Array>(r: Reiterator<number, V>): number =>
  r.indexOf(CRLF);
export const oneOrSeveral = (delimiter: number | Bytes): Promise<number> =>
  bytes.indexOf(delimiter);
export class Lines extends Reiterator<number, Uint8Array> {
  end(): number {
    return this.indexOf(CRLF);
  }
}
// @ts-expect-error Without `type`, an array is one value.
new Reiterator([1, 2]).indexOf([1, 2]);
// @ts-expect-error Numbers are never among bigints.
memo([1n], { type: BigInt64Array }).indexOf(CRLF);

// @ts-expect-error A predicate must still take the values.
samples.indexOf((text: string) => text);

// That overload leaves a cursor free to pass for a wider one, and to give its
// types to a generic function.
export const wider: Reiterator<number | string> = new Reiterator<number>([1]);
export const widerMemo: Memo<unknown, unknown> = fib;
export const widerAsync: AsyncReiterator<unknown, unknown> = bytes;
export const widerLines: Reiterator<unknown, unknown> = new Lines([]);
class Rows extends Reiterator<number[]> {}
class AsyncRows extends AsyncReiterator<number[]> {}
declare function valueOf<T, V>(r: Reiterator<T, V>): T;
declare function asyncValueOf<T, V>(r: AsyncReiterator<T, V>): T;
expect<number[]>()(valueOf(new Rows([])), true);
expect<number[]>()(asyncValueOf(new AsyncRows([])), true);
expect<number>()(valueOf(new Lines([])), true);

// `reopen` gives values or blocks, and may be the body of a response as it is.
expect<boolean>()(samples.retry((index) => [index]) && fib.retry(), true);
samples.retry(() => [newFloats]);
bytes.retry(() => new Response("").body);
// @ts-expect-error It cannot wait.
bytes.retry(() => Promise.resolve(body));

// A sequence still passes for one of a wider type.
declare function widen(
  cursor: Reiterator<number | string, ArrayLike<unknown>>,
  stream: AsyncReiterator<number | string, ArrayLike<unknown>>,
  list: Memo<number | string, ArrayLike<unknown>>,
): void;
widen(samples, bytes, small);

using mark = samples.mark();
expect<Mark>()(bytes.mark(), true);
// @ts-expect-error It is read-only.
mark.index = 0;

// Every iterator can be disposed of.
using _a = multiNth(either, [1]);
using _b = samples.chunks(0, 1);
using _c = samples.indexed();
using _d = fib.chunks();
using _e = fib[Symbol.iterator]();
using _f = fib.consume().rest;
await using _g = multiNthAsync(words, [1]);
await using _h = bytes.chunks(0, 1);
await using _i = bytes.indexed();

// The values of a subclass are inferred from it.
class Lexer extends Reiterator<string> {
  line = 1;
}
class AsyncLexer extends AsyncReiterator<string> {
  line = 1;
}
declare function valueIn<R>(cursor: R): R extends Reiterator<infer T> ? T
  : R extends AsyncReiterator<infer T> ? T
  : never;
expect<string>()(valueIn(new Lexer("a")), true);
expect<string>()(valueIn(new AsyncLexer("a")), true);

// A snapshot is stored, posted and resumed with no annotation or cast.
declare let savedText: string | undefined;
declare function postMessage(message: unknown): void;
{
  const rule: Recurrence<number> = (n, f) => f.at(n - 1) + f.at(n - 2);
  const options = { prefix: [0, 1], history: 2, checkpoint: 32_768 };
  const fib = recurrence(rule, {
    ...options,
    resume: JSON.parse(savedText ?? "null"),
  });
  fib.at(1e9);
  savedText = JSON.stringify(fib.snapshot());
  postMessage(fib.snapshot());
  const revised = recurrence(rule, { ...options, resume: fib.snapshot(2500) });
  expect<number>()(fib.at(0), true);
  expect<Snapshot<number>>()(revised.snapshot(), true);
}

const spring = simulation((block, state, start) => {
  expect<{ x: number; on: boolean; words: Bytes }>()(state, true);
  expect<Float64Array>()(block, true);
  block[0] = state.x += start;
}, { state: { x: 1, on: true, words: newBytes }, blockSize: 8 });
expect<number>()(spring.at(0), true);
expect<Float64Array>()(spring.slice(), true);

const noise = simulation((block, state) => block.fill(state[0]++), {
  state: newFloats,
  blockSize: 8,
  type,
  resume: spring.snapshot(),
});
expect<EndlessMemo<number, Bytes>>()(noise, true);

const counts = simulation(
  (block, state: { n: bigint }) => block.fill(state.n),
  {
    state: undefined,
    blockSize: 8,
    type: BigInt64Array,
    resume: JSON.parse("null"),
  },
);
expect<bigint>()(counts.at(0), true);
