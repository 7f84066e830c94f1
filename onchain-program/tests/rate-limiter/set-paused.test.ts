import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { changesOnce, refused, succeeds } from "../harness/expect.ts";
import { itRejectsInvalidCalls, programOwned } from "../harness/guards.ts";
import { Limiter } from "./limiter.ts";

describe("set_paused", () => {
  describe("pausing", () => {
    const limiter = Limiter.running();
    itRejectsInvalidCalls(limiter.setPaused(true, limiter.guardian), {
      global_config: programOwned,
      authority: limiter.everyoneBut(limiter.admin, limiter.guardian),
    });
  });

  describe("resuming", () => {
    const limiter = Limiter.running();
    succeeds(limiter.setPaused(true));
    itRejectsInvalidCalls(limiter.setPaused(false), {
      global_config: programOwned,
      authority: limiter.everyoneBut(limiter.admin),
    });
  });

  it("has the same result however often it is sent", () => {
    const limiter = Limiter.running();
    const before = limiter.config();
    changesOnce(limiter.setPaused(true));
    assert.deepEqual(limiter.config(), { ...before, paused: true });
    changesOnce(limiter.setPaused(false));
    assert.deepEqual(limiter.config(), before);
  });

  it("refuses a byte that is not a bool", () => {
    refused(Limiter.running().setPaused(2), "InstructionDidNotDeserialize");
  });
});
