// Transactions and messages as they arrive in a request.
import bs58 from "bs58";
import { describe } from "../ledger/errors.ts";
import type { Keys } from "../ledger/history.ts";
import type { Ledger } from "../ledger/ledger.ts";
import { sanitize, SanitizeError } from "../ledger/runtime.ts";
import * as wire from "../ledger/wire.ts";
import { oneOf } from "./params.ts";
import { invalidParams } from "./protocol.ts";

const TRANSACTION = "solana_transaction::versioned::VersionedTransaction";
const MESSAGE = "solana_message::versions::VersionedMessage";

/** Maximum characters and bytes. Version 1 may be larger than a packet, in base64 only. */
const BASE58_LIMITS = [1683, 1232] as const;
const BASE64_LIMITS = [1644, 1232] as const;
const VERSION_1_LIMITS = [5464, 4096] as const;

export const transactionEncoding = oneOf("binary", "base64", "base58", "json", "jsonParsed");
type Encoding = ReturnType<typeof transactionEncoding>;

export function readTransaction(text: string, encoding: Encoding = "base58"): wire.Transaction {
  if (encoding === "json" || encoding === "jsonParsed") {
    throw invalidParams(`unsupported encoding: ${encoding}. Supported encodings: base58, base64`);
  }
  return decode(TRANSACTION, text, encoding === "base64", wire.decodeTransaction);
}

export function readMessage(text: string): wire.Message {
  return decode(MESSAGE, text, true, wire.decodeMessage);
}

export function keysOf(ledger: Ledger, transaction: wire.Transaction, what = "transaction"): Keys {
  try {
    return sanitize(ledger.svm, transaction);
  } catch (error) {
    if (!(error instanceof SanitizeError)) throw error;
    throw invalidParams(`invalid ${what}: ${describe(error.reason)}`);
  }
}

function decode<T>(type: string, text: string, base64: boolean, read: (bytes: Buffer) => T): T {
  const name = base64 ? "base64" : "base58";
  const version1 = (Buffer.from(text.slice(0, 2), "base64")[0] ?? 0) >= wire.VERSION_1_PREFIX;
  const [characters, size] = !base64 ? BASE58_LIMITS : version1 ? VERSION_1_LIMITS : BASE64_LIMITS;
  if (text.length > characters) {
    throw invalidParams(
      `${name} encoded ${type} too large: ${text.length} bytes (max: encoded/raw ${characters}/${size})`,
    );
  }
  const bytes = base64 ? strictBase64(text) : bs58.decodeUnsafe(text);
  if (!bytes)
    throw invalidParams(`invalid ${name} encoding: ${describeEncodingError(text, base64)}`);
  if (bytes.length > size) {
    throw invalidParams(`decoded ${type} too large: ${bytes.length} bytes (max: ${size} bytes)`);
  }
  try {
    return read(Buffer.from(bytes));
  } catch (error) {
    if (!(error instanceof wire.MalformedBytes)) throw error;
    throw invalidParams(`failed to deserialize ${type}: ${error.message}`);
  }
}

function describeEncodingError(text: string, base64: boolean): string {
  const at = text.search(base64 ? /[^A-Za-z0-9+/=]/ : /[^1-9A-HJ-NP-Za-km-z]/);
  if (!base64) return `InvalidCharacter { character: '${text[at]}', index: ${at} }`;
  return at < 0 ? "InvalidPadding" : `InvalidByte(${at}, ${Buffer.from(text)[at]})`;
}

/** Node's own decoder silently skips invalid characters. */
function strictBase64(text: string): Buffer | undefined {
  const bytes = Buffer.from(text, "base64");
  return bytes.toString("base64") === text ? bytes : undefined;
}
