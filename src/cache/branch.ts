/**
 * A cursor's part in closing the source. The first cursor closes it outright. A
 * branch from `tee` closes the cursor that it came from, its trunk, if it is the
 * last of that cursor's branches to close. A fork has no part in this.
 */
export class Branch {
  readonly isFirst: boolean;
  /** Unset on the first cursor, and once this is closed. */
  #trunk: Branch | undefined;
  #openBranches = 0;
  /** Whether `#shorten` took this out of the chain. Its trunk stands for it. */
  #isSkipped = false;

  constructor(trunk?: Branch) {
    this.isFirst = !trunk;
    if (trunk) {
      while (trunk.#isSkipped) trunk = trunk.#trunk!;
      this.#trunk = trunk;
      trunk.#openBranches++;
      trunk.#shorten();
    }
  }

  /** Says whether the source must be closed too. */
  close(): boolean {
    // deno-lint-ignore no-this-alias -- it walks up a chain of any length.
    let branch: Branch = this;
    while (!branch.isFirst) {
      const trunk = branch.#trunk;
      if (!trunk || branch.#openBranches) return false;
      branch.#trunk = undefined;
      trunk.#shorten();
      if (--trunk.#openBranches) return false;
      branch = trunk;
    }
    return true;
  }

  /**
   * A loop that splits a cursor and goes on with one branch builds a chain of
   * trunks with one open branch each. They will all close together, so only the
   * top one need stay in memory.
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
