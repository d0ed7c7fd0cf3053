// The types that the entries share. None may name `Symbol.dispose`, because the
// multi-nth entry compiles without the `esnext` library.

/**
 * What a synchronous sequence is read from: any iterable, or an iterator that
 * has only `next()`.
 */
export type Source<T> = Iterable<T> | Iterator<T>;

/**
 * What an asynchronous sequence is read from: an async iterable or iterator, a
 * web stream, a Node stream, or a synchronous source. If a synchronous iterable
 * yields promises, they are awaited, as in `for await`.
 */
export type AsyncSource<T> =
  | AsyncIterable<T>
  | AsyncIterator<T>
  | {
    // With a plain `{ value?: T }` here, TypeScript would take an inline
    // `new ReadableStream(…)` for a stream of `undefined`.
    getReader(): { read(): Promise<Partial<IteratorResult<T | undefined>>> };
    // TypeScript pairs up overloads from the last one back. A stream's last
    // `getReader` may return a byte reader, so this one keeps it from deciding
    // `T`.
    getReader(): object;
  }
  | Iterable<T | PromiseLike<T>>
  | Iterator<T>;

/**
 * The global `ReadableStream<T>`, in a form that also compiles in a project
 * that has no such type. In the built declarations, this comment ends on the
 * first line of the type. The directive below then covers the second line,
 * which names the global.
 *
 * @internal
 * @ts-ignore The global type may be missing. */
export type ReadableStream<T> = {
  stream: globalThis.ReadableStream<T>;
}["stream"];

/** Several values at once, in an array or a typed array. */
export type Block<T> = readonly T[] | (ArrayLike<T> & ArrayBufferView);

/** Any typed array whose elements are `T`. */
export interface TypedArray<T = number | bigint>
  extends ArrayLike<T>, ArrayBufferView, Iterable<T> {}

/**
 * The constructor of the typed array `V`, such as `Float32Array`. It is what
 * the `type` option takes.
 */
