import bs58 from "bs58";
import { RENT_EXEMPT_EPOCH, toBase58, type Account } from "../ledger/accounts.ts";
import type { Ledger } from "../ledger/ledger.ts";
import { contextFields, contextSettings, inContext } from "./context.ts";
import * as read from "./params.ts";
import { invalidParams, RpcError, type Methods } from "./protocol.ts";

const MAX_BASE58_BYTES = 128;
const MAX_MEMCMP_BYTES = 128;

export const accountEncoding = read.oneOf(
  "binary",
  "base58",
  "base64",
  "jsonParsed",
  "base64+zstd",
);
type Encoding = ReturnType<typeof accountEncoding>;

const dataSlice = read.struct("UiDataSliceConfig", { offset: read.usize, length: read.usize });
const accountFields = { encoding: accountEncoding, dataSlice, ...contextFields };
export const accountSettings = read.settings("RpcAccountInfoConfig", accountFields);
export const programSettings = read.settings("RpcProgramAccountsConfig", {
  ...accountFields,
  filters: read.list(filter, 4, "filters"),
  withContext: read.flag,
});

export function accountMethods(ledger: Ledger): Methods {
  const { svm } = ledger;
  return {
    getAccountInfo: read.method([read.address, accountSettings], (address, config) =>
      inContext(ledger, config, encodeAccount(svm.account(address), config)),
    ),

    getMultipleAccounts: read.method(
      [read.list(read.address, 100), accountSettings],
      (addresses, config) => {
        const form = { ...config, encoding: config.encoding ?? "base64" };
        const accounts = addresses.map((address) => encodeAccount(svm.account(address), form));
        return inContext(ledger, config, accounts);
      },
    ),

    getProgramAccounts: read.method([read.address, programSettings], (program, config) => {
      const accounts = svm
        .ownedBy(program)
        .filter(([, { data }]) => (config.filters ?? []).every((accepts) => accepts(data)))
        .map(([pubkey, account]) => ({ pubkey, account: encodeAccount(account, config) }));
      const answer = inContext(ledger, config, accounts);
      return config.withContext ? answer : answer.value;
    }),

    getBalance: read.method([read.address, contextSettings], (address, config) =>
      inContext(ledger, config, svm.balance(address)),
    ),

    getMinimumBalanceForRentExemption: read.method([read.usize, contextSettings], (size) => {
      if (size > 10 * 1024 * 1024) throw new RpcError(-32600, "Invalid request");
      return svm.rentExemptMinimum(BigInt(size));
    }),
  };
}

export function encodeAccount(
  account: Account | null,
  form: { encoding?: Encoding; dataSlice?: { offset: number; length: number } },
) {
  if (!account) return null;
  const { offset, length } = form.dataSlice ?? { offset: 0, length: Infinity };
  return {
    lamports: account.lamports,
    data: encodeData(account.data.subarray(offset, offset + length), form.encoding ?? "binary"),
    owner: account.owner,
    executable: account.executable,
    rentEpoch: RENT_EXEMPT_EPOCH,
    space: account.data.length,
  };
}

function encodeData(data: Buffer, encoding: Encoding): string | [string, string] {
  if (encoding === "base64+zstd") throw invalidParams("localnet does not compress: use base64");
  // Agave answers jsonParsed with base64 if it has no parser for the owner. This node has no
  // parsers.
  if (encoding === "base64" || encoding === "jsonParsed")
    return [data.toString("base64"), "base64"];
  if (data.length > MAX_BASE58_BYTES) {
    throw new RpcError(
      -32600,
      `Encoded binary (base 58) data should be less than ${MAX_BASE58_BYTES} bytes, please use Base64 encoding.`,
    );
  }
  return encoding === "binary" ? toBase58(data) : [toBase58(data), "base58"];
}

const filterFields = read.struct("RpcFilterType", {
  dataSize: read.optional(read.u64),
  memcmp: read.optional(
    read.struct("RpcMemcmp", {
      offset: read.usize,
      bytes: (value) => (Array.isArray(value) ? read.list(read.u8)(value) : read.text(value)),
      encoding: read.optional(read.oneOf("base58", "base64", "bytes")),
    }),
  ),
});

function filter(value: unknown): (data: Buffer) => boolean {
  const { dataSize, memcmp } = filterFields(value);
  if (dataSize !== undefined) return (data) => BigInt(data.length) === dataSize;
  if (!memcmp) throw read.invalidValue("a filter is `dataSize` or `memcmp`");
  const wanted = memcmpBytes(memcmp.bytes, memcmp.encoding);
  if (wanted.length > MAX_MEMCMP_BYTES) throw invalidParams("Invalid param: DataTooLarge");
  const end = memcmp.offset + wanted.length;
  return (data) => end <= data.length && data.subarray(memcmp.offset, end).equals(wanted);
}

function memcmpBytes(bytes: string | number[], encoding: string | undefined): Uint8Array {
  if (typeof bytes !== "string") return Buffer.from(bytes);
  if (encoding === "base64") return Buffer.from(bytes, "base64");
  if (bytes.length > 2 * MAX_MEMCMP_BYTES) throw invalidParams("Invalid param: DataTooLarge");
  const decoded = bs58.decodeUnsafe(bytes);
  if (!decoded) throw invalidParams("Invalid param: Base58DecodeError");
  return decoded;
}
