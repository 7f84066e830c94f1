import { setTimeout } from "node:timers/promises";
import type { AnchorProvider } from "@coral-xyz/anchor";
import {
  Keypair,
  type PublicKey,
  SystemProgram,
  SYSVAR_CLOCK_PUBKEY,
  SYSVAR_RENT_PUBKEY,
  Transaction,
  type TransactionInstruction,
} from "@solana/web3.js";
import { derive, LOADER, type Meta, pay, read, sign, word, write } from "../harness/wire.ts";

const [INITIALIZE_BUFFER, WRITE, DEPLOY] = [0, 1, 2];
const BUFFER_HEADER = 37;
const PROGRAM_SIZE = 36;
const CHUNK = 1000;

const u32 = (value: number) => word(value).subarray(0, 4);

function loader(tag: number, keys: Meta[], ...args: Buffer[]): TransactionInstruction {
  return { programId: LOADER, keys, data: Buffer.concat([u32(tag), ...args]) };
}

/** Deploys through the upgradeable loader, with the provider's wallet as upgrade authority. */
export async function deploy(provider: AnchorProvider, image: Buffer): Promise<PublicKey> {
  const { connection, publicKey: authority } = provider;
  const [buffer, program] = [Keypair.generate(), Keypair.generate()];
  const send = (signers: Keypair[], ...instructions: TransactionInstruction[]) =>
    provider.sendAndConfirm(new Transaction().add(...instructions), signers);
  const create = async (account: Keypair, space: number) =>
    SystemProgram.createAccount({
      fromPubkey: authority,
      newAccountPubkey: account.publicKey,
      lamports: await connection.getMinimumBalanceForRentExemption(space),
      space,
      programId: LOADER,
    });

  await send(
    [buffer],
    await create(buffer, BUFFER_HEADER + image.length),
    loader(INITIALIZE_BUFFER, [write(buffer.publicKey), read(authority)]),
  );
  const writes = [];
  for (let offset = 0; offset < image.length; offset += CHUNK) {
    const chunk = image.subarray(offset, offset + CHUNK);
    writes.push(
      loader(
        WRITE,
        [write(buffer.publicKey), sign(authority)],
        u32(offset),
        word(chunk.length),
        chunk,
      ),
    );
  }
  await Promise.all(writes.map((instruction) => send([], instruction)));
  const accounts = [
    pay(authority),
    ...[derive(LOADER, program.publicKey)[0], program.publicKey, buffer.publicKey].map(write),
    ...[SYSVAR_RENT_PUBKEY, SYSVAR_CLOCK_PUBKEY, SystemProgram.programId].map(read),
    sign(authority),
  ];
  await send(
    [program],
    await create(program, PROGRAM_SIZE),
    loader(DEPLOY, accounts, word(image.length)),
  );

  // A program can be called only from the slot after its deployment.
  const deployed = await connection.getSlot();
  while ((await connection.getSlot()) <= deployed) await setTimeout(100);
  return program.publicKey;
}
