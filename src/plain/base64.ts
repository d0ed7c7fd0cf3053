// A typed array as text: its little-endian bytes in base64, cut into pieces, so
// that no string is too long for the engine.

import type { ElementType, Slots } from "../storage/element_type.ts";

/** In bytes. It is a multiple of 3, so only the last piece is padded. */
const PIECE = 12_288;

const IS_BIG_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[1] === 1;

export function toBase64(array: ArrayBufferView): string[] {
  const pieces: string[] = [];
  const { buffer, byteOffset, byteLength } = array;
  // A buffer that was transferred cannot be viewed again.
  if (!byteLength) return pieces;
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  for (let start = 0; start < byteLength; start += PIECE) {
    const piece = bytes.slice(start, start + PIECE);
    swapIfBigEndian(piece, Reflect.get(array, "BYTES_PER_ELEMENT"));
    pieces.push(btoa(Reflect.apply(String.fromCharCode, null, piece)));
  }
  return pieces;
}

/** The array that `pieces` spell, or `undefined` if they spell none of this type. */
export function fromBase64(
  pieces: unknown[],
  type: ElementType,
): Slots | undefined {
  if (!pieces.every((piece) => typeof piece === "string")) return undefined;
  const size = pieces.reduce((sum, piece) => sum + bytesIn(piece), 0);
  if (size % type.bytes) return undefined;
  const array = new type.array(size / type.bytes);
  const bytes = new Uint8Array((array as unknown as ArrayBufferView).buffer);
  let to = 0;
  for (const piece of pieces) {
    const text = decode(piece);
    if (text?.length !== bytesIn(piece)) return undefined;
    for (let i = 0; i < text.length; i++) bytes[to++] = text.charCodeAt(i);
  }
  swapIfBigEndian(bytes, type.bytes);
  return array;
}

function bytesIn(piece: string): number {
  const digits = piece.includes("=") ? piece.indexOf("=") : piece.length;
  return Math.floor(digits * 3 / 4);
}

function decode(piece: string): string | undefined {
  try {
    return atob(piece);
  } catch (error) {
    if ((error as Error).name === "InvalidCharacterError") return undefined;
    throw error;
  }
}

function swapIfBigEndian(bytes: Uint8Array, size: number): void {
  for (let i = 0; IS_BIG_ENDIAN && i < bytes.length; i += size) {
    bytes.subarray(i, i + size).reverse();
  }
}
