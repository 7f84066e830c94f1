import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { succeeds } from "../harness/expect.ts";
import { each, itRejectsInvalidCalls, programOwned } from "../harness/guards.ts";
import { newWallet, setTime, START } from "../harness/svm.ts";
import { Limiter } from "./limiter.ts";

describe("reset_client", () => {
  const guarded = Limiter.running();
  itRejectsInvalidCalls(guarded.reset(), {
    global_config: programOwned,
    client_bucket: guarded.wrongBuckets(),
    admin: guarded.everyoneBut(guarded.admin),
    client_wallet: each({ "another wallet": newWallet() }, "ConstraintSeeds"),
  });

  it("starts a fresh window and unblocks, but keeps the total", () => {
    const limiter = Limiter.running();
    succeeds(limiter.consume(), limiter.block());
    const before = limiter.bucket();
    setTime(START + 5);
    succeeds(limiter.reset());
    assert.deepEqual(limiter.bucket(), { ...before, count: 0, start: START + 5, blocked: false });
  });
});
