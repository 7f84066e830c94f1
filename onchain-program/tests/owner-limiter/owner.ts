import assert from "node:assert/strict";
import { PublicKey, SystemProgram } from "@solana/web3.js";
import { succeeds } from "../harness/expect.ts";
import { each, programOwned } from "../harness/guards.ts";
import { account, deploy, newWallet } from "../harness/svm.ts";
import { call, derive, discriminator, pay, read, sign, word, write } from "../harness/wire.ts";

/** One wallet of the owner limiter, whose limiter a sponsor pays for. */
export class Owner {
  readonly wallet = newWallet();
  readonly sponsor = newWallet();
  readonly address;

  constructor(readonly program = deploy("owner_limiter")) {
    this.address = derive(program, "rate_limit", this.wallet)[0];
  }

  static limited(limit: number, duration: number | bigint, program?: PublicKey): Owner {
    const owner = new Owner(program);
    succeeds(owner.initialize(limit, duration));
    return owner;
  }

  initialize(limit: number, duration: number | bigint, payer = this.sponsor) {
    const accounts = {
      payer: pay(payer),
      owner: read(this.wallet),
      rate_limit_account: write(this.address),
      system_program: read(SystemProgram.programId),
    };
    return call(this.program, "initialize_limiter", accounts, word(limit), word(duration));
  }

  check() {
    return call(this.program, "check_request", {
      owner: sign(this.wallet),
      rate_limit_account: write(this.address),
    });
  }

  decline() {
    return call(this.program, "decline_limiter", {
      owner: pay(this.wallet),
      rate_limit_account: write(this.address),
    });
  }

  state() {
    const { data } = account(this.address);
    const header = Buffer.concat([
      discriminator("account:RateLimitAccount"),
      this.wallet.toBuffer(),
    ]);
    assert.deepEqual([data.subarray(0, 40), data.length], [header, 72]);
    const [count, start, limit, duration] = [40, 48, 56, 64].map((at) =>
      Number(data.readBigInt64LE(at)),
    );
    return { count, start, limit, duration };
  }

  /** The wrong accounts for an instruction that the owner signs. */
  substitutes() {
    const another = Owner.limited(1, 1, this.program).address;
    return {
      owner: each({ "the sponsor": this.sponsor, "a stranger": newWallet() }, "Unauthorized"),
      rate_limit_account: {
        ...programOwned,
        ...each({ "another wallet's": another }, "Unauthorized"),
      },
    };
  }
}
