// Sends every admin instruction with Anchor's own client, for AnchorClientHistorySystemTest.
// Arguments: the node's URL, the program, the admin's key file, a wallet to block, and an IDL.
import { readFileSync } from "node:fs";
import anchor, { type Idl } from "@coral-xyz/anchor";
import { ComputeBudgetProgram, Connection, Keypair, PublicKey } from "@solana/web3.js";
import BN from "bn.js";
import { derive, LOADER } from "../harness/wire.ts";

const [url, address, keyFile, wallet, idlFile] = process.argv.slice(2);
const json = (file: string) => JSON.parse(readFileSync(file, "utf8"));

const admin = Keypair.fromSecretKey(Uint8Array.from(json(keyFile)));
const options = { commitment: "confirmed", preflightCommitment: "confirmed" } as const;
const connection = new Connection(url, "confirmed");
const provider = new anchor.AnchorProvider(connection, new anchor.Wallet(admin), options);
const idl: Idl = { ...json(idlFile), address };
const { methods, programId } = new anchor.Program(idl, provider);

const onClient = { clientWallet: new PublicKey(wallet) };
const limits = { maxRequests: new BN(7), windowSeconds: new BN(60), burstLimit: new BN(5) };
const calls = [
  methods.setBlocked(true).accounts(onClient),
  methods.resetClient().accounts(onClient),
  methods.blockClient().accounts(onClient),
  methods.updateConfig(limits),
  methods.setLimits(new BN(8), null, null, null),
  methods.setGuardian(onClient.clientWallet),
  methods.proposeAdmin(admin.publicKey),
  methods.acceptAdmin(),
  methods.reclaimAdmin().accounts({ programData: derive(LOADER, programId)[0] }),
  methods.setPaused(false).preInstructions([await methods.togglePause().instruction()]),
];
// A limit of its own keeps each transaction distinct from the same call in another run.
const unique = ComputeBudgetProgram.setComputeUnitLimit({ units: 200_000 + (process.pid % 1e5) });
for (const call of calls) await call.preInstructions([unique]).rpc();

// web3.js has no close(), and its websocket would keep the process alive.
process.exit();
