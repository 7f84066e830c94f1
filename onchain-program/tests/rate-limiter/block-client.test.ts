import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { refused, succeeds } from "../harness/expect.ts";
import { each, itRejectsInvalidCalls, programOwned } from "../harness/guards.ts";
import { newWallet } from "../harness/svm.ts";
import { Limiter } from "./limiter.ts";

describe("block_client", () => {
  const guarded = Limiter.running();
  itRejectsInvalidCalls(guarded.block(), {
    global_config: programOwned,
    client_bucket: guarded.wrongBuckets(),
    admin: guarded.everyoneBut(guarded.admin),
    client_wallet: each({ "another wallet": newWallet() }, "ConstraintSeeds"),
  });

  it("blocks, however often it is sent, and keeps the counts", () => {
    const limiter = Limiter.running();
    succeeds(limiter.consume());
    const before = limiter.bucket();
    succeeds(limiter.block(), limiter.block());
    assert.deepEqual(limiter.bucket(), { ...before, blocked: true });
    refused(limiter.consume(), "ClientBlocked");
  });
});
