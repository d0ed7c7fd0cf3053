// What the examples that read a file share.

import { Duplex } from "node:stream";
import { createGunzip } from "node:zlib";
import { AsyncReiterator } from "../mod.ts";

export type Bytes = AsyncReiterator<number, Uint8Array<ArrayBuffer>>;

/** A cursor that keeps only its lookahead, so an input may have any size. */
function bytesOf(stream: ReadableStream<Uint8Array>): Bytes {
  return AsyncReiterator.fromChunks(stream, { type: Uint8Array, history: 0 });
}

/** Peeks one byte at a time, so it never waits for more than it needs. */
export async function startsWith(
  bytes: Bytes,
  ...mark: number[]
): Promise<boolean> {
  for (const [i, byte] of mark.entries()) {
    if (await bytes.peek(i) !== byte) return false;
  }
  return true;
}

/** The bytes of a file, or of standard input for "-", unpacked if it is gzip. */
export async function open(path: string): Promise<Bytes> {
  const file = path === "-" ? Deno.stdin : await Deno.open(path);
  const bytes = bytesOf(file.readable);
  if (!await startsWith(bytes, 31, 139)) return bytes;
  // DecompressionStream refuses gzip files that were joined or padded.
  const gunzip = Duplex.toWeb(createGunzip()) as unknown as DecompressionStream;
  return bytesOf(bytes.stream().pipeThrough(gunzip));
}

/** Runs a program, and turns its failure into one line and an exit code. */
export async function run(
  main: (args: string[]) => Promise<void>,
): Promise<never> {
  try {
    await main(Deno.args);
  } catch (error) {
    const { code, message } = error as Error & { code?: string };
    console.error(
      code?.startsWith("Z_")
        ? `Cannot unpack the gzip data: ${message}`
        : message,
    );
    Deno.exit(1);
  }
  // A read of standard input may still be waiting.
  Deno.exit(0);
}
