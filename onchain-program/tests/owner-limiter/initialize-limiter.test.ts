import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { refused, succeeds } from "../harness/expect.ts";
import { derived, each, fixedProgram, itRejectsInvalidCalls } from "../harness/guards.ts";
import { balance, fund, newWallet, rent } from "../harness/svm.ts";
import { Owner } from "./owner.ts";

describe("initialize_limiter", () => {
  itRejectsInvalidCalls(new Owner().initialize(2, 60), {
    payer: {},
    owner: each({ "another wallet": newWallet() }, "ConstraintSeeds"),
    rate_limit_account: derived,
    system_program: fixedProgram,
  });

  it("stores the limit without the owner's signature, and starts no window", () => {
    assert.deepEqual(Owner.limited(2, 60).state(), { count: 0, start: 0, limit: 2, duration: 60 });
  });

  it("cannot overwrite a limiter", () => {
    refused(Owner.limited(2, 60).initialize(9, 1), "already in use");
  });

  it("refuses a duration below one second", () => {
    for (const duration of [0, -1]) refused(new Owner().initialize(2, duration), "InvalidLimiter");
  });

  it("works when lamports were sent to the address first", () => {
    const owner = new Owner();
    fund(owner.address, rent(0));
    succeeds(owner.initialize(2, 60), owner.check());
    assert.equal(balance(owner.address), rent(72));
  });
});
