// Generated input for a search for several values.

import { Buffer } from "node:buffer";
import fc from "fast-check";

export const BYTES = { type: Uint8Array };

/**
 * A target of two or three distinct bytes, and a text that is made of its
 * beginnings, so that near misses are common. Long targets take another path.
 */
export const CASES = fc.tuple(fc.constantFrom(1, 2), fc.constantFrom(4, 24))
  .chain((
    [highest, maxLength],
  ) =>
    fc.tuple(
      fc.array(fc.nat(highest), { minLength: 1, maxLength, size: "max" }),
      fc.array(fc.tuple(fc.nat(maxLength), fc.nat(highest)), { maxLength: 9 }),
    )
  ).map(([target, parts]) => ({
    target: Buffer.from(target),
    text: Buffer.from(
      parts.flatMap(([length, byte]) => [...target.slice(0, length), byte]),
    ),
  }));

export function cutAt(bytes, places) {
  return [0, ...places].map((start, i) => bytes.subarray(start, places[i]));
}
