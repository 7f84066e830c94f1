package dev.ratectl.shell.commands.chain.program;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.offline.SquadsVault;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.Faucet;
import dev.ratectl.chain.testing.TestVault;
import dev.ratectl.chain.transaction.Message;
import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.p2p.solanaj.utils.Base58;
import tools.jackson.databind.JsonNode;

/** The cluster has no Squads program, so each exported message is simulated as its vault. */
class ProgramMultisigTest {
  private final TestChain chain = TestChain.shared();
  private final Keypair uploader = chain.funded();
  private final Address multisig = Keypair.generate().address();
  private final Address vault = new SquadsVault(multisig, 2).vault();
  private final String options = " --multisig " + multisig + " --vault-index 2";
  @TempDir Path home;
  private Cli withoutKey;
  private Cli cli;

  @BeforeEach
  void giveAProgramToTheVault() throws IOException {
    Path key = home.resolve("uploader.json");
    KeyFiles.write(uploader, key);
    Address program = TestVault.deploy(chain, uploader).program();
    withoutKey =
        Cli.in(home)
            .with("RATECTL_URL", chain.url())
            .with("RATECTL_PROGRAM_ID", program)
            .with("RATECTL_LIMITER_PROGRAM_ID", program);
    cli = withoutKey.with("RATECTL_KEYPAIR", key);
    cli.run("program set-authority --yes", vault).exits(0);
    Faucet.airdrop(chain.rpc(), vault, TestChain.SOL);
  }

  @Test
  void aStagedUpgradeIsPrintedForTheVaultAndSoIsItsAbandonment() {
    String stage = "program deploy --name owner-limiter --stage --yes --reason v2";
    String abandon = "program deploy --name owner-limiter --abandon" + options;
    long balance = chain.rpc().reads().balance(uploader.address());
    assertThat(cli.run(stage + " --multisig", multisig).exits(1).err())
        .contains("use --vault-index 2");
    assertThat(cli.run(stage + " --multisig", vault).exits(1).err())
        .contains("Give the multisig's own address");
    assertThat(cli.run(abandon).exits(1).err()).contains("has staged no upgrade");
    cli.run("program deploy" + options).exits(64);
    assertThat(chain.rpc().reads().balance(uploader.address())).isEqualTo(balance);

    Cli.Run staged = cli.run(stage + options).exits(0);

    assertThat(staged.err()).contains(multisig + " has no account on this cluster");
    assertThat(simulate(staged.out())).anyMatch(line -> line.contains("Upgraded program"));
    assertThat(staged.err()).containsPattern("Deposit +0\\.\\d+ SOL, which is refunded");
    String show = "program show --name owner-limiter";
    assertThat(cli.run(show).exits(0).out()).contains("Staged upgrade");
    assertThat(withoutKey.json(show, "-k", uploader).at("/stagedUpgrade/lamports").asLong())
        .isPositive();
    assertThat(
            withoutKey.json(show, "-k", home.resolve("absent.json")).get("stagedUpgrade").isNull())
        .isTrue();
    assertThat(cli.run("program deploy --name owner-limiter --abandon").exits(0).err())
        .contains("--abandon --multisig");
    JsonNode seenByAMember = withoutKey.json(stage + options + " --dry-run --keypair", uploader);
    assertThat(seenByAMember.get("message").asString()).isEqualTo(staged.out().strip());
    assertThat(seenByAMember.get("vault").asString()).isEqualTo(vault.toString());
    assertThat(seenByAMember.get("changed").asBoolean()).isFalse();
    assertThat(simulate(cli.run(abandon).exits(0).out()))
        .anyMatch(line -> line.contains("Closed Buffer"));
  }

  @Test
  void aHandoverIsCheckedAndPrintedWithNoKey() {
    String handOver = "program set-authority --name owner-limiter ";

    assertThat(simulate(withoutKey.run(handOver + uploader + options).exits(0).out()))
        .anyMatch(line -> line.contains("New authority Some(" + uploader));
    assertThat(simulate(withoutKey.run(handOver + "--final" + options).exits(0).out()))
        .anyMatch(line -> line.contains("New authority None"));
    assertThat(withoutKey.run(handOver + "--final --dry-run" + options).exits(0).err())
        .doesNotContain("Import");
    assertThat(withoutKey.run("program set-authority --final" + options).exits(1).err())
        .contains("chain init");
    assertThat(withoutKey.run(handOver + multisig + options).exits(64).err())
        .contains("Vault 2 is " + vault);
    assertThat(withoutKey.run(handOver + "--final --multisig", multisig).exits(1).err())
        .contains("use --vault-index 2");
    assertThat(
            withoutKey.with("RATECTL_URL", "").run(handOver + "--final" + options).exits(0).err())
        .contains("nothing was checked");
  }

  private List<String> simulate(String output) {
    Message message = Message.decode(Base58.decode(output.strip()));
    assertThat(message.signers()).containsExactly(vault);
    return chain.sender().simulate(new Draft(List.of(vault), message.instructions(), null)).logs();
  }
}
