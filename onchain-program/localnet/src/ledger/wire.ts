// Reads transactions of every version. LiteSVM aborts the whole process on bytes that it cannot
// decode, so this reader rejects all such input first.
import { toBase58, type Address } from "./accounts.ts";

export interface Instruction {
  programIdIndex: number;
  accounts: number[];
  data: Buffer;
}

export interface Lookup {
  accountKey: Address;
  writableIndexes: number[];
  readonlyIndexes: number[];
}

export interface Message {
  bytes: Buffer;
  version: "legacy" | 0 | 1;
  header: {
    numRequiredSignatures: number;
    numReadonlySignedAccounts: number;
    numReadonlyUnsignedAccounts: number;
  };
  accountKeys: Address[];
  recentBlockhash: string;
  /** Where the blockhash lies in `bytes`. */
  blockhashOffset: number;
  instructions: Instruction[];
  lookups: Lookup[];
  /** What version 1 has in place of compute-budget instructions. */
  config?: Record<string, bigint | number | null>;
}

export interface Transaction {
  bytes: Buffer;
  signatures: string[];
  message: Message;
}

/** Bytes that are not a valid transaction or message. The text matches Agave's decoder. */
export class MalformedBytes extends Error {}

export const VERSION_1_PREFIX = 0x81;
const VERSION_0_PREFIX = 0x80;
const SIGNATURE_BYTES = 64;

class Reader {
  offset = 0;

  constructor(readonly bytes: Buffer) {}

  take(length: number): Buffer {
    if (this.offset + length > this.bytes.length) {
      throw new MalformedBytes(`Attempting to read ${length} bytes`);
    }
    return this.bytes.subarray(this.offset, (this.offset += length));
  }

  u8 = () => this.take(1).readUInt8();
  u32 = () => this.take(4).readUInt32LE();
  key = () => toBase58(this.take(32));
  signature = () => toBase58(this.take(SIGNATURE_BYTES));
  indexes = () => [...this.take(this.length())];

  /** Reads a compact-u16, and accepts only its canonical encoding. */
  length(): number {
    for (let value = 0, place = 0; place < 3; place++) {
      const byte = this.u8();
      value |= (byte & 0x7f) << (7 * place);
      if ((byte === 0 && place > 0) || value > 0xffff) break;
      if (byte < 0x80) return value;
    }
    throw new MalformedBytes("Invalid value: short u16: non-canonical encoding");
  }

  list<T>(item: () => T, count = this.length()): T[] {
    return Array.from({ length: count }, item);
  }

  header(numRequiredSignatures = this.u8()): Message["header"] {
    return {
      numRequiredSignatures,
      numReadonlySignedAccounts: this.u8(),
      numReadonlyUnsignedAccounts: this.u8(),
    };
  }
}

export function decodeTransaction(bytes: Buffer): Transaction {
  const reader = new Reader(bytes);
  const first = reader.u8();
  reader.offset = 0;
  if (first === VERSION_1_PREFIX) {
    const message = readMessage(reader);
    const signatures = reader.list(reader.signature, message.header.numRequiredSignatures);
    return { bytes: bytes.subarray(0, reader.offset), signatures, message };
  }
  if (first >= VERSION_0_PREFIX) {
    throw new MalformedBytes("Custom error: invalid transaction discriminator");
  }
  const signatures = reader.list(reader.signature);
  const message = readMessage(reader);
  if (message.version === 1) throw new MalformedBytes("Custom error: invalid message version");
  return { bytes: bytes.subarray(0, reader.offset), signatures, message };
}

export function decodeMessage(bytes: Buffer): Message {
  return readMessage(new Reader(bytes));
}

/** The message as a transaction whose signatures are all zeros. */
export function unsigned(message: Message): Transaction {
  const count = message.header.numRequiredSignatures & 0x7f;
  const blanks = Buffer.alloc(message.header.numRequiredSignatures * SIGNATURE_BYTES);
  const parts =
    message.version === 1
      ? [message.bytes, blanks]
      : [Buffer.of(count), blanks.subarray(0, count * SIGNATURE_BYTES), message.bytes];
  return decodeTransaction(Buffer.concat(parts));
}

export function withBlockhash(transaction: Transaction, blockhash: Buffer): Transaction {
  const copy = Buffer.from(transaction.bytes);
  const { message } = decodeTransaction(copy);
  blockhash.copy(message.bytes, message.blockhashOffset);
  return decodeTransaction(copy);
}

function readMessage(reader: Reader): Message {
  const start = reader.offset;
  const prefix = reader.u8();
  if (prefix > VERSION_1_PREFIX) throw new MalformedBytes(`Invalid tag encoding: ${prefix & 0x7f}`);
  const body =
    prefix === VERSION_1_PREFIX ? readVersion1(reader) : readLegacyOrVersion0(reader, prefix);
  return {
    ...body,
    bytes: reader.bytes.subarray(start, reader.offset),
    blockhashOffset: body.blockhashOffset - start,
  };
}

function readLegacyOrVersion0(reader: Reader, prefix: number): Omit<Message, "bytes"> {
  const legacy = prefix < VERSION_0_PREFIX;
  const lookup = () => ({
    accountKey: reader.key(),
    writableIndexes: reader.indexes(),
    readonlyIndexes: reader.indexes(),
  });
  return {
    version: legacy ? "legacy" : 0,
    header: reader.header(legacy ? prefix : undefined),
    accountKeys: reader.list(reader.key),
    blockhashOffset: reader.offset,
    recentBlockhash: reader.key(),
    instructions: reader.list(() => ({
      programIdIndex: reader.u8(),
      accounts: reader.indexes(),
      data: reader.take(reader.length()),
    })),
    lookups: legacy ? [] : reader.list(lookup),
  };
}

function readVersion1(reader: Reader): Omit<Message, "bytes"> {
  const header = reader.header();
  const mask = reader.u32();
  const feeBits = mask & 0b11;
  if (mask > 0b11111 || (feeBits !== 0 && feeBits !== 0b11)) {
    throw new MalformedBytes("Invalid value: invalid transaction config mask");
  }
  const blockhashOffset = reader.offset;
  const recentBlockhash = reader.key();
  const instructionCount = reader.u8();
  const accountKeys = reader.list(reader.key, reader.u8());
  const config = {
    priorityFee: feeBits ? reader.take(8).readBigUInt64LE() : null,
    computeUnitLimit: mask & 0b100 ? reader.u32() : null,
    loadedAccountsDataSizeLimit: mask & 0b1000 ? reader.u32() : null,
    heapSize: mask & 0b10000 ? reader.u32() : null,
  };
  const instructions = reader
    .list(() => reader.take(4), instructionCount)
    .map((sizes) => ({
      programIdIndex: sizes.readUInt8(0),
      accounts: [...reader.take(sizes.readUInt8(1))],
      data: reader.take(sizes.readUInt16LE(2)),
    }));
  const lookups: Lookup[] = [];
  const parts = { header, accountKeys, recentBlockhash, instructions, lookups, config };
  return { version: 1, blockhashOffset, ...parts };
}
