import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { changesNothing, changesOnce, refused } from "../harness/expect.ts";
import { itRejectsInvalidCalls, programOwned } from "../harness/guards.ts";
import { FIXED_WINDOW, INVALID_LIMITS, Limiter, LIMITS, TOKEN_BUCKET } from "./limiter.ts";

describe("set_limits", () => {
  const guarded = Limiter.running();
  itRejectsInvalidCalls(guarded.setLimits({ ...LIMITS, mode: TOKEN_BUCKET }), {
    global_config: programOwned,
    admin: guarded.everyoneBut(guarded.admin),
  });

  it("changes only what is given", () => {
    const limiter = Limiter.running();
    for (const change of [
      { max: 7 },
      { window: 8 },
      { burst: 9 },
      { mode: TOKEN_BUCKET },
      { ...LIMITS, mode: FIXED_WINDOW },
    ]) {
      const before = limiter.config();
      changesOnce(limiter.setLimits(change));
      assert.deepEqual(limiter.config(), { ...before, ...change });
    }
    changesNothing(limiter.setLimits({}));
  });

  it("refuses limits that are out of bounds, and an unknown mode", () => {
    for (const invalid of [...INVALID_LIMITS, { mode: 2 }])
      refused(guarded.setLimits(invalid), "InvalidConfig");
  });
});
