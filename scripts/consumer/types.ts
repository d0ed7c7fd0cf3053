// Compiled by tsc, strictly, against the installed package.

import {
  AsyncReiterator,
  memo,
  multiNth,
  Reiterator,
} from "@reiterator/reiterator";

type Same<A, B> = (<X>() => X extends A ? 1 : 2) extends
  <X>() => X extends B ? 1 : 2 ? true : false;

/** Compiles only if `value` has exactly the type `Expected`. */
declare function expect<Expected>(): <Actual>(
  value: Actual,
  same: Same<Actual, Expected>,
) => void;

using samples = new Reiterator([0.5], { type: Float32Array });
expect<number | undefined>()(samples.at(0), true);
expect<Float32Array<ArrayBuffer>>()(samples.slice(), true);
expect<string[]>()(samples.map(String).toArray(), true);
expect<string[]>()(new Reiterator("abc").gather([0]), true);

const sums = memo((n, self) => self.at(n - 1)! + 1n, { prefix: [0n] });
expect<bigint[]>()([...multiNth(sums, [1])], true);

await using bytes = AsyncReiterator.fromChunks(new Response("a").body!, {
  type: Uint8Array,
});
expect<Uint8Array<ArrayBuffer>>()(await bytes.slice(), true);
for await (const byte of bytes) expect<number>()(byte, true);
