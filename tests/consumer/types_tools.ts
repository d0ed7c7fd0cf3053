// The built types have no private or protected member, so they can pass through
// a mapped type, and between two copies of the package.

import { reactive, ref } from "vue";
import * as first from "@reiterator/reiterator";
import * as second from "second-copy";

interface Ours {
  memo: first.Memo<number>;
  typed: first.Memo<number, Uint8Array>;
  endless: first.EndlessMemo<number>;
  cursor: first.Reiterator<number>;
  asyncCursor: first.AsyncReiterator<number>;
}

export const fromTheOtherCopy: Ours = {
  memo: second.memo([1]),
  typed: second.memo([1], { type: Uint8Array }),
  endless: second.memo((n) => n),
  cursor: new second.Reiterator([1]),
  asyncCursor: new second.AsyncReiterator([1]),
};
declare const rule: second.Recurrence<number>;
first.memo(rule);

export const fromRef: first.Memo<number> = ref(first.memo([1])).value;
export const fromState: Ours = reactive(fromTheOtherCopy);
// @ts-expect-error: the values must still match.
export const wrong: first.Memo<string> = second.memo([1]);
