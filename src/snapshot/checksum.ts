// The checksums of version 2. Users have stored their results, so they must never
// change.

import { CHECKED, type Fields } from "./format.ts";

/** The fields are one list, which has the table, which has its entries. */
const DEPTH = 3;

const LAST_VALUES = 64;

const FLOAT = new DataView(new ArrayBuffer(8));

/** It is `NaN` if a field has anything but cells and lists of them. */
export function checksumOf(fields: Fields): number {
  const checked = CHECKED.map((name) => fields[name]);
  if (fields.states !== undefined) checked.push(fields.states, fields.sums);
  const sum = add(0, checked, DEPTH);
  return sum === undefined ? NaN : sum >>> 0;
}

/** The checksum of the last values of a simulation's block, as a signed integer. */
export function checksumOfBlock(block: ArrayLike<unknown>): number {
  let sum = block.length;
  for (let i = Math.max(block.length - LAST_VALUES, 0); i < block.length; i++) {
    const value = block[i];
    // The bits of a NaN differ between engines, so it counts as text, as a bigint does.
    sum = typeof value === "number" && !Number.isNaN(value)
      ? addNumber(sum, value)
      : addText(sum, `${value}`);
  }
  return sum;
}

function add(sum: number, value: unknown, depth: number): number | undefined {
  if (typeof value === "number") return addNumber(mix(sum, 1), value);
  if (typeof value === "string") return addText(mix(sum, 2), value);
  if (value === null) return mix(sum, 3);
  if (typeof value === "boolean") return mix(sum, value ? 4 : 5);
  if (!Array.isArray(value) || depth === 0) return undefined;
  let total: number | undefined = mix(mix(sum, 6), value.length);
  // A hole ends this at once, however long the array claims to be.
  for (let i = 0; total !== undefined && i < value.length; i++) {
    total = add(total, value[i], depth - 1);
  }
  return total;
}

function addNumber(sum: number, value: number): number {
  FLOAT.setFloat64(0, value);
  return mix(mix(sum, FLOAT.getInt32(0)), FLOAT.getInt32(4));
}

function addText(sum: number, text: string): number {
  sum = mix(sum, text.length);
  for (let i = 1; i < text.length; i += 2) {
    sum = mix(sum, text.charCodeAt(i - 1) << 16 | text.charCodeAt(i));
  }
  return text.length % 2 ? mix(sum, text.charCodeAt(text.length - 1)) : sum;
}

/** Both steps can be undone, so a change in one word always changes the result. */
function mix(sum: number, word: number): number {
  const product = Math.imul(sum ^ word, 0x9e3779b1);
  return product ^ product >>> 15;
}
