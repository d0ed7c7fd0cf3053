// Uses many kinds of value before a race, as a real program would. The JIT
// remembers them, and compiles more general code from then on.

import Denque from "denque";
import { memo, multiNth, Reiterator } from "../mod.ts";
import * as library from "../mod.ts";
import type { TypedArray, TypedArrayConstructor } from "../mod.ts";
import { verify } from "./group.ts";
import {
  ArrayCache,
  ArrayMemo,
  CachedSyncIterable,
  ixMemoize,
  tsdotnetMemoize,
} from "./peers.ts";

type Kind = [
  TypedArrayConstructor<unknown> | undefined,
  (i: number) => unknown,
];

const KINDS: Kind[] = [
  [Uint8Array, (i) => i & 255],
  [Int8Array, (i) => -(i & 127)],
  [Uint16Array, (i) => i & 65_535],
  [Int16Array, (i) => -(i & 4095)],
  [Int32Array, (i) => i * 1000],
  [Uint32Array, (i) => 2 ** 31 + i],
  [Float32Array, (i) => i / 4],
  [Float64Array, (i) => i / 3],
  [BigInt64Array, BigInt],
  [undefined, (i) => i],
  [undefined, (i) => i + 0.5],
  [undefined, (i) => `value ${i}`],
];

function use([type, make]: Kind, count: number): void {
  const indexes = Int32Array.from({ length: count }, (_, i) => i);
  const source = function* (): Generator<unknown> {
    for (let i = 0; i < count; i++) yield make(i);
  };
  const ours = new Reiterator(source(), { type });
  const readers = [
    ours,
    memo(source(), { type }),
    memo(make, { type }),
    new ArrayCache(source()),
    new ArrayMemo(make, []),
  ];
  const tsdotnet = tsdotnetMemoize(source());
  const cached = new CachedSyncIterable(source());
  const queue = new Denque();
  cached.touchNext(count + 1);
  for (let i = 0; i < count + 100; i++) {
    for (const reader of readers) reader.at(i);
    tsdotnet.get(i);
    if (queue.push(make(i)) > 8) queue.shift();
  }
  ours.gather(indexes);
  ours.slice();
  const others = [
    tsdotnet,
    cached,
    ixMemoize()(source()),
    new Reiterator(source(), { type, history: 8 }),
    multiNth(source(), indexes),
  ];
  for (const sequence of [...readers, ...others]) {
    let seen = 0;
    for (const _ of sequence) if (++seen === count) break;
    verify("The warm-up", seen, count);
  }
}

/** Runs rules that read their own past, with `history` and with `checkpoint`. */
function recur([type, make]: Kind): void {
  const prefix = [make(1), make(2), make(3)];
  for (const checkpoint of [undefined, 32_768]) {
    const options = { type, prefix, history: 3, checkpoint };
    const repeating = memo((n, self) => self.at(n - 3), options);
    const mixing = memo(
      (n, self) => n % 5 ? self.at(n - 2) : make(n % 99),
      options,
    );
    for (const sequence of [repeating, mixing]) {
      sequence.at(70_000);
      for (let i = 70_000; i < 71_000; i++) sequence.at(i);
      // A saved value, and one that needs a replay.
      if (checkpoint) sequence.at(checkpoint - 1), sequence.at(9);
    }
  }
}

/** States of several shapes. Their fields have names that the programs use too. */
const STATES = [
  { a: 1, b: 0.5 },
  { x: 1.5, y: "text", z: 1n },
  { words: new Float64Array(100), at: 0 },
  { seed: [1, 2.5], low: new Map([[1, { a: null }]]) },
];

/** Runs simulations of nine types, each with every one of those states. */
export function mixSimulations(): void {
  for (const [type, make] of KINDS) {
    if (!type) continue;
    const fill = (block: TypedArray) => {
      const values = block as unknown as unknown[];
      for (let i = 0; i < values.length; i++) values[i] = make(i);
    };
    for (const state of STATES) {
      const sequence = library.simulation(fill, {
        state,
        blockSize: 1000,
        type: type as TypedArrayConstructor<TypedArray>,
      });
      sequence.at(50_000);
      let seen = 0;
      for (const piece of sequence.chunks(0, 60_000)) seen += piece.length;
      verify("The warm-up", seen, 60_000);
    }
  }
}

/** Uses every contestant on twelve kinds of value, short and long, past the end. */
export function mix(): void {
  for (const kind of KINDS) {
    use(kind, 1000);
    use(kind, 20_000);
    // Far enough for the cache to move into chunks.
    const [type, make] = kind;
    const rule = (i: number) => make(i % 20_000);
    const long = memo(rule, { type });
    for (let i = 0; i < 150_000; i++) long.at(i);
    const bounded = memo(rule, { type, history: 8 });
    for (let i = 0; i < 20_000; i++) bounded.at(i);
    recur(kind);
  }
  recur([undefined, (i) => ({ i })]);
}
