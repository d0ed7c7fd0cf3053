// Checks of arguments, and the words for what was given.

import type { Block } from "./types.ts";

/** The built-in class of an object, which holds across realms too. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** A value as an error message shows it. */
export function show(value: unknown): string {
  switch (typeof value) {
    case "string":
      return JSON.stringify(value.replace(/^(.{40}).+/su, "$1…"));
    case "bigint":
      return `${value}n`;
    case "function":
      return `function ${value.name || "(anonymous)"}`;
    case "object":
      return value ? `[object ${tagOf(value)}]` : "null";
    default:
      return String(value);
  }
}

/** A `RangeError` if the value has the `expected` type, else a `TypeError`. */
export function invalid(
  value: unknown,
  expected: string,
  message: string,
): Error {
  const actual: string = typeof value;
  return new (actual === expected ? RangeError : TypeError)(message);
}

export function checkIndex(
  index: unknown,
  action = "read",
): asserts index is number {
  if (Number.isSafeInteger(index) && (index as number) >= 0) return;
  const hint = typeof index === "number" && index < 0
    ? ", and a lazy sequence has no known end to count from"
    : " below 2^53";
  throw invalid(
    index,
    "number",
    `Cannot ${action} index ${show(index)}: ` +
      `an index must be a non-negative integer${hint}`,
  );
}

export function isTypedArray(value: unknown): boolean {
  return ArrayBuffer.isView(value) && "length" in value;
}

export function checkBlock(
  value: unknown,
  role: string,
): asserts value is Block<unknown> {
  if (!Array.isArray(value) && !isTypedArray(value)) {
    throw new TypeError(
      `Cannot use ${
        show(value)
      } as ${role}: expected an array or a typed array`,
    );
  }
}

export function checkOptionNames(options: unknown, names: string[]): void {
  if (tagOf(options) !== "Object") {
    throw new TypeError(
      `Cannot use ${show(options)} as options: ` +
        `expected an object such as { ${names[0]}: … }`,
    );
  }
  for (const name of Object.keys(options as object)) {
    if (!names.includes(name)) {
      throw new TypeError(
        `Cannot use option ${show(name)}: ` +
          `the options here are ${names.join(", ")}`,
      );
    }
  }
}
