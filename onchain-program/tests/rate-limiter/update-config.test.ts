import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { refused, succeeds } from "../harness/expect.ts";
import { itRejectsInvalidCalls, programOwned } from "../harness/guards.ts";
import {
  INVALID_LIMITS,
  Limiter,
  LIMITS,
  MAX_WINDOW_SECONDS,
  MAX_REQUESTS,
  TOKEN_BUCKET,
} from "./limiter.ts";

describe("update_config", () => {
  const guarded = Limiter.running();
  itRejectsInvalidCalls(guarded.updateConfig(LIMITS), {
    global_config: programOwned,
    admin: guarded.everyoneBut(guarded.admin),
  });

  it("replaces the three limits and nothing else, up to their bounds", () => {
    const limiter = Limiter.running({ mode: TOKEN_BUCKET });
    const before = limiter.config();
    for (const limits of [
      { max: 1, window: 1, burst: MAX_REQUESTS },
      { max: MAX_REQUESTS, window: MAX_WINDOW_SECONDS, burst: 1 },
    ]) {
      succeeds(limiter.updateConfig(limits));
      assert.deepEqual(limiter.config(), { ...before, ...limits });
    }
  });

  it("refuses limits that are out of bounds", () => {
    for (const invalid of INVALID_LIMITS)
      refused(guarded.updateConfig({ ...LIMITS, ...invalid }), "InvalidConfig");
  });
});
