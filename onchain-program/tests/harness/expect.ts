import assert from "node:assert/strict";
import { type Result, send } from "./svm.ts";
import type { Call } from "./wire.ts";

export function succeeds(...calls: Call[]): Result {
  const result = send(...calls);
  assert.equal(result.outcome, "ok");
  return result;
}

export function refused(call: Call, error: string): void {
  assert.equal(send(call).outcome, error);
}

export function changesNothing(call: Call): void {
  assert.deepEqual(succeeds(call).returned, [0]);
}

/** The call says that it changed something, and its retry says that it did not. */
export function changesOnce(call: Call): void {
  assert.deepEqual(succeeds(call).returned, [1]);
  changesNothing(call);
}
