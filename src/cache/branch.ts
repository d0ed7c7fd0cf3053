/**
 * A cursor's part in closing the source. The first cursor closes it outright. A
 * branch from `tee` closes the cursor that it came from, if it is the last of
 * that cursor's branches to close. A fork has no part in this, and no Branch.
 */
export class Branch {
  readonly isFirst: boolean;
  /** What this is a branch of, until it is closed. */
  #trunk: Branch | undefined;
  #openBranches = 0;

  constructor(trunk?: Branch) {
    this.isFirst = !trunk;
    this.#trunk = trunk;
    if (trunk) trunk.#openBranches++;
  }

  /** Says whether the source must be closed too. */
  close(): boolean {
    // deno-lint-ignore no-this-alias -- it walks up a chain of any length.
    let branch: Branch = this;
    while (!branch.isFirst) {
      const trunk = branch.#trunk;
      if (!trunk || branch.#openBranches) return false;
      branch.#trunk = undefined;
      if (--trunk.#openBranches) return false;
      branch = trunk;
    }
    return true;
  }
}
