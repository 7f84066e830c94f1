import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { refused, succeeds } from "../harness/expect.ts";
import { derived, fixedProgram, itRejectsInvalidCalls } from "../harness/guards.ts";
import { balance, fund, newWallet, rent } from "../harness/svm.ts";
import { derive, NOBODY } from "../harness/wire.ts";
import { FIXED_WINDOW, INVALID_LIMITS, Limiter, LIMITS } from "./limiter.ts";

describe("initialize", () => {
  const guarded = new Limiter();
  itRejectsInvalidCalls(guarded.initialize(LIMITS), {
    global_config: derived,
    admin: {},
    system_program: fixedProgram,
  });

  it("makes the signer the admin of an unpaused fixed window", () => {
    const limiter = new Limiter();
    succeeds(limiter.initialize(LIMITS));
    assert.deepEqual(limiter.config(), {
      ...LIMITS,
      admin: limiter.admin,
      paused: false,
      bump: derive(limiter.program, "global-config")[1],
      mode: FIXED_WINDOW,
      guardian: NOBODY,
      pendingAdmin: NOBODY,
    });
  });

  it("works only once", () => {
    refused(Limiter.running().initialize(LIMITS, newWallet()), "already in use");
  });

  it("refuses limits that are out of bounds", () => {
    const limiter = new Limiter();
    for (const invalid of INVALID_LIMITS)
      refused(limiter.initialize({ ...LIMITS, ...invalid }), "InvalidConfig");
  });

  it("works when lamports were sent to the address first", () => {
    const limiter = new Limiter();
    fund(limiter.configAddress, rent(0));
    succeeds(limiter.initialize(LIMITS));
    assert.deepEqual(limiter.config().admin, limiter.admin);
    assert.equal(balance(limiter.configAddress), rent(131));
  });
});
