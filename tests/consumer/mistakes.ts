// Common mistakes, one on each line. Each must get a short error from the
// compiler, and that error must contain the words in the line's comment.

import {
  AsyncReiterator,
  memo,
  multiNth,
  recurrence,
  reiterate,
  Reiterator,
  simulation,
} from "@reiterator/reiterator";

declare const set: Set<number>;
declare const body: ReadableStream<Uint8Array>;
declare function numbers(): Generator<number>;
const type = Uint8Array;

new Reiterator([1], { histroy: 1 }); // Did you mean to write 'history'
new Reiterator(set, { type, histroy: 1 }); // Did you mean to write 'history'
new Reiterator(set, { history: 1, oldest: 5 }); // 'oldest' does not exist
new Reiterator(set, { history: "1" }); // 'string' is not assignable
new Reiterator(set, { type: "uint8" }); // 'string' is not assignable
new Reiterator(set, { type: Array }); // 'BYTES_PER_ELEMENT' is missing
new Reiterator(numbers); // '() => Generator
new Reiterator(numbers, { history: 1 }); // '() => Generator
new Reiterator(set).chunks(2); // target requires 2
reiterate(set, { limt: 1 }); // Did you mean to write 'limit'
Reiterator.fromChunks([[1]], { typ: type }); // Did you mean to write 'type'
new AsyncReiterator(body, { singal: undefined }); // 'singal' does not exist
AsyncReiterator.fromChunks(body, { type, limt: 1 }); // 'limt' does not exist
memo((n) => n, { prefx: [0] }); // Did you mean to write 'prefix'
memo((n) => n, { type, prefx: [0] }); // Did you mean to write 'prefix'
memo((n) => n, { prefix: 0 }); // 'number' is not assignable
recurrence((n) => n, { prefx: [0] }); // Did you mean to write 'prefix'
recurrence((n) => n, { type, prefx: [0] }); // Did you mean to write 'prefix'
recurrence((n) => n, { resume: "{}" }); // 'string' is not assignable
simulation(() => {}, { state: {} }); // 'blockSize' is missing
simulation((_, s) => s.y, { state: { x: 1 }, blockSize: 1 }); // 'y' does not exist
multiNth(set, [1], { order: "random" }); // '"random"' is not assignable
