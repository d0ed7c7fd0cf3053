// Node's own streams, where Node's types are loaded.

import { createReadStream } from "node:fs";
import { Readable } from "node:stream";
import { AsyncReiterator } from "@reiterator/reiterator";

const file = createReadStream("file");
const bytes = AsyncReiterator.fromChunks(file, { type: Uint8Array });
export const byte: number | undefined = await bytes.at(0);
// @ts-expect-error: it is a number, where `any` would pass.
export const text: string | undefined = await bytes.at(0);
Readable.fromWeb(bytes.stream());
