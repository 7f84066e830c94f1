import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { changesOnce, refused, succeeds } from "../harness/expect.ts";
import { itRejectsInvalidCalls, programOwned } from "../harness/guards.ts";
import { newWallet } from "../harness/svm.ts";
import { NOBODY } from "../harness/wire.ts";
import { Limiter } from "./limiter.ts";

describe("set_guardian", () => {
  const guarded = Limiter.running();
  itRejectsInvalidCalls(guarded.setGuardian(newWallet()), {
    global_config: programOwned,
    admin: guarded.everyoneBut(guarded.admin),
  });

  it("moves the power to pause from the old guardian to the new", () => {
    const limiter = Limiter.running();
    const [before, guardian] = [limiter.config(), newWallet()];
    changesOnce(limiter.setGuardian(guardian));
    assert.deepEqual(limiter.config(), { ...before, guardian });
    refused(limiter.setPaused(true, limiter.guardian), "Unauthorized");
    succeeds(limiter.setPaused(true, guardian));
  });

  it("gives the role to no key when it is cleared, not even the all-zero key", () => {
    const limiter = Limiter.running();
    changesOnce(limiter.setGuardian(NOBODY));
    refused(limiter.setPaused(true, limiter.guardian), "Unauthorized");
    refused(limiter.setPaused(true, NOBODY), "Unauthorized");
  });
});
