package dev.ratectl.chain.offline;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.NonceAccount;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.NativeInstructions;

/**
 * The plan for creating a durable nonce account. The account's own key signs once and is then
 * discarded, because only the authority matters afterwards.
 *
 * @param rent the lamports that the account locks up
 */
public record NonceCreationPlan(Address address, long rent, Draft draft) {
  public static NonceCreationPlan plan(Rpc rpc, Signer payer, Address authority) {
    Keypair account = Keypair.generate();
    Address address = account.address();
    long rent = rpc.reads().rent(NonceAccount.SIZE);
    Instruction create =
        NativeInstructions.createAccount(
            payer.address(), address, rent, NonceAccount.SIZE, NativeInstructions.SYSTEM);
    return new NonceCreationPlan(
        address,
        rent,
        Draft.of(payer, create, NativeInstructions.initializeNonce(address, authority))
            .signedBy(account));
  }
}
