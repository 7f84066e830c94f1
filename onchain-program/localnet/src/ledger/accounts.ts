import bs58 from "bs58";

/** An account's address in base58. */
export type Address = string;

export interface Account {
  lamports: bigint;
  data: Buffer;
  owner: Address;
  executable: boolean;
}

export const SYSTEM_PROGRAM = "11111111111111111111111111111111";
export const COMPUTE_BUDGET_PROGRAM = "ComputeBudget111111111111111111111111111111";
export const LOOKUP_TABLE_PROGRAM = "AddressLookupTab1e1111111111111111111111111";
const UPGRADEABLE_LOADER = "BPFLoaderUpgradeab1e11111111111111111111111";
const PROGRAM_DATA_TAG = 3;

/** Rent is no longer collected, so every account reports the maximum rent epoch. */
export const RENT_EXEMPT_EPOCH = 2n ** 64n - 1n;

export function toBase58(bytes: Uint8Array): string {
  return bs58.encode(bytes);
}

export function fromBase58(text: string): Buffer {
  return Buffer.from(bs58.decode(text));
}

export function isProgramData(account: Account | null): boolean {
  return account?.owner === UPGRADEABLE_LOADER && account.data[0] === PROGRAM_DATA_TAG;
}

export function sameAccount(a: Account | null, b: Account | null): boolean {
  if (!a || !b) return a === b;
  return (
    a.lamports === b.lamports &&
    a.owner === b.owner &&
    a.executable === b.executable &&
    a.data.equals(b.data)
  );
}
