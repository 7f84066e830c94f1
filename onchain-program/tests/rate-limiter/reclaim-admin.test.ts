import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { changesOnce, refused } from "../harness/expect.ts";
import { derived, itRejectsInvalidCalls, programOwned } from "../harness/guards.ts";
import { account, store } from "../harness/svm.ts";
import { newAddress, NOBODY } from "../harness/wire.ts";
import { Limiter } from "./limiter.ts";

describe("reclaim_admin", () => {
  const guarded = Limiter.running();
  itRejectsInvalidCalls(guarded.reclaimAdmin(), {
    global_config: programOwned,
    upgrade_authority: guarded.everyoneBut(guarded.upgradeAuthority),
    program_data: {
      ...derived,
      "of another program with the same authority": [
        (right) => store(newAddress(), account(right)),
        "ConstraintSeeds",
      ],
    },
  });

  it("takes the admin role and clears the other two", () => {
    const limiter = Limiter.running();
    const before = limiter.config();
    changesOnce(limiter.reclaimAdmin());
    assert.deepEqual(limiter.config(), {
      ...before,
      admin: limiter.upgradeAuthority,
      guardian: NOBODY,
      pendingAdmin: NOBODY,
    });
  });

  it("is refused once the authority is burned, though its key is still in the account", () => {
    const limiter = Limiter.running();
    const programData = account(limiter.programData);
    programData.data[12] = 0;
    store(limiter.programData, programData);
    refused(limiter.reclaimAdmin(), "Unauthorized");
  });

  it("refuses a ProgramData that is not the loader's", () => {
    const limiter = Limiter.running();
    store(limiter.programData, { ...account(limiter.programData), owner: newAddress() });
    refused(limiter.reclaimAdmin(), "AccountOwnedByWrongProgram");
  });
});
