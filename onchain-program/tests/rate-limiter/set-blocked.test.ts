import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { changesNothing, changesOnce, refused, succeeds } from "../harness/expect.ts";
import {
  derived,
  each,
  fixedProgram,
  itRejectsInvalidCalls,
  programOwned,
} from "../harness/guards.ts";
import { balance, fund, newWallet, rent, setTime, START } from "../harness/svm.ts";
import { Limiter } from "./limiter.ts";

describe("set_blocked", () => {
  for (const blocked of [true, false]) {
    for (const registered of [true, false]) {
      describe(`${blocked ? "blocking" : "unblocking"} a ${registered ? "client" : "new wallet"}`, () => {
        const limiter = Limiter.running();
        const wallet = registered ? limiter.client : newWallet();
        const authority = blocked ? limiter.guardian : limiter.admin;
        const wrongBuckets = registered ? limiter.wrongBuckets() : {};
        // A missing bucket is valid here, but only at the wallet's own address.
        delete wrongBuckets["that does not exist"];
        itRejectsInvalidCalls(limiter.setBlocked(blocked, { wallet, authority }), {
          global_config: programOwned,
          client_bucket: { ...wrongBuckets, ...derived },
          authority: limiter.everyoneBut(limiter.admin, authority),
          client_wallet: each({ "another wallet": newWallet() }, "ConstraintSeeds"),
          payer: {},
          system_program: fixedProgram,
        });
      });
    }
  }

  it("leaves the counts alone, and charges nothing for a bucket that exists", () => {
    const limiter = Limiter.running();
    succeeds(limiter.consume());
    const [before, funds] = [limiter.bucket(), balance(limiter.admin)];
    setTime(START + 5);
    changesOnce(limiter.setBlocked(true, { payer: limiter.admin }));
    assert.deepEqual(limiter.bucket(), { ...before, blocked: true });
    changesOnce(limiter.setBlocked(false, { payer: limiter.admin }));
    assert.deepEqual([limiter.bucket(), balance(limiter.admin)], [before, funds]);
  });

  it("blocks a wallet ahead of its registration, at the payer's cost", () => {
    const limiter = Limiter.running();
    const [wallet, payer] = [newWallet(), newWallet()];
    const funds = balance(payer);
    changesOnce(limiter.setBlocked(true, { wallet, payer }));
    assert.equal(funds - balance(payer), rent(66));
    refused(limiter.register(wallet), "already in use");
    refused(limiter.consume(wallet), "ClientBlocked");
    succeeds(limiter.setBlocked(false, { wallet }), limiter.consume(wallet));
  });

  it("blocks while paused, and though lamports were sent to the bucket's address", () => {
    const limiter = Limiter.running();
    const wallet = newWallet();
    fund(limiter.bucketAddress(wallet), rent(0));
    succeeds(limiter.setPaused(true));
    changesOnce(limiter.setBlocked(true, { wallet, payer: limiter.admin }));
    assert(limiter.bucket(wallet).blocked);
  });

  it("creates nothing to unblock a wallet that has no bucket", () => {
    const limiter = Limiter.running();
    const wallet = newWallet();
    changesNothing(limiter.setBlocked(false, { wallet }));
    assert.equal(balance(limiter.bucketAddress(wallet)), 0n);
  });
});
