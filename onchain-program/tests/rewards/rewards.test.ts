import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { SystemProgram } from "@solana/web3.js";
import { refused, succeeds } from "../harness/expect.ts";
import { balance, deploy, newWallet, setTime, START } from "../harness/svm.ts";
import { altered, call, derive, newAddress, pay, read, word, write } from "../harness/wire.ts";
import { Limiter, LIMITS, MAX_REQUESTS } from "../rate-limiter/limiter.ts";

const REWARD = 1_000_000n;

function createPool() {
  const limiter = Limiter.running({ max: 2 });
  const program = deploy("rewards");
  const sponsor = newWallet();
  const [pool] = derive(program, "pool", sponsor);
  const [treasury] = derive(program, "treasury", sponsor);
  const viaLimiter = (client: typeof sponsor) => ({
    limiter_program: read(limiter.program),
    global_config: read(limiter.configAddress),
    client_bucket: write(limiter.bucketAddress(client)),
    system_program: read(SystemProgram.programId),
  });
  const accounts = (claimant: typeof sponsor) => ({
    pool: read(pool),
    treasury: write(treasury),
    claimant: pay(claimant),
  });

  const creating = {
    pool: write(pool),
    treasury: write(treasury),
    sponsor: pay(sponsor),
    ...viaLimiter(treasury),
  };
  succeeds(call(program, "create_pool", creating, word(REWARD), word(100n * REWARD)));
  return {
    limiter,
    treasury,
    claim: call(program, "claim", { ...accounts(limiter.client), ...viaLimiter(limiter.client) }),
    claimAsGuest: (guest = newWallet()) =>
      call(program, "claim_as_guest", { ...accounts(guest), ...viaLimiter(treasury) }),
  };
}

describe("the rewards example", () => {
  it("pays until the wallet is over its limit, and again in the next window", () => {
    const { limiter, claim } = createPool();
    const funds = balance(limiter.client);
    succeeds(claim, claim);
    refused(claim, "RateLimitExceeded");
    assert.equal(balance(limiter.client) - funds, 2n * REWARD);
    setTime(START + LIMITS.window);
    succeeds(claim);
  });

  it("refuses a wallet that is blocked", () => {
    const { limiter, claim } = createPool();
    succeeds(limiter.setBlocked(true));
    refused(claim, "ClientBlocked");
  });

  it("refuses while the limiter is paused", () => {
    const { limiter, claim, claimAsGuest } = createPool();
    succeeds(limiter.setPaused(true));
    for (const attempt of [claim, claimAsGuest()]) refused(attempt, "ProgramPaused");
  });

  it("makes guests share the quota of the treasury, a PDA", () => {
    const { limiter, treasury, claimAsGuest } = createPool();
    const guest = newAddress();
    succeeds(claimAsGuest(guest), claimAsGuest());
    refused(claimAsGuest(), "RateLimitExceeded");
    assert.deepEqual([balance(guest), limiter.bucket(treasury).count], [REWARD, 2]);
  });

  it("refuses a limiter of the claimant's own, and every other wrong account", () => {
    const { claim, claimAsGuest, limiter } = createPool();
    const permissive = Limiter.running({ max: MAX_REQUESTS, burst: MAX_REQUESTS });
    for (const attempt of [claim, claimAsGuest()]) {
      for (const [name, pubkey, error] of [
        ["pool", limiter.configAddress, "AccountOwnedByWrongProgram"],
        ["treasury", newWallet(), "ConstraintAddress"],
        ["limiter_program", permissive.program, "InvalidProgramId"],
        ["global_config", permissive.configAddress, "AccountOwnedByWrongProgram"],
        [
          "client_bucket",
          permissive.bucketAddress(permissive.client),
          "AccountOwnedByWrongProgram",
        ],
        ["system_program", permissive.program, "InvalidProgramId"],
      ] as const) {
        refused(altered(attempt, name, { pubkey }), error);
      }
      refused(altered(attempt, "claimant", { isSigner: false }), "AccountNotSigner");
      succeeds(attempt);
    }
  });
});
