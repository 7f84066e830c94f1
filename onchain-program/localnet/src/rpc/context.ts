import type { Ledger } from "../ledger/ledger.ts";
import { settings, u64 } from "./params.ts";
import { API_VERSION, RpcError } from "./protocol.ts";

/** Every commitment sees the same state here. Agave also ignores an unknown commitment. */
export const commitment = (value: unknown) => value;

export const contextFields = { commitment, minContextSlot: u64 };
export const contextSettings = settings("RpcContextConfig", contextFields);

export interface Context {
  minContextSlot?: bigint;
}

/** Returns the current slot, or fails if the client requires a later one. */
export function slotFor(ledger: Ledger, { minContextSlot = 0n }: Context): number {
  if (ledger.slot >= minContextSlot) return ledger.slot;
  throw new RpcError(-32016, "Minimum context slot has not been reached", {
    contextSlot: ledger.slot,
  });
}

export function inContext<T>(ledger: Ledger, context: Context, value: T) {
  return { context: { apiVersion: API_VERSION, slot: slotFor(ledger, context) }, value };
}
