import type { Ledger } from "../ledger/ledger.ts";
import { accountMethods } from "./accounts.ts";
import { clusterMethods } from "./cluster.ts";
import { feeMethods } from "./fees.ts";
import { historyMethods } from "./history.ts";
import { sendingMethods } from "./sending.ts";
import type { Method, Methods } from "./protocol.ts";

/**
 * All methods that are served over HTTP. Each call first advances the ledger to the current time.
 */
export function methods(ledger: Ledger): Methods {
  const groups = [accountMethods, clusterMethods, feeMethods, historyMethods, sendingMethods];
  const upToDate = (method: Method) => (params: unknown) => {
    ledger.catchUp();
    return method(params);
  };
  return Object.fromEntries(
    groups
      .flatMap((group) => Object.entries(group(ledger)))
      .map(([name, method]) => [name, upToDate(method)]),
  );
}
