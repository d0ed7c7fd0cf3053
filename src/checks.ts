// Checks of arguments, and how their error messages show a value.

/** The built-in class of an object, such as `[object Map]`, in any realm. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value);
}

/** Whether `value` is a `function*` or an `async function*`. */
export function isGeneratorFunction(value: object): boolean {
  const tag = Reflect.get(value, Symbol.toStringTag);
  return tag === "GeneratorFunction" || tag === "AsyncGeneratorFunction";
}

/** Whether `value` is an `async function` that is not a generator. */
export function isAsyncFunction(value: object): boolean {
  return Reflect.get(value, Symbol.toStringTag) === "AsyncFunction";
}

/** A value as an error message shows it. */
export function show(value: unknown): string {
  switch (typeof value) {
    case "string":
      return JSON.stringify(shorten(value));
    case "bigint":
      return `${shorten(`${value}`)}n`;
    case "function":
      return `function ${shorten(String(value.name)) || "(anonymous)"}`;
    case "object":
      return value ? shorten(tagOf(value)) : "null";
    default:
      return Object.is(value, -0) ? "-0" : shorten(String(value));
  }
}

/** It counts characters, so that it never cuts a surrogate pair in two. */
function shorten(text: string): string {
  const head = Array.from(text.slice(0, 80)).slice(0, 40).join("");
  return head.length < text.length ? `${head}…` : text;
}

/** A `RangeError` if the value has the `expected` type, else a `TypeError`. */
export function invalid(
  value: unknown,
  expected: "number" | "bigint" | "string",
  message: string,
): Error {
  const actual = typeof value;
  if (actual === expected) return new RangeError(message);
  // `10n` and `"10"` look like the integer that the message asks for.
  if (expected !== "string" && converts(value, expected)) {
    const convert = expected === "number" ? "Number" : "BigInt";
    message += `. It takes a ${expected}, and ${convert}(…) makes one`;
  }
  return new TypeError(message);
}

/** Whether `Number` or `BigInt` would give the number that `value` stands for. */
function converts(value: unknown, to: "number" | "bigint"): boolean {
  if (typeof value === "bigint") return true;
  if (typeof value === "number") return Number.isInteger(value);
  if (to === "bigint") return parseBigInt(value) !== undefined;
  // `Number` turns blank text into 0.
  if (typeof value !== "string" || !value.trim()) return false;
  return !Number.isNaN(Number(value));
}

/** The bigint that `text` spells, if it is a string that spells one. */
export function parseBigInt(text: unknown): bigint | undefined {
  // `BigInt` turns blank text into 0.
  if (typeof text !== "string" || !text.trim()) return undefined;
  try {
    return BigInt(text);
  } catch {
    return undefined;
  }
}

/** The highest index. Only a recurrence with the `oldest` option can reach it. */
export const LAST_INDEX = Number.MAX_SAFE_INTEGER;

export const BASE_CASE =
  "A rule that reads n - 1 needs a base case, or the prefix option";

/** The last words of each error that the option `verify` is behind. */
export const UNLESS_VERIFY =
  "To turn this check off, give the option verify: false";

/** What was to be done with an index, in the words of an error message. */
export type Action =
  | "read"
  | "start at"
  | "end at"
  | "seek to"
  | "fork at"
  | "pick";

/**
 * What a cache pulls from: a source of values, a source of blocks, a rule, or the
 * `fill` of a simulation.
 */
export type SourceKind = "values" | "blocks" | "rule" | "fill";

/** `kind` chooses the advice for an index below 0. */
export function checkIndex(
  index: unknown,
  action: Action = "read",
  kind?: SourceKind,
): asserts index is number {
  if (Number.isSafeInteger(index) && (index as number) >= 0) return;
  const isNegative = typeof index === "number" && index < 0;
  throw invalid(
    index,
    "number",
    `Cannot ${action} index ${show(index)}: an index must be a non-negative ` +
      `integer${isNegative ? adviceBelowZero(action, kind) : " below 2^53"}`,
  );
}

function adviceBelowZero(action: Action, kind?: SourceKind): string {
  if (action === "seek to" || action === "fork at") {
    return ", and no cursor can go back past the start";
  }
  const noEnd = ", and a lazy sequence has no known end to count from";
  if (action === "pick") return `${noEnd}, so copy a finite one into an array`;
  if (kind === "rule") return `${noEnd}. ${BASE_CASE}`;
  if (kind === "fill") return noEnd;
  return `${noEnd}. For the last values of a finite one, count back from its ` +
    "size, or copy it by slice(0, Infinity)";
}

/** An inherited option counts as an own one does. The error lists the `useful`. */
export function checkOptionNames(
  options: unknown,
  names: string[],
  useful = names,
): void {
  if (tagOf(options) !== "[object Object]") {
    throw new TypeError(
      `Cannot use ${show(options)} as options: ` +
        `expected an object such as { ${names[0]}: … }`,
    );
  }
  for (const name in options as object) {
    // An option that is `undefined` is absent, whatever its name.
    if (!names.includes(name) && Reflect.get(options!, name) !== undefined) {
      throw new TypeError(
        `Cannot use option ${show(name)}: ` +
          `the options here are ${useful.join(", ")}`,
      );
    }
  }
}

/** Checks a count that may be `Infinity`. */
export function checkCount(count: number, name: string): number {
  if (count === Infinity || (Number.isInteger(count) && count >= 0)) {
    return count;
  }
  throw invalid(
    count,
    "number",
    `Cannot use ${show(count)} as ${name}: ` +
      "expected a non-negative integer or Infinity",
  );
}

/**
 * The index that `peek(offset)` reads from `index`. It may be negative, or above
 * `LAST_INDEX`.
 */
export function offsetBy(index: number, offset: number): number {
  if (Number.isSafeInteger(offset)) return index + offset;
  throw invalid(
    offset,
    "number",
    `Cannot peek at offset ${show(offset)}: an offset must be a safe integer`,
  );
}

/** Where `read(count)` ends from `index`. */
export function endOfRead(index: number, count: number): number {
  const end = index + checkCount(count, "a count");
  return end <= LAST_INDEX ? end : Infinity;
}
