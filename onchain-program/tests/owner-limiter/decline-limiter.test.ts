import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { refused, succeeds } from "../harness/expect.ts";
import { itRejectsInvalidCalls } from "../harness/guards.ts";
import { balance, rent, setTime, START } from "../harness/svm.ts";
import { Owner } from "./owner.ts";

describe("decline_limiter", () => {
  const guarded = Owner.limited(2, 60);
  itRejectsInvalidCalls(guarded.decline(), guarded.substitutes());

  it("closes a limiter that only ever refused, and gives the owner its rent", () => {
    const owner = Owner.limited(0, 60);
    const funds = balance(owner.wallet);
    refused(owner.check(), "RateLimitExceeded");
    succeeds(owner.decline());
    assert.deepEqual([balance(owner.wallet) - funds, balance(owner.address)], [rent(72), 0n]);
  });

  it("allows a new limit to be set within one transaction", () => {
    const owner = Owner.limited(1, 9999);
    succeeds(owner.decline(), owner.initialize(5, 60, owner.wallet));
    assert.deepEqual(owner.state(), { count: 0, start: 0, limit: 5, duration: 60 });
  });

  it("refuses a used limiter, even after its window and when its window never started", () => {
    for (const duration of [60, 2n ** 63n - 1n]) {
      const owner = Owner.limited(2, duration);
      succeeds(owner.check());
      setTime(START + 3600);
      refused(owner.decline(), "InvalidLimiter");
    }
  });
});
