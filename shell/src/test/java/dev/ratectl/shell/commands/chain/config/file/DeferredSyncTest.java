package dev.ratectl.shell.commands.chain.config.file;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.LimitChange;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.testing.StaleNode;
import dev.ratectl.shell.Cli;
import dev.ratectl.shell.commands.chain.support.OfflineSigning;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A sync that is signed ahead of time or exported, and so cannot verify its read. */
class DeferredSyncTest extends ChainFileFixture {
  private static final Action SET_BURST =
      new Action.SetLimits(new LimitChange(null, null, 7L, null));

  private Path signed;
  private String sign;

  @BeforeEach
  void createANonce() {
    signed = home.resolve("sync.json");
    sign = "chain sync --nonce " + operator.newNonce() + " --out " + signed;
  }

  @Test
  void aLaggingNodeCannotMakeItSkipWork() {
    Path file = file("limits: {burst: 1000}", "guardian: none", "blocked: " + wallet);
    cli.run("client block", wallet).exits(0);
    var deployment = new Deployment(limiter.program());
    Address nonce = Address.parse(operator.newNonce());
    var stale =
        new StaleNode(
            limiter.chain().url(),
            deployment.config(),
            deployment.bucket(wallet),
            deployment.program(),
            nonce);
    cli.run("client unblock", wallet).exits(0);
    cli.run("chain set --burst 7").exits(0);
    cli.run("chain guardian set", other).exits(0);

    try (var node = limiter.proxy(stale.behindOneUrl())) {
      assertThat(
              through(node).run("chain sync --nonce", nonce, "--out", signed, file).exits(0).err())
          .contains("shows no difference");
      assertThat(node.sent()).isEmpty();
    }
    cli.run("chain submit", signed).exits(0);
    cli.run("chain diff", file).exits(0);
  }

  @Test
  void itNamesAnUnchangedGuardianOnlyAfterAsking() {
    Path file = file("limits: {burst: 7}", "guardian: " + other);
    cli.run("chain guardian set", other).exits(0);

    assertThat(cli.run(sign, file).exits(1).err()).contains(other + " the guardian", "stolen");
    assertThat(signed).doesNotExist();
    cli.answering("y").run(sign, file).exits(0);
    assertThat(signedActions()).containsExactly(SET_BURST, new Action.SetGuardian(other));
    assertThat(cli.run(sign + " --refuse-new-guardian", file).exits(0).err())
        .contains("leaves out the guardian");
    assertThat(signedActions()).containsExactly(SET_BURST);
  }

  @Test
  void aGuardianSignsOnlyTheBlocks() {
    Keypair guardian = limiter.chain().funded();
    cli.run("chain guardian set", guardian).exits(0);
    String byGuardian = sign + " --nonce-authority " + operator.keyFile(limiter.admin());

    Cli.Run run =
        operator.as(guardian).run(byGuardian, file("limits: {burst: 1000}", "blocked: " + wallet));

    assertThat(run.exits(0).err()).contains("leaves out the limits");
    assertThat(signedActions()).containsExactly(new Action.SetBlocked(wallet, true));
  }

  @Test
  void aLongListIsNotRepeatedAndTheWarningSaysSo() {
    List<Address> wallets = wallets(12);
    cli.run("chain sync", file("blocked: " + wallets)).exits(0);

    assertThat(cli.run(sign, file("limits: {burst: 7}", "blocked: " + wallets)).exits(0).err())
        .contains("~ limits.burst: 1000 -> 7", "leaves out 12 blocked wallets");
    assertThat(signedActions()).containsExactly(SET_BURST);
    assertThat(cli.run(sign, file("blocked: " + wallets)).exits(0).out())
        .contains("nothing to sign")
        .doesNotContain("already matches");
  }

  @Test
  void aWrongMultisigIsExplained() {
    assertThat(cli.run("chain sync --multisig", limiter.admin(), file("version: 1")).exits(1).err())
        .contains("is not a Squads v4 multisig");
  }

  private List<Action> signedActions() {
    return OfflineSigning.readSignedFile(signed).actions();
  }
}
