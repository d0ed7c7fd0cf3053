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
  | {
    // With a plain `{ value?: T }` here, TypeScript would take an inline
    // `new ReadableStream(…)` for a stream of `undefined`.
    getReader(): { read(): Promise<Partial<IteratorResult<T | undefined>>> };
    // TypeScript pairs overloads from the last one back. This one pairs with a
    // stream's last, which also covers byte readers and would spoil `T`.
    getReader(): object;
  }
  | Iterable<T | PromiseLike<T>>
  | Iterator<T>;

/**
 * The global `ReadableStream<T>`, in a form that also compiles in a project
 * that has no such type.
 *
 * @internal
 * @ts-ignore In the generated .d.ts, this lands just above the name. */
export type ReadableStream<T> = {
  stream: globalThis.ReadableStream<T>;
}["stream"];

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
  /**
   * This is never present. Without it, TypeScript would skip the overload in
   * which `type` gives a source of `any` its type, and pick a later one.
   *
   * @ignore
   */
  readonly "in order"?: never;
}

// Each way to make a cursor has four overloads, in this order:
//
//   1. Without `type`. TypeScript infers a call inside the arguments, such as
//      `new ReadableStream(…)`, from the first overload alone. So the first must
//      expect the real values, and not `OnlyAny`. If the inner call has nothing
//      to infer from, `Source<never>` lets it match the second overload.
//   2. With `type`, for a source of `any`, such as a Node stream.
//   3. With `type`, for any other source.
//   4. With any options, or none.
//
// The fourth would cover the third. But up to TypeScript 6, a bad call prints
// the error of every overload, unless there are more than three. `memo` has four
// for the same reason.

/**
 * Only `any` is assignable to this, so it matches a source of untyped values.
 *
 * @internal
 */
export interface OnlyAny {
  readonly "is any": never;
}

/**
 * Options whose `type` decides `T`.
 *
 * @internal
 */
export type TypedOptions<T, V> = Options<NoInfer<T>, V> & {
  type: TypedArrayConstructor<V> & { prototype: ArrayLike<T> };
};

/** A value and its position. */
export interface Indexed<T> {
  /** The position, from 0. */
  index: number;
  /** The value there. */
  value: T;
}

/**
 * What `bisect` looks for: the least value that will do, or a predicate that is
 * false up to some index and true from there on.
 */
export type Target<T> =
  | number
  | bigint
  | string
  | ((value: T, index: number) => unknown);

/** Options of {@linkcode memo}. `V` is the array that bulk reads return. */
export interface MemoOptions<T, V = T[]> {
  /**
   * The typed array to store values in. A value that does not fit fails the
   * sequence at its index and closes the source. Float types round to their
   * precision, and integer types store `-0` as `0`.
   *
   * Without it, any value can be stored. In a long sequence a 32-bit integer
   * then takes 4 bytes, and any other number 8.
   */
  type?: TypedArrayConstructor<V> | undefined;
  /** Values already known. They are copied, and the source follows them. */
  prefix?: Block<T> | undefined;
  /** The expected length. With `type`, it saves some early growth. */
  capacity?: number | undefined;
  /**
   * The most values held at once. A read that needs more throws a
   * `RangeError`, and nothing is lost. `Infinity` lifts it.
   *
   * @default {100_000_000}
   */
  limit?: number | undefined;
  /**
   * For a recurrence only: how far back its rule looks. Older values are
   * released, so the Memo runs in constant memory.
   *
   * @default {Infinity}
   */
  history?: number | undefined;
}

/** Options of {@linkcode Reiterator}. */
export interface Options<T, V = T[]> extends MemoOptions<T, V> {
  /**
   * How far a cursor can look behind the furthest index that it has had.
   * Values that no open cursor can read are released.
   *
   * @default {Infinity}
   */
  history?: number | undefined;
}

/** Options of {@linkcode multiNth}. */
export interface MultiNthOptions {
  /**
   * `"increasing"` reads the indexes lazily, and they must never go down.
   * `"any"` takes a finite list in any order, and holds the values asked for.
   *
   * @default {"increasing"}
   */
  order?: "increasing" | "any" | undefined;
}

/**
 * The part of the global `AbortSignal` that is used here. It is spelled out so
 * that a project without the global type still compiles.
 *
 * @internal
 */
export interface AbortSignal {
  readonly aborted: boolean;
  readonly reason: unknown;
  addEventListener(type: "abort", listener: () => void): void;
  removeEventListener(type: "abort", listener: () => void): void;
}

/** What {@linkcode AsyncReiterator} and {@linkcode multiNthAsync} also take. */
export interface SignalOptions {
  /**
   * An `AbortSignal`. Aborting closes the source, and the reads that this stops,
   * now and later, reject with `signal.reason`.
   */
  signal?: AbortSignal | undefined;
}
