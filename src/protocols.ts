// The language's own protocols: tags, `using` and the built-in iterator helpers,
// including on runtimes that have only part of them.

/**
 * Where a runtime lacks these symbols, compiled `using` code looks for these
 * keys. A public class also declares its method under the standard symbol, so
 * that the docs show that name.
 */
export const DISPOSE: typeof Symbol.dispose = Symbol.dispose ??
  Symbol.for("Symbol.dispose");
export const ASYNC_DISPOSE: typeof Symbol.asyncDispose = Symbol.asyncDispose ??
  Symbol.for("Symbol.asyncDispose");

/**
 * Gives a class a `Symbol.toStringTag`, as a generator has. Libraries such as
 * Vue and lodash take an object without one for plain data, and make a proxy or
 * a copy of it that cannot reach the private fields.
 */
export function setTag(
  { prototype }: { prototype: object },
  tag: string,
): void {
  // It must be read-only, because lodash looks past a tag that it can overwrite.
  Object.defineProperty(prototype, Symbol.toStringTag, {
    value: tag,
    configurable: true,
  });
}

/**
 * Does what `extends Iterator` would. Node 20 has no global `Iterator`,
 * although it has the prototype.
 */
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
