import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { changesNothing, changesOnce, refused } from "../harness/expect.ts";
import { itRejectsInvalidCalls, programOwned } from "../harness/guards.ts";
import { NOBODY } from "../harness/wire.ts";
import { Limiter } from "./limiter.ts";

describe("accept_admin", () => {
  const guarded = Limiter.running();
  itRejectsInvalidCalls(guarded.acceptAdmin(), {
    global_config: programOwned,
    new_admin: guarded.everyoneBut(guarded.pendingAdmin, guarded.admin),
  });

  it("transfers the role, and keeps the guardian", () => {
    const limiter = Limiter.running();
    const before = limiter.config();
    changesOnce(limiter.acceptAdmin());
    assert.deepEqual(limiter.config(), {
      ...before,
      admin: limiter.pendingAdmin,
      pendingAdmin: NOBODY,
    });
    refused(limiter.setPaused(true, limiter.admin), "Unauthorized");
    refused(limiter.acceptAdmin(limiter.admin), "Unauthorized");
  });

  it("does not let the admin accept in the other key's place", () => {
    const limiter = Limiter.running();
    const before = limiter.config();
    changesNothing(limiter.acceptAdmin(limiter.admin));
    assert.deepEqual(limiter.config(), before);
  });
});
