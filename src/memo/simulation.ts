// The function that makes a Memo from a state, and a function that fills blocks.

import { CheckpointCache } from "../checkpoint/checkpoint_cache.ts";
import { Checkpoints } from "../checkpoint/checkpoints.ts";
import { BlockProducer } from "../simulation/block_producer.ts";
import { notFill } from "../simulation/errors.ts";
import { readStart } from "../simulation/options.ts";
import type { SimulationOptions, TypedArray } from "../types.ts";
import type { EndlessMemo } from "./memo.ts";
import { TypedCheckpointMemo } from "./variants.ts";

/**
 * Makes an endless sequence of numbers from a state, such as that of a random
 * generator, a filter or an equation of motion. Your own loop computes the values,
 * a block at a time, so it runs at about its usual speed.
 *
 * The Memo saves the state before each block, and keeps only a few blocks. So any
 * term can be read from little memory, and an old one costs one call of `fill`. A
 * read computes whole blocks, and an error loses its whole block. Otherwise it reads
 * like a recurrence with `checkpoint`, whose stretches are its blocks.
 *
 * Each call of `fill` gets a new copy of the state, also after `retry()`. The same
 * `block` is given again, so a write to it after the call changes no cached value.
 *
 * @example Any step of a spring
 * ```ts
 * import { simulation } from "@reiterator/reiterator";
 * import { assertEquals } from "@std/assert";
 *
 * const xs = simulation((block, state) => {
 *   let x = +state.x, v = +state.v;
 *   for (let i = 0; i < block.length; i++) block[i] = x += 1e-3 * (v -= 1e-3 * x);
 *   state.x = x;
 *   state.v = v;
 * }, { state: { x: 1, v: 0 }, blockSize: 32_768 });
 * assertEquals(xs.at(6_283_185).toFixed(3), "1.000");
 * assertEquals(xs.at(3141).toFixed(3), "-1.000");
 * ```
 *
 * @typeParam S The type of the state.
 * @typeParam V The typed array of a block, and of bulk reads such as `slice`.
 * @param fill Writes the values from index `start` on into `block`, which is full of
 * zeros, and changes `state` in place. It is called once for each block in rising
 * order, and again for a replay, when it must do the same. It may read other Memos,
 * and a read of its own is a `RangeError`. The sequence fails with a `TypeError` if it
 * returns an object other than `block` or `state`, as an async function does, or if it
 * leaves anything but plain data in `state`.
 * @throws {TypeError} If `blockSize` is missing, or if `state` is not an object of
 * plain data.
 * @throws {RangeError} If `limit` has no room for two blocks and the state.
 */
export function simulation<
  S extends object,
  V extends TypedArray = Float64Array,
>(
  fill: (block: NoInfer<V>, state: S, start: number) => void,
  options: SimulationOptions<S, V>,
): EndlessMemo<NoInfer<V>[number], NoInfer<V>> {
  if (typeof fill !== "function") throw notFill(fill);
  const { settings, states } = readStart(options);
  const cache = new CheckpointCache<V[number]>(
    new BlockProducer(fill, states, settings),
    new Checkpoints(settings, states),
    settings,
  );
  return new TypedCheckpointMemo(cache, settings);
}
