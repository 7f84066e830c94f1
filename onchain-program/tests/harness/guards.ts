// Makes a valid call invalid in every way that its accounts and arguments allow, one at a time.
import assert from "node:assert/strict";
import { it } from "node:test";
import type { PublicKey } from "@solana/web3.js";
import { refused, succeeds } from "./expect.ts";
import { account, store } from "./svm.ts";
import { altered, type Call, newAddress, read } from "./wire.ts";

/** Invalid replacements for an account, each with the error that it must cause. */
export type Substitutes = Record<string, [(right: PublicKey) => PublicKey, string]>;

function copy(of: PublicKey, change: (data: Buffer) => Buffer, owner = account(of).owner) {
  const original = account(of);
  return store(newAddress(), { ...original, owner, data: change(original.data) });
}

export const programOwned: Substitutes = {
  "that does not exist": [newAddress, "AccountNotInitialized"],
  "copied by another program": [
    (right) => copy(right, (data) => data, newAddress()),
    "AccountOwnedByWrongProgram",
  ],
  "of another type": [
    (right) => copy(right, (data) => data.fill(7, 0, 8)),
    "AccountDiscriminatorMismatch",
  ],
  "without data": [(right) => copy(right, () => Buffer.alloc(0)), "AccountDiscriminatorMismatch"],
  "a byte short": [
    (right) => copy(right, (data) => data.subarray(0, -1)),
    "AccountDidNotDeserialize",
  ],
  "a byte long": [
    (right) => copy(right, (data) => Buffer.concat([data, Buffer.of(0)])),
    "AccountDidNotDeserialize",
  ],
};

export const derived: Substitutes = { "at another address": [newAddress, "ConstraintSeeds"] };

export const fixedProgram: Substitutes = {
  "that is another program": [newAddress, "InvalidProgramId"],
};

/** Substitutes from keys, indexed by their description, that all cause the same error. */
export function each(keys: Record<string, PublicKey>, error: string): Substitutes {
  return Object.fromEntries(
    Object.entries(keys).map(([who, key]) => [`that is ${who}`, [() => key, error]]),
  );
}

/** `substitutes` must name every account. One that may be any key has an empty entry. */
export function itRejectsInvalidCalls(call: Call, substitutes: Record<string, Substitutes>): void {
  assert.deepEqual(Object.keys(substitutes), Object.keys(call.accounts));

  for (const [name, { pubkey, isSigner, isWritable }] of Object.entries(call.accounts)) {
    const refuses = (what: string, invalidCall: () => Call, error: string) =>
      it(`refuses ${name} ${what}`, () => refused(invalidCall(), error));

    if (isSigner)
      refuses("unsigned", () => altered(call, name, { isSigner: false }), "AccountNotSigner");
    if (isWritable)
      refuses("read-only", () => altered(call, name, { isWritable: false }), "ConstraintMut");
    for (const [what, [wrong, error]] of Object.entries(substitutes[name])) {
      refuses(what, () => altered(call, name, { pubkey: wrong(pubkey) }), error);
    }
  }

  it("refuses too few accounts", () => {
    const accounts = Object.fromEntries(Object.entries(call.accounts).slice(0, -1));
    refused({ ...call, accounts }, "AccountNotEnoughKeys");
  });

  it("refuses truncated data", () => {
    for (let length = 0; length < call.data.length; length++) {
      const error = length < 8 ? "InstructionFallbackNotFound" : "InstructionDidNotDeserialize";
      refused({ ...call, data: call.data.subarray(0, length) }, error);
    }
  });

  // Last, because it changes state. It shows that each refusal above was for its one fault.
  it("accepts the unmodified call, and ignores an extra account", () => {
    succeeds({ ...call, accounts: { ...call.accounts, admin_log: read(newAddress()) } });
  });
}
