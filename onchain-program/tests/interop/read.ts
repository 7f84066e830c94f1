// Reads what ratectl makes with the libraries that others will read it with, and prints the result
// as JSON for JavaScriptClientInteropTest. Arguments: a base64 transaction, a Squads message, its multisig,
// and the vault index.
import {
  getBase58Encoder,
  getBase64Encoder,
  getCompiledTransactionMessageDecoder,
  getPublicKeyFromAddress,
  getTransactionDecoder,
  decompileTransactionMessage,
  verifySignature,
  type Address,
} from "@solana/kit";
import { Message, PublicKey, TransactionMessage } from "@solana/web3.js";
import { getVaultPda, transactions } from "@sqds/multisig";

const [transaction, message, multisig, vaultIndex] = process.argv.slice(2);

async function withKit(base64: string) {
  const { messageBytes, signatures } = getTransactionDecoder().decode(
    getBase64Encoder().encode(base64),
  );
  const read = decompileTransactionMessage(
    getCompiledTransactionMessageDecoder().decode(messageBytes),
  );
  const signed: Record<string, boolean> = {};
  for (const [signer, signature] of Object.entries(signatures)) {
    const key = await getPublicKeyFromAddress(signer as Address);
    signed[signer] = signature !== null && (await verifySignature(key, signature, messageBytes));
  }
  return {
    feePayer: read.feePayer.address,
    lifetime: read.lifetimeConstraint,
    programs: [...read.instructions].map((instruction) => instruction.programAddress),
    signed,
  };
}

function withSquads(base58: string, multisigPda: PublicKey, index: number) {
  const compiled = Message.from(Buffer.from(getBase58Encoder().encode(base58)));
  const transactionMessage = TransactionMessage.decompile(compiled);
  const proposal = transactions.vaultTransactionCreate({
    blockhash: compiled.recentBlockhash,
    feePayer: PublicKey.unique(),
    creator: PublicKey.unique(),
    multisigPda,
    transactionIndex: 1n,
    vaultIndex: index,
    ephemeralSigners: 0,
    transactionMessage,
  });
  return {
    vault: getVaultPda({ multisigPda, index })[0],
    signers: compiled.accountKeys.filter((_, at) => compiled.isAccountSigner(at)),
    programs: transactionMessage.instructions.map((instruction) => instruction.programId),
    proposalBytes: proposal.serialize().length,
  };
}

console.log(
  JSON.stringify({
    kit: await withKit(transaction),
    squads: withSquads(message, new PublicKey(multisig), Number(vaultIndex)),
  }),
);
