import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { changesOnce, refused } from "../harness/expect.ts";
import { itRejectsInvalidCalls, programOwned } from "../harness/guards.ts";
import { newWallet } from "../harness/svm.ts";
import { NOBODY } from "../harness/wire.ts";
import { Limiter } from "./limiter.ts";

describe("propose_admin", () => {
  const guarded = Limiter.running();
  itRejectsInvalidCalls(guarded.proposeAdmin(newWallet()), {
    global_config: programOwned,
    admin: guarded.everyoneBut(guarded.admin),
  });

  it("replaces an earlier proposal, and leaves the admin in place", () => {
    const limiter = Limiter.running();
    const [before, pendingAdmin] = [limiter.config(), newWallet()];
    changesOnce(limiter.proposeAdmin(pendingAdmin));
    assert.deepEqual(limiter.config(), { ...before, pendingAdmin });
    refused(limiter.acceptAdmin(limiter.pendingAdmin), "Unauthorized");
  });

  it("cancels the proposal when nobody is proposed", () => {
    const limiter = Limiter.running();
    changesOnce(limiter.proposeAdmin(NOBODY));
    refused(limiter.acceptAdmin(limiter.pendingAdmin), "Unauthorized");
    refused(limiter.acceptAdmin(NOBODY), "Unauthorized");
  });
});
