import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { refused, succeeds } from "../harness/expect.ts";
import {
  derived,
  each,
  fixedProgram,
  itRejectsInvalidCalls,
  programOwned,
} from "../harness/guards.ts";
import { balance, fund, newWallet, rent, START } from "../harness/svm.ts";
import { derive } from "../harness/wire.ts";
import { Limiter } from "./limiter.ts";

describe("register_client", () => {
  const guarded = Limiter.running();
  itRejectsInvalidCalls(guarded.register(newWallet()), {
    global_config: programOwned,
    client_bucket: derived,
    client: each({ "another wallet": newWallet() }, "ConstraintSeeds"),
    system_program: fixedProgram,
  });

  for (const [when, sent, cost] of [
    ["an empty address", 0n, rent(66)],
    ["an address with part of the rent", rent(0), rent(66) - rent(0)],
    ["an address with more than the rent", 2n * rent(66), 0n],
  ] as const) {
    it(`starts a window at ${when}, and the client pays what is missing`, () => {
      const limiter = Limiter.running();
      const wallet = newWallet();
      const before = balance(wallet);
      fund(limiter.bucketAddress(wallet), sent);
      succeeds(limiter.register(wallet));
      assert.deepEqual(limiter.bucket(wallet), {
        owner: wallet,
        count: 0,
        start: START,
        total: 0,
        blocked: false,
        bump: derive(limiter.program, "client-bucket", wallet)[1],
      });
      assert.equal(before - balance(wallet), cost);
    });
  }

  it("cannot be repeated for a fresh count", () => {
    refused(Limiter.running().register(), "already in use");
  });

  it("is refused while paused", () => {
    const limiter = Limiter.running();
    succeeds(limiter.setPaused(true));
    refused(limiter.register(newWallet()), "ProgramPaused");
  });
});
