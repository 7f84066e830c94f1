package dev.ratectl.chain.loader;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.testing.TestVault;
import java.io.IOException;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class AuthorityInstructionsTest {
  private final TestChain chain = TestChain.shared();
  private final Keypair uploader = chain.funded();

  @Test
  void aVaultDiscardsOneUpgradeAppliesAnotherAndMakesTheProgramFinal() throws IOException {
    TestVault vault = TestVault.deploy(chain, chain.funded());
    Address program =
        chain.deploy(DeployedProgram.require(chain.rpc(), vault.program()).image(), uploader);
    var instructions = new AuthorityInstructions(program, vault.address());
    chain
        .sender()
        .send(
            Draft.of(
                uploader,
                new AuthorityInstructions(program, uploader.address())
                    .handOver(Optional.of(vault.address()))));

    Address buffer = stage(program);
    long refunded = balance(uploader.address()) + balance(buffer);
    chain.sender().send(vault.execute(instructions.closeBuffer(buffer, uploader.address())));
    assertThat(balance(uploader.address())).isEqualTo(refunded);

    chain.sender().send(vault.execute(instructions.upgrade(stage(program), uploader.address())));
    chain.sender().send(vault.execute(instructions.handOver(Optional.empty())));

    DeployedProgram upgraded = DeployedProgram.require(chain.rpc(), program);
    assertThat(upgraded.image().sameCodeAs(BundledProgram.OWNER_LIMITER.image())).isTrue();
    assertThat(upgraded.authority()).isEmpty();
    assertThat(balance(buffer)).isZero();
  }

  private Address stage(Address program) {
    DeployPlan plan =
        BundledProgram.OWNER_LIMITER.planStaging(
            chain.sender(), DeployerKeys.of(uploader), program);
    plan.apply(null, () -> {});
    return plan.buffer().address();
  }

  private long balance(Address address) {
    return chain.rpc().reads().balance(address);
  }
}
