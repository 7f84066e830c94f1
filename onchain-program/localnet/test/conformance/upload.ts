import { readFileSync } from "node:fs";
import * as web3 from "@solana/web3.js";
import type { Client } from "../client.ts";

const LOADER = new web3.PublicKey("BPFLoaderUpgradeab1e11111111111111111111111");
const CHUNK_SIZE = 1_000;

function words(...values: number[]): Buffer {
  return Buffer.from(Uint32Array.from(values).buffer);
}

/** Fills a buffer with an image from dist/, and returns the transaction that would deploy it. */
export async function upload(
  node: Client,
  payer: web3.Keypair,
  buffer: web3.Keypair,
  program: web3.Keypair,
  file: string,
): Promise<string> {
  const image = readFileSync(new URL(`../../../dist/${file}`, import.meta.url));
  const by = payer.publicKey;
  const loader = (data: Buffer, ...accounts: web3.PublicKey[]) => {
    const keys = accounts.map((pubkey, i) => ({
      pubkey,
      isSigner: pubkey === by,
      isWritable: i < 4,
    }));
    return new web3.TransactionInstruction({ programId: LOADER, keys, data });
  };
  const create = ({ publicKey }: web3.Keypair, space: number) =>
    web3.SystemProgram.createAccount({
      fromPubkey: by,
      newAccountPubkey: publicKey,
      lamports: 1e9,
      space,
      programId: LOADER,
    });

  const initialize = loader(words(0), buffer.publicKey, by);
  await node.land(await node.sign([payer, buffer], create(buffer, 37 + image.length), initialize));
  const offsets = Array.from(
    { length: Math.ceil(image.length / CHUNK_SIZE) },
    (_, i) => i * CHUNK_SIZE,
  );
  await Promise.all(
    offsets.map(async (offset) => {
      const chunk = image.subarray(offset, offset + CHUNK_SIZE);
      const data = Buffer.concat([words(1, offset, chunk.length, 0), chunk]);
      await node.land(await node.sign([payer], loader(data, buffer.publicKey, by)));
    }),
  );
  const [programData] = web3.PublicKey.findProgramAddressSync(
    [program.publicKey.toBytes()],
    LOADER,
  );
  const builtins = [
    web3.SYSVAR_RENT_PUBKEY,
    web3.SYSVAR_CLOCK_PUBKEY,
    web3.SystemProgram.programId,
  ];
  const accounts = [by, programData, program.publicKey, buffer.publicKey, ...builtins, by];
  return node.sign(
    [payer, program],
    create(program, 36),
    loader(words(2, image.length, 0), ...accounts),
  );
}
