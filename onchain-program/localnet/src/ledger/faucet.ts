import { createHash, createPrivateKey, createPublicKey, sign, type KeyObject } from "node:crypto";
import { fromBase58, SYSTEM_PROGRAM, toBase58, type Account, type Address } from "./accounts.ts";
import { decodeTransaction, type Transaction } from "./wire.ts";

const INITIAL_LAMPORTS = 500_000_000n * 1_000_000_000n;
const PKCS8_ED25519_PREFIX = Buffer.from("302e020100300506032b657004220420", "hex");
const TRANSFER = 2;

/**
 * The wallet that pays airdrops. Its key is derived from the genesis hash, which is safe enough for
 * test SOL.
 */
export class Faucet {
  private readonly key: KeyObject;
  readonly address: Address;

  constructor(genesisHash: string) {
    const seed = createHash("sha256").update(`faucet:${genesisHash}`).digest();
    const der = Buffer.concat([PKCS8_ED25519_PREFIX, seed]);
    this.key = createPrivateKey({ key: der, format: "der", type: "pkcs8" });
    const publicKey = createPublicKey(this.key).export({ format: "der", type: "spki" });
    this.address = toBase58(publicKey.subarray(-32));
  }

  initialAccount(): [Address, Account] {
    const data = Buffer.of();
    return [
      this.address,
      { lamports: INITIAL_LAMPORTS, data, owner: SYSTEM_PROGRAM, executable: false },
    ];
  }

  transfer(recipient: Address, lamports: bigint, blockhash: string): Transaction {
    const data = Buffer.alloc(12);
    data.writeUInt32LE(TRANSFER);
    data.writeBigUInt64LE(lamports, 4);
    const message = Buffer.concat([
      Buffer.of(1, 0, 1, 3), // one signer, one read-only account, three accounts in all
      ...[this.address, recipient, SYSTEM_PROGRAM, blockhash].map(fromBase58),
      Buffer.of(1, 2, 2, 0, 1, data.length), // one instruction: program 2, on accounts 0 and 1
      data,
    ]);
    return decodeTransaction(Buffer.concat([Buffer.of(1), sign(null, message, this.key), message]));
  }
}