export interface TypedArrayConstructor<V> {
  /** Makes an array of zeros. */
  new (length: number): V;
  /** The size of one element, in bytes. */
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
// the error of every overload, unless there are more than three. `memo` and
// `recurrence` have four for the same reason.
//
// `deno doc` gives a method's page to its last declaration, so the full text is
// on the fourth overload, and the implementation is marked `@ignore`.

/**
 * Only `any` is assignable to this, so it matches a source of untyped values.
 *
 * @internal
 */
export interface OnlyAny {
  readonly "is any": never;
}

/**
 * Options with a `type`, whose elements decide `T`.
 *
 * @internal
 */
export type TypedOptions<T, V> = Options<NoInfer<T>, V> & {
  type: TypedArrayConstructor<V> & { prototype: ArrayLike<T> };
};

/** A value and its index, as `get()` and `indexed()` give them. */
export interface Indexed<T> {
  /** The index of the value in its sequence, counted from 0. */
  index: number;
  /** The value at that index. */
  value: T;
}

/**
 * What `bisect` searches for. A number, bigint or string finds the first value
 * that is `>=` it. A predicate finds the first value for which it is true, and
 * must be true for all later values too.
 */
export type Target<T> =
  | number
  | bigint
  | string
  | ((value: T, index: number) => unknown);

/**
 * The options of {@linkcode Reiterator} and {@linkcode AsyncReiterator}.
 *
 * @typeParam T The type of the values.
 * @typeParam V The array that bulk reads such as `slice` return: the typed
 * array of the `type` option, or else `T[]`.
 */
export interface Options<T, V = T[]> {
  /**
   * The typed array to store the values in, such as `Float32Array`. Bulk reads
   * such as `slice` then return that array.
   *
   * Float types round to their precision, and integer types store `-0` as `0`.
   * Any other value that does not fit is an error at its index, and the source
   * is closed. Each element of the source becomes one value, so this does not
   * reinterpret bytes as floats.
   *
   * Without this option, any value can be stored. Long sequences of numbers
   * still go into typed arrays, at 4 bytes for an integer that fits `Int32Array`,
   * and 8 for any other number.
   */
  type?: TypedArrayConstructor<V> | undefined;
  /**
   * The first values of the sequence, such as the base cases of a recurrence.
   * They are copied, and the values of the source come after them.
   */
  prefix?: Block<T> | undefined;
  /**
   * How many values you expect. With `type` and no `history`, the cache then
   * starts with one array of that size, but of at least 64 bytes and at most
   * 32,768 values.
   */
  capacity?: number | undefined;
  /**
   * The most values that the cache may hold at once, which is 100,000,000 by
   * default. A read that needs more throws a `RangeError`, and no value is
   * lost. `Infinity` removes the limit.
   *
   * A source may end at exactly `limit` values, and only another pull can show
   * that. So a full cache pulls one more value or block, and sets it aside.
   * That one is not counted in `evaluated` until there is room.
   *
   * @default {100_000_000}
   */
  limit?: number | undefined;
  /**
   * How far a cursor can look behind the furthest index that it has reached.
   * Values that no open cursor can read any more are released from memory. To go
   * back any distance, make a `mark()` first.
   *
   * - A new fork has the same `oldest` as its parent, unless its own index is so far
   *   ahead that `history` moves `oldest` on.
   * - A closed fork keeps nothing in memory, and neither does a cursor that `tee` has
   *   split. Each can still read from its own `oldest`, as long as an open cursor
   *   keeps those values.
   * - A cursor that is dropped without `close()` keeps its values until it is
   *   garbage-collected. That never closes the source.
   * - Memory is freed in small batches, a little behind `oldest`. The cache may take
   *   a few times the room that its values need.
   *
   * @default {Infinity}
   */
  history?: number | undefined;
}

/**
 * The options of {@linkcode recurrence} and {@linkcode memo}. `type`, `prefix`,
 * `capacity` and `limit` are described in {@linkcode Options}.
 *
 * @typeParam T The type of the values.
 * @typeParam V The array that bulk reads such as `slice` return: the typed
 * array of the `type` option, or else `T[]`.
 */
export interface MemoOptions<T, V = T[]> extends Options<T, V> {
  /**
   * How far back the rule of a recurrence looks. Older values are released, so
   * a synchronous rule runs in constant memory. `limit` must be above it. It
   * cannot be used with an iterable. Without `checkpoint`, these rules apply:
   *
   * - Nothing can read below the Memo's `oldest`, not even the rule. A loop starts at
   *   0, so it gets an `EvictedError` once the Memo has left it behind. `slice`,
   *   `chunks`, `consume` and the searches start at `oldest`.
   * - A `slice`, a `gather` or a piece of `chunks` keeps what it asks for until it
   *   returns. Other reads keep nothing. A `slice` or `gather` of more than `limit`
   *   values throws before it calls the rule, and a piece is shortened to fit.
   * - If the rule throws during a `slice` or `gather`, `oldest` has moved on, and the
   *   values below it are lost. So the same call may then throw `EvictedError`, even
   *   after a stack overflow. `chunks` first hands out what it has collected, unless
   *   the stack overflowed.
   * - `nth`, `multiNth` and `multiNthAsync` work wherever `at` would. With
   *   `order: "any"` they read the lower indexes first, so an index below `oldest`
   *   throws before the values that are listed ahead of it are given.
   *
   * @default {Infinity}
   */
  history?: number | undefined;
  /**
   * The index of the first value of `prefix`, for a recurrence with `history`
   * whose earlier values you do not have. It may be any index, even with an
   * empty `prefix`, but without `history` it must be 0. Nothing checks the
   * prefix against the rule. To go on where another Memo was, use `resume`.
   *
   * @default {0}
   */
  oldest?: number | undefined;
  /**
   * Where a recurrence ends. The rule is called only for lower indexes, and the
   * Memo reads as it would on an iterable of this many values: loops and searches
   * end, and `at(size)` is `undefined`. It counts from index 0, so it may not be
   * below `oldest`. A longer `prefix` is cut. It cannot be used with an iterable.
   *
   * `exhausted` becomes true once a read has looked past the end, which first
   * computes every value. With `history`, `slice(0, Infinity)` works if the
   * values fit `limit`.
   *
   * @default {Infinity}
   */
  size?: number | undefined;
  /**
   * Lets a recurrence with `history` be read at any index, in little memory. The
   * sequence is cut into stretches of this many values, and the last `history`
   * values before each stretch are saved. A few stretches are kept, and a read in
   * another one computes that stretch again. 32,768 suits cheap numbers.
   *
   * The rule must be synchronous, must give the same value each time, and must
   * not change an earlier one. It may still read only `history` back. `verify`
   * says how that is checked.
   *
   * - A stretch ends at each multiple of this number. If `history` is 0, its last
   *   value is still saved. The prefix is always kept. Reading a saved value calls no
   *   rule, unless a replay of its stretch has already differed, or it is the first
   *   read after a resume.
   * - The stretches that were read last are kept. `has` and `recall` do not make one
   *   stay longer, and start no replay, except that `has` counts as the first read
   *   after a resume. Outside the rule, `recall` and printing give only the prefix and
   *   the stretches in memory, and nothing that has yet to be checked.
   * - `slice`, `chunks`, `gather` and `indexOf` compute each stretch once at most, and
   *   `bisect` replays O(log n) of them. A piece of `chunks` is a copy from one stretch.
   * - `limit` counts the prefix, the saved values and the stretches in memory. The
   *   first pass stops with a `RangeError` where there would be no room for one replay,
   *   so known values stay readable. Whatever fits under `limit` with neither
   *   `checkpoint` nor `history` also fits with both.
   * - A `slice` or `consume` of more than `limit` values throws a `RangeError` before
   *   it calls the rule. `chunks` reads any range.
   */
  checkpoint?: number | undefined;
  /**
   * With `checkpoint`, how many stretches are kept beside the newest. Give at least
   * the number of readers that take turns at places far apart, or each of their
   * reads computes a whole stretch again. Near `limit`, fewer are kept.
   *
   * @default {4}
   */
  stretches?: number | undefined;
  /**
   * What a recurrence's `snapshot()` gave, to go on from there. `null` and
   * `undefined` mean that there is none, so one set of options serves the first
   * run and every later one. A `prefix` or `oldest` beside a snapshot must be the
   * one that the sequence began with, after any cut by `size`, and is then ignored.
   *
   * `type`, `history` and `checkpoint` must be what they were. The other
   * options may differ, but `size` may not be below the snapshot's `evaluated`,
   * and `limit` must have room for it. With `history` alone, `oldest` starts at
   * the first of the snapshot's values.
   *
   * A snapshot that is damaged, or has an unknown version, is refused.
   *
   * Without `checkpoint`, another rule simply goes on from the old values. With
   * it, the rule must still give them. The first read past the prefix checks that,
   * by a replay of the snapshot's last whole stretch and the part after it. If
   * they differ, every such read throws, but `snapshot(end)` can still cut the
   * sequence back.
   */
  resume?: Snapshot<T> | null | undefined;
  /**
   * Whether a rule's replays and resumes are checked. Turn it off for values that
   * carry an id or a time, a prefix that is drawn at random, or a snapshot from
   * another engine. A value may then change when it is replayed. The checks are:
   *
   * - The last values of a replay must have the same content as the saved ones.
   * - With `checkpoint`, the rule's first eight calls must change no earlier value.
   *   This looks at the first 1,000 parts of the value before it, and the sequence
   *   fails with a `TypeError`.
   * - With `checkpoint`, a replay must give the end of a snapshot again.
   * - A `prefix` or `oldest` beside `resume` must be the one that it began with.
   * - An instance of a class, or a function, must come back from the serialiser.
   *
   * A prefix is not always compared in full:
   *
   * - With `history` alone, only its length and its last `history` values are. An
   *   object that began the sequence in the same process passes, even if it has been
   *   changed since.
   * - The prefix and the objects of a snapshot whose `version` is 1 are never compared,
   *   even after it is saved again.
   * - If a rule changes a prefix of over 1,000 parts in place, a snapshot cannot know
   *   what it was. The check may then be skipped, or may refuse the right prefix, so
   *   leave `prefix` out when you resume such a rule.
   *
   * @default {true}
   */
  verify?: boolean | undefined;
}

/**
 * The options of {@linkcode simulation}.
 *
 * @typeParam S The type of the state.
 * @typeParam V The typed array of a block, and of bulk reads such as `slice`.
 */
export interface SimulationOptions<S, V extends TypedArray = Float64Array> {
  /**
   * The state before the first value. It is copied, and never changed. It must be an
   * object of plain data, which {@linkcode Snapshot} defines, and no two typed arrays
   * in it may overlap. It may be `undefined` only beside a snapshot.
   */
  state: S | undefined;
  /**
   * How many values one call of `fill` writes, up to 2^30. If a step gives several
   * values, make it a multiple of their number. Aim at 10 ms a block or less, because
   * a read of an old value computes its whole block. 32,768 suits cheap numbers.
   */
  blockSize: number;
  /**
   * The typed array of a block. A number that does not fit wraps, as it does in any
   * typed array.
   *
   * @default {Float64Array}
   */
  type?: TypedArrayConstructor<V> | undefined;
  /**
   * Where the sequence ends, as in {@linkcode MemoOptions}. The last block is cut
   * there.
   *
   * @default {Infinity}
   */
  size?: number | undefined;
  /**
   * How many blocks are kept beside the newest. Give at least the number of readers
   * that take turns at places far apart.
   *
   * @default {4}
   */
  stretches?: number | undefined;
  /**
   * The most values that the Memo may hold at once. It must have room for two blocks
   * and for each value in the saved states. A read that needs more throws a
   * `RangeError`, and the known values stay readable.
   *
   * @default {100_000_000}
   */
  limit?: number | undefined;
  /**
   * What a simulation's `snapshot()` gave, or `null` or `undefined` for none. `type`
   * and `blockSize` must be what they were, and a `state` beside it must be the one
   * that the simulation began with. The first read replays the snapshot's last block,
   * and if that differs, every read throws.
   */
  resume?: Snapshot<NoInfer<V>[number]> | null | undefined;
  /**
   * Whether replays and resumes are checked. A replay must leave the same state as
   * the first call did, and give the same last 64 values. Turn it off for a state
   * that is drawn at random, or a snapshot from another engine.
   *
   * @default {true}
   */
  verify?: boolean | undefined;
}

/**
 * A recurrence or a simulation as plain data, which `snapshot()` gives and the
 * `resume` option takes. It can be resumed many times. Its other fields are private
 * to the library.
 *
 * Plain data comes back exactly through JSON, `structuredClone` and `postMessage`,
 * at any depth. That is any primitive but a symbol, and arrays, plain objects, typed
 * arrays, Maps, Sets and Dates of plain data. An array with extra fields is not plain
 * data, and a getter is saved as the value that it gives. What was shared is still
 * shared, but each typed array gets a buffer of its own. A checksum guards all that
 * against accidents, though not against forgery.
 *
 * Any other object, a function or a symbol is in it by reference, for the serialiser
 * to carry. If one comes back as plain data, `resume` throws. With no serialiser
 * between, a resume gives the same objects as before.
 *
 * @typeParam T The type of the values.
 */
export interface Snapshot<T> {
  /** The version of its format, which is 2. Every later release opens that. */
  readonly version: number;
  /** The index at which it ends, and the `evaluated` of a Memo that resumes it. */
  readonly evaluated: number;
  /**
   * This is never present. It keeps a snapshot from resuming values of another type.
   *
   * @ignore
   */
  readonly "has values"?: readonly T[];
}

/** The options of {@linkcode multiNth} and {@linkcode multiNthAsync}. */
export interface MultiNthOptions {
  /**
   * The order of the indexes. With `"increasing"`, they are read lazily and
   * must never go down. With `"any"`, they must be a finite list, and the
   * values that they pick are kept in memory.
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

/**
 * The option that aborts an {@linkcode AsyncReiterator} or
 * {@linkcode multiNthAsync}.
 */
export interface SignalOptions {
  /**
   * Aborting this signal closes the source. Each read that needs the source,
   * whether it is waiting already or comes later, rejects with `signal.reason`.
   * A web stream is cancelled with that reason too.
   */
  signal?: AbortSignal | undefined;
}
