import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { refused, succeeds } from "../harness/expect.ts";
import { each, itRejectsInvalidCalls, programOwned } from "../harness/guards.ts";
import { newWallet, send, setTime, START } from "../harness/svm.ts";
import { altered } from "../harness/wire.ts";
import { Limiter, LIMITS, TOKEN_BUCKET } from "./limiter.ts";

/** Consumes until refused, and returns the number of allowed requests and the error. */
function drain(limiter: Limiter): [number, string] {
  for (let allowed = 0; allowed < 100; allowed++) {
    const { outcome } = send(limiter.consume());
    if (outcome !== "ok") return [allowed, outcome];
  }
  assert.fail("never refused");
}

describe("consume_request", () => {
  const guarded = Limiter.running();
  itRejectsInvalidCalls(guarded.consume(), {
    global_config: programOwned,
    client_bucket: guarded.wrongBuckets(),
    client: each({ "a stranger": newWallet(), "the admin": guarded.admin }, "ConstraintSeeds"),
  });

  it("refuses the config of another deployment of the same image", () => {
    const [ours, theirs] = [Limiter.running(), Limiter.running()];
    refused(
      altered(ours.consume(), "global_config", { pubkey: theirs.configAddress }),
      "AccountOwnedByWrongProgram",
    );
  });

  it("names the account that is missing", () => {
    assert.match(send(new Limiter().consume()).logs[1], /GlobalConfig account does not exist/);
    assert.match(send(Limiter.running().consume(newWallet())).logs[1], /ClientBucket account/);
  });

  it("refuses for a pause, then a block, then the limit", () => {
    const limiter = Limiter.running();
    drain(limiter);
    succeeds(limiter.setBlocked(true), limiter.setPaused(true));
    assert.equal(send(limiter.consume()).errorNumber, 6003);
    succeeds(limiter.setPaused(false));
    assert.equal(send(limiter.consume()).errorNumber, 6002);
    succeeds(limiter.setBlocked(false));
    assert.equal(send(limiter.consume()).errorNumber, 6000);
  });

  it("allows a fixed-window request in 350 compute units, and logs nothing", (test) => {
    const limiter = Limiter.running();
    for (const [window, now] of [
      ["the same", START],
      ["a new", START + LIMITS.window],
    ] as const) {
      setTime(now);
      const { computeUnits, logs } = succeeds(limiter.consume());
      test.diagnostic(`${computeUnits} compute units in ${window} window`);
      assert(computeUnits <= 350, `took ${computeUnits}`);
      assert(!logs.some((line) => line.startsWith("Program log:")));
    }
  });

  it("caps a fixed window at the lower of its two limits", () => {
    assert.deepEqual(drain(Limiter.running({ max: 3, burst: 5 })), [3, "RateLimitExceeded"]);
    assert.deepEqual(drain(Limiter.running({ max: 3, burst: 3 })), [3, "RateLimitExceeded"]);
    assert.deepEqual(drain(Limiter.running({ max: 5, burst: 2 })), [2, "BurstLimitExceeded"]);
  });

  it("opens a new fixed window on the very second that the old one ends", () => {
    const limiter = Limiter.running({ max: 3, window: 60 });
    drain(limiter);
    setTime(START + 59);
    assert.equal(drain(limiter)[0], 0);
    setTime(START + 60);
    assert.equal(drain(limiter)[0], 3);
    assert.equal(limiter.bucket().total, 6);
  });

  it("starts a token bucket full, and never fills it past the burst", () => {
    const limiter = Limiter.running({ mode: TOKEN_BUCKET, max: 3, burst: 5 });
    assert.deepEqual(drain(limiter), [5, "BurstLimitExceeded"]);
    setTime(START + 86_400);
    assert.deepEqual(drain(limiter), [5, "BurstLimitExceeded"]);
  });

  it("loses no fraction of a token", () => {
    const limiter = Limiter.running({ mode: TOKEN_BUCKET, max: 3, window: 7, burst: 2 });
    drain(limiter);
    let allowed = 0;
    for (let second = 1; second <= 70; second++) {
      setTime(START + second);
      allowed += drain(limiter)[0];
      assert.equal(allowed, Math.floor((second * 3) / 7));
    }
  });

  it("recovers from usage under higher limits after a window and one refill", () => {
    const limiter = Limiter.running({ mode: TOKEN_BUCKET, burst: 50 });
    drain(limiter);
    succeeds(limiter.setLimits({ max: 2, window: 60, burst: 2 }));
    setTime(START + 89);
    assert.equal(drain(limiter)[0], 0);
    setTime(START + 90);
    assert.equal(drain(limiter)[0], 1);
  });

  it("refills after a wait whose product with the rate is a multiple of 2^64", () => {
    const limiter = Limiter.running({ mode: TOKEN_BUCKET, max: 2 ** 29, window: 1, burst: 2 });
    drain(limiter);
    setTime(START + 2 ** 35);
    assert.equal(drain(limiter)[0], 2);
  });
});
