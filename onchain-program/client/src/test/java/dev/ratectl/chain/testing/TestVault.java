package dev.ratectl.chain.testing;

import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.loader.ProgramImage;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.transaction.AccountMeta;
import dev.ratectl.chain.transaction.AnchorDiscriminators;
import dev.ratectl.chain.transaction.Instruction;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The vault of the test-vault program, a multisig of one member that acts through CPI. */
public record TestVault(Address program, Keypair member) {
  public static TestVault deploy(TestChain chain, Keypair member) throws IOException {
    Path image =
        Path.of(System.getProperty("ratectl.checkout"), "onchain-program/dist/test_vault.so");
    return new TestVault(chain.deploy(new ProgramImage(Files.readAllBytes(image)), member), member);
  }

  public Address address() {
    return program.derive(member.address().bytes());
  }

  /** Returns a transaction in which the vault signs the instruction. */
  public Draft execute(Instruction inner) {
    var accounts =
        new ArrayList<>(
            List.of(AccountMeta.signer(member.address()), AccountMeta.readOnly(inner.program())));
    inner
        .accounts()
        .forEach(meta -> accounts.add(new AccountMeta(meta.address(), false, meta.writes())));
    byte[] data = AnchorDiscriminators.instruction("execute").bytes(inner.data()).toBytes();
    return Draft.of(member, new Instruction(program, accounts, data));
  }
}
