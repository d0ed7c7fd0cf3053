// What lets an iterator work with `using` and the built-in helpers, on runtimes
// that lack a part of either.

/** Compilers fall back to these same keys. */
export const DISPOSE: typeof Symbol.dispose = Symbol.dispose ??
  Symbol.for("Symbol.dispose");
export const ASYNC_DISPOSE: typeof Symbol.asyncDispose = Symbol.asyncDispose ??
  Symbol.for("Symbol.asyncDispose");

/** For `extends Iterator`: Node 20 has the prototype, but not the global. */
export function extendIterator({ prototype }: { prototype: object }): void {
  const arrayIterator = Object.getPrototypeOf([].values());
  Object.setPrototypeOf(prototype, Object.getPrototypeOf(arrayIterator));
}

/** Gives an iterator the dispose method that a newer runtime would. */
export function disposable<I extends { return?(value?: never): unknown }>(
  iterator: I,
  key: symbol = DISPOSE,
): I & Disposable & AsyncDisposable {
  if (!(key in iterator)) {
    Reflect.defineProperty(iterator, key, { value: () => iterator.return?.() });
  }
  return iterator as I & Disposable & AsyncDisposable;
}
