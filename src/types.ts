/** Any iterable, or a bare iterator. */
export type Source<T> = Iterable<T> | Iterator<T>;

/**
 * An async iterable or iterator, a `ReadableStream`, or a synchronous source.
 * As in `for await`, the promises that a synchronous iterable yields are
 * awaited.
 */
export type AsyncSource<T> =
  | AsyncIterable<T>
  | AsyncIterator<T>
  | { getReader(): { read(): Promise<{ done: boolean; value?: T }> } }
  | Iterable<T | PromiseLike<T>>
  | Iterator<T>;

/** An array or a typed array. */
export type Block<T> = readonly T[] | (ArrayLike<T> & ArrayBufferView);

/** Any typed array whose elements are `T`. */
export interface TypedArray<T = number | bigint>
  extends ArrayLike<T>, ArrayBufferView, Iterable<T> {}

/** The constructor of the typed array `V`, such as `Float32Array`. */
export interface TypedArrayConstructor<V> {
  /** Makes an array of zeros. */
  new (length: number): V;
  /** The size of one element. */
  readonly BYTES_PER_ELEMENT: number;
}

/** A value and its position. */
export interface Indexed<T> {
  /** The position, from 0. */
  index: number;
  /** The value there. */
  value: T;
}

/** Options of {@linkcode memo}. `V` is the array that bulk reads return. */
export interface MemoOptions<T, V = T[]> {
  /**
   * The typed array to store values in. A value that does not fit fails the
   * sequence at its index and closes the source. Float types round to their
   * precision, and integer types store `-0` as `0`.
   *
   * Without it, any value can be stored, and a number takes 8 bytes.
   */
  type?: TypedArrayConstructor<V> | undefined;
  /** Values already known. They are copied, and the source follows them. */
  prefix?: Block<T> | undefined;
  /** The expected length. It saves some early growth and changes no result. */
  capacity?: number | undefined;
  /**
   * The most values held at once. A read that needs more throws a
   * `RangeError`, and nothing is lost. `Infinity` lifts it.
   *
   * @default {100_000_000}
   */
  limit?: number | undefined;
}

/** Options of {@linkcode Reiterator} and {@linkcode AsyncReiterator}. */
export interface Options<T, V = T[]> extends MemoOptions<T, V> {
  /**
   * How far a cursor can look behind the furthest index that it has had.
   * Values that no open cursor can read are released.
   *
   * @default {Infinity}
   */
  history?: number | undefined;
}

/** Options of {@linkcode multiNth} and {@linkcode multiNthAsync}. */
export interface MultiNthOptions {
  /**
   * `"increasing"` reads the indexes lazily, and they must never go down.
   * `"any"` takes a finite list in any order, and holds the values asked for.
   *
   * @default {"increasing"}
   */
  order?: "increasing" | "any" | undefined;
}
