import { AsyncReiterator } from "../async_reiterator.ts";
import { type AsyncPuller, awaitValue, openAsync } from "../source/async.ts";
import { arraySkipper, skipCached } from "./multi_nth.ts";
import { PickPlan } from "./plan.ts";
import { asArray, type Closable, isDone } from "../source/sync.ts";
import type { AsyncSource, MultiNthOptions, Source } from "../types.ts";

type Skip<T> = (gap: number) => Promise<IteratorResult<T, unknown>>;

/**
 * {@linkcode multiNth} for async iterables and streams. The indexes are
 * synchronous.
 *
 * ```ts
 * import { multiNthAsync } from "@reiterator/reiterator";
 * import { assertEquals } from "@std/assert";
 *
 * const words = ReadableStream.from(["to", "be", "or", "not"]);
 * const picked = await Array.fromAsync(multiNthAsync(words, [1, 3]));
 * assertEquals(picked, ["be", "not"]);
 * ```
 */
export function multiNthAsync<T>(
  source: AsyncSource<T>,
  indexes: Source<number>,
  options?: MultiNthOptions,
): AsyncIterableIterator<T, undefined> {
  // The plan comes first, so that bad indexes leave a stream unlocked.
  const plan = new PickPlan<T>(indexes, options);
  const iterator = openAsync(source);
  const picks = pick(plan, skipper(source, iterator), iterator);
  picks.next();
  return picks;
}

function skipper<T>(source: AsyncSource<T>, iterator: AsyncPuller<T>): Skip<T> {
  const array = asArray(source);
  if (array) {
    const skip = arraySkipper(array as ArrayLike<T>);
    return async (gap) => await awaitValue(skip(gap));
  }
  const isCursor = iterator.next === AsyncReiterator.prototype.next;
  return async (gap) => {
    while (true) {
      if (isCursor) gap = skipCached(iterator as AsyncReiterator<T>, gap);
      const result = await iterator.next();
      if (isDone(result) || gap-- === 0) return result;
    }
  };
}

// The twin of `pick` in multi_nth.ts, whose comments hold here too.
async function* pick<T>(
  plan: PickPlan<T>,
  skip: Skip<T>,
  iterator: Closable,
): AsyncGenerator<T, undefined> {
  let unfinished: Closable | undefined = iterator;
  let failed = false;
  try {
    yield undefined as T;
    while (plan.advance()) {
      for (let gap; (gap = plan.gap) >= 0;) {
        unfinished = undefined;
        const result = await skip(gap);
        if (result.done) return;
        unfinished = iterator;
        plan.keep(result.value);
      }
      yield plan.value;
    }
  } catch (error) {
    failed = true;
    throw error;
  } finally {
    await closeBoth(plan, unfinished).catch((error) => {
      if (!failed) throw error;
    });
  }
}

async function closeBoth(plan: Closable, iterator?: Closable): Promise<void> {
  try {
    plan.return!();
  } finally {
    await iterator?.return?.();
  }
}
