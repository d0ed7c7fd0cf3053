// Safe access to the arrays and typed arrays that a user gives. A subclass may
// override its constructor or any member, so these functions use the built-in
// getters and never ask the array itself.

import { show, tagOf } from "./checks.ts";
import type { Block } from "./types.ts";

const BUILT_IN: Uint8Array = Object.getPrototypeOf(Uint8Array.prototype);

/** The built-in class of a typed array, and `undefined` for anything else. */
export function typedName(value: unknown): string | undefined {
  if (!ArrayBuffer.isView(value)) return;
  return Reflect.get(BUILT_IN, Symbol.toStringTag, value);
}

export function lengthOf(block: Block<unknown>): number {
  return Array.isArray(block)
    ? block.length
    : Reflect.get(BUILT_IN, "length", block);
}

/** Whether a typed array is empty because its buffer was transferred or shrunk. */
export function isDetached(block: Block<unknown>): boolean {
  if (Array.isArray(block) || lengthOf(block)) return false;
  try {
    return !BUILT_IN.keys.call(block);
  } catch {
    return true;
  }
}

export function checkBlock(
  value: unknown,
  role: string,
): asserts value is Block<unknown> {
  const fault = !Array.isArray(value) && !typedName(value)
    ? `expected an array or a typed array${adviceFor(value, role)}`
    : isDetached(value as Block<unknown>) &&
      "its buffer was transferred, detached or shrunk, so pass a copy";
  if (!fault) return;
  throw new TypeError(`Cannot use ${show(value)} as ${role}: ${fault}`);
}

function adviceFor(value: unknown, role: string): string {
  if (typeof value === "string" && role !== "indexes") {
    return ", so spread the string into its characters, as in [...text], " +
      "or encode it with a TextEncoder";
  }
  const isBytes = ArrayBuffer.isView(value) ||
    tagOf(value).endsWith("ArrayBuffer]");
  return isBytes ? ", so view its bytes as one, such as a Uint8Array" : "";
}

/** A part of a typed array, as its built-in class, without a copy. */
export function view<T>(block: Block<T>, start: number, end: number): Block<T> {
  const Class = Reflect.get(globalThis, typedName(block)!);
  return new Class(
    Reflect.get(BUILT_IN, "buffer", block),
    Reflect.get(BUILT_IN, "byteOffset", block) +
      start * Class.BYTES_PER_ELEMENT,
    end - start,
  );
}

/** A copy of a part of a block. */
export function copyFrom<T>(
  block: Block<T>,
  start: number,
  end: number = lengthOf(block),
): Block<T> {
  return Array.isArray(block)
    ? Array.from({ length: end - start }, (_, i) => block[start + i])
    : (view(block, start, end) as T[]).slice();
}
