// Runs a generated test. MODEL_SCALE multiplies the number of runs, and
// MODEL_SEED picks other ones.

import fc from "fast-check";
import { isDeepStrictEqual } from "node:util";
import { test } from "../helpers.ts";

const SCALE = Number(Deno.env.get("MODEL_SCALE") ?? 1);
const SEED = Number(Deno.env.get("MODEL_SEED") ?? 1);

export function property(name, runs, ...parts) {
  test(
    name,
    () =>
      fc.assert(fc.asyncProperty(...parts), {
        seed: SEED,
        numRuns: runs * SCALE,
      }),
  );
}

/** Unlike the equality of @std, this tells -0 from 0. */
export function assertAgrees(actual, expected, what) {
  if (isDeepStrictEqual(actual, expected)) return;
  throw new Error(
    `${what}: ${Deno.inspect(actual)}, but the model has ${
      Deno.inspect(expected)
    }`,
  );
}
