// Anchor's wire format, implemented independently of the Rust and the IDLs so that it can check
// them.
import { createHash, randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { PublicKey } from "@solana/web3.js";

export const NOBODY = PublicKey.default;
export const LOADER = new PublicKey("BPFLoaderUpgradeab1e11111111111111111111111");

export interface Meta {
  pubkey: PublicKey;
  isSigner: boolean;
  isWritable: boolean;
}

/** An instruction whose accounts have names, in order. */
export interface Call {
  program: PublicKey;
  accounts: Record<string, Meta>;
  data: Buffer;
}

export const read = (pubkey: PublicKey): Meta => ({ pubkey, isSigner: false, isWritable: false });
export const write = (pubkey: PublicKey): Meta => ({ ...read(pubkey), isWritable: true });
export const sign = (pubkey: PublicKey): Meta => ({ ...read(pubkey), isSigner: true });
export const pay = (pubkey: PublicKey): Meta => ({ ...write(pubkey), isSigner: true });

export function call(
  program: PublicKey,
  name: string,
  accounts: Call["accounts"],
  ...args: Buffer[]
): Call {
  return { program, accounts, data: Buffer.concat([discriminator(`global:${name}`), ...args]) };
}

export function altered(call: Call, account: string, change: Partial<Meta>): Call {
  return {
    ...call,
    accounts: { ...call.accounts, [account]: { ...call.accounts[account], ...change } },
  };
}

export function discriminator(name: string): Buffer {
  return createHash("sha256").update(name).digest().subarray(0, 8);
}

/** Eight bytes, which serve for both u64 and i64. */
export function word(value: number | bigint): Buffer {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(BigInt.asUintN(64, BigInt(value)));
  return bytes;
}

export const byte = (value: number | boolean) => Buffer.of(Number(value));

export function option<T>(value: T | undefined, encode: (value: T) => Buffer): Buffer {
  return value === undefined ? byte(0) : Buffer.concat([byte(1), encode(value)]);
}

export function derive(program: PublicKey, ...seeds: (string | PublicKey)[]): [PublicKey, number] {
  const bytes = seeds.map((seed) =>
    typeof seed === "string" ? Buffer.from(seed) : seed.toBuffer(),
  );
  return PublicKey.findProgramAddressSync(bytes, program);
}

export const newAddress = () => new PublicKey(randomBytes(32));

export const dist = (file: string) => readFileSync(new URL(`../../dist/${file}`, import.meta.url));
