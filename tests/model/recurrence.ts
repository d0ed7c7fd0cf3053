// The model of a recurrence. A pull is a call of the rule.

import { Cursor, Sequence } from "./model.ts";

export class Recurrence extends Sequence {
  sourceIsOpen = false;

  get floor() {
    const lastCalled = this.spec.prefixLength + this.pulls - 1;
    return this.pulls && Math.max(0, lastCalled - this.spec.history);
  }

  store() {
    super.store(this.floor + this.spec.limit);
  }

  /** With `history`, a bulk read that is too large fails before any call. */
  checkRoom(last, count) {
    if (this.spec.history === Infinity) return;
    const wouldCall = last >= this.evaluated && !this.stop &&
      this.delivered === this.evaluated;
    if (wouldCall && count > this.spec.limit) throw "limit";
    if (wouldCall && count === Infinity) throw "too long";
  }
}

/** The Memo itself, or one of its loops. */
export class Follower extends Cursor {
  get oldest() {
    return this.sequence.floor;
  }
}
