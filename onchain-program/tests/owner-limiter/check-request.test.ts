import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { refused, succeeds } from "../harness/expect.ts";
import { itRejectsInvalidCalls } from "../harness/guards.ts";
import { send, setTime, START } from "../harness/svm.ts";
import { Owner } from "./owner.ts";

describe("check_request", () => {
  const guarded = Owner.limited(2, 60);
  itRejectsInvalidCalls(guarded.check(), guarded.substitutes());

  it("allows the limit, and then refuses with the message that clients match", () => {
    const owner = Owner.limited(2, 60);
    succeeds(owner.check(), owner.check());
    assert.match(
      send(owner.check()).logs[1],
      /RateLimitExceeded. Error Number: 6000. Error Message: Rate limit exceeded/,
    );
    assert.deepEqual(owner.state(), { count: 2, start: START, limit: 2, duration: 60 });
  });

  it("opens a new window only after more than the duration", () => {
    const owner = Owner.limited(1, 60);
    succeeds(owner.check());
    setTime(START + 60);
    refused(owner.check(), "RateLimitExceeded");
    setTime(START + 61);
    succeeds(owner.check());
    assert.equal(owner.state().start, START + 61);
  });

  it("never ends the longest window", () => {
    const owner = Owner.limited(1, 2n ** 63n - 1n);
    succeeds(owner.check());
    refused(owner.check(), "RateLimitExceeded");
  });
});
