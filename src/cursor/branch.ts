/**
 * Decides whether closing a cursor also closes the source.
 *
 * - Closing the first cursor always does.
 * - `tee` splits a cursor, the trunk, into branches. Closing the last open
 *   branch counts as closing the trunk.
 * - Closing a fork never does, so a fork has no Branch.
 */
export class Branch {
  readonly isFirst: boolean;
  /** Unset on the first cursor, and once this branch is closed. */
  #trunk: Branch | undefined;
  #openBranches = 0;
  /**
   * True once `#shorten` has skipped this branch. Its trunk then stands in for
   * it.
   */
  #isSkipped = false;
  /** Whether closing this branch is what closed the source. */
  #wasLast = false;

  constructor(trunk?: Branch) {
    this.isFirst = !trunk;
    if (!trunk) return;
    trunk = this.#trunk = Branch.#standIn(trunk);
    trunk.#openBranches++;
    trunk.#shorten();
  }

  static #standIn(branch: Branch): Branch {
    while (branch.#isSkipped) branch = branch.#trunk!;
    return branch;
  }

  /**
   * Closes this branch. Returns true if that closes the source, and then does so
   * on every later call too, which must wait for the same clean-up.
   */
  close(): boolean {
    let branch = Branch.#standIn(this);
    if (branch.#wasLast) return true;
    const closed = [];
    while (!branch.isFirst) {
      const trunk = branch.#trunk;
      if (!trunk || branch.#openBranches) return false;
      branch.#trunk = undefined;
      trunk.#shorten();
      if (--trunk.#openBranches) return false;
      closed.push(branch);
      branch = trunk;
    }
    for (const last of closed) last.#wasLast = true;
    return true;
  }

  /**
   * Skips the middle of a chain of trunks that have one open branch each. A
   * loop that keeps splitting a cursor, and going on with one branch, builds
   * such a chain. All of it will close at once, so only its top needs to stay
   * in memory.
   */
  #shorten(): void {
    for (let link; (link = this.#trunk) && link.#isLink();) {
      if (!link.#trunk!.#isLink()) return;
      link.#isSkipped = true;
      this.#trunk = link.#trunk;
    }
  }

  #isLink(): boolean {
    return this.#openBranches === 1 && !!this.#trunk;
  }
}
