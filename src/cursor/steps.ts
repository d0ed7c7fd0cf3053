// The iterators of `chunks` and `indexed`.
//
// A generator keeps its arguments and its `this` even after it has finished. So
// these reach the cursor only through a box, which they empty at their end.

import { ASYNC_DISPOSE, disposable } from "../protocols.ts";

interface Box<R> {
  step: (() => R) | undefined;
}

/** Iterates over what `step` gives, until that is `undefined`. */
export function steps<T>(
  step: () => T | undefined,
): IteratorObject<T, undefined> {
  return disposable(generate({ step }));
}

export function asyncSteps<T>(
  step: () => Promise<T | undefined>,
): AsyncIterableIterator<T, undefined> & AsyncDisposable {
  return disposable(generateAsync({ step }), ASYNC_DISPOSE);
}

function* generate<T>(box: Box<T | undefined>): Generator<T, undefined> {
  try {
    for (let item; (item = box.step!()) !== undefined;) yield item;
  } finally {
    box.step = undefined;
  }
}

async function* generateAsync<T>(
  box: Box<Promise<T | undefined>>,
): AsyncGenerator<T, undefined> {
  try {
    for (let item; (item = await box.step!()) !== undefined;) yield item;
  } finally {
    box.step = undefined;
  }
}
