// The steps of `gather` before and after its pull, for both kinds of lease.

import { checkBlock, copyFrom } from "../block.ts";
import { checkIndex } from "../checks.ts";
import { gather } from "../storage/copy.ts";
import type { Block } from "../types.ts";
import type { Lease } from "./lease.ts";

/** The indexes of a `gather`, copied so that they cannot change meanwhile. */
interface Selection {
  readonly indexes: Block<number>;
  readonly low: number;
  readonly high: number;
}

/** The values at `indexes` in one pass, if every one is ready. */
export function gatherReady<V>(
  lease: Lease<unknown>,
  indexes: Block<number>,
): V | undefined {
  checkBlock(indexes, "indexes");
  return gather(lease.store, indexes, lease.oldest);
}

/** Checks every index, so that a bad one is found before any pull. */
export function select(lease: Lease<unknown>, given: Block<number>): Selection {
  const indexes = copyFrom(given, 0);
  let low = Infinity;
  let high = 0;
  for (let i = 0; i < indexes.length; i++) {
    checkIndex(indexes[i]);
    low = Math.min(low, indexes[i]);
    high = Math.max(high, indexes[i]);
  }
  lease.check(low);
  return { indexes, low, high };
}

/** After a fill up to `high`: the selected values. */
export function gatherFilled<V>(
  lease: Lease<unknown>,
  { indexes, low, high }: Selection,
): V {
  if (lease.found(high)) return gather(lease.store, indexes, low)!;
  throw new RangeError(
    `Cannot gather index ${high}: ` +
      `the sequence has only ${lease.store.length} values`,
  );
}
