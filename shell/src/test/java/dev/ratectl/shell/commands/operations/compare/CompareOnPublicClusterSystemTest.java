package dev.ratectl.shell.commands.operations.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.LimitChange;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.rpc.Cluster;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Behaviour;
import dev.ratectl.chain.testing.FaultyProxy.Call;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** The local node, behind a proxy that reports devnet's genesis hash. */
class CompareOnPublicClusterSystemTest {
  private static final String COMPARE = "compare --requests 4 --samples 2";

  @TempDir Path home;
  private BothPlanesFixture planes;
  private FaultyProxy proxy;
  private Cli cli;
  private volatile Behaviour behaviour = Call::forward;

  @BeforeEach
  void poseAsDevnet() {
    planes = BothPlanesFixture.hourly(3, home);
    Reply devnet = Reply.result(Cluster.DEVNET.genesisHash());
    proxy =
        planes.limiter().proxy(call -> call.is("getGenesisHash") ? devnet : behaviour.answer(call));
    cli = planes.cli().with("RATECTL_URL", proxy.url());
  }

  @AfterEach
  void closeProxy() {
    proxy.close();
  }

  @Test
  void itStatesTheCostAndSendsNothingWithoutAYes() {
    assertThat(cli.run(COMPARE).exits(1).err()).contains("--yes");
    assertThat(cli.answering("n").run(COMPARE).exits(1).err())
        .contains("devnet", "for 2 new wallets, never returned", "Spend up to 0.00", "Declined");

    assertThat(proxy.sent()).isEmpty();
    assertThat(planes.throwawayKeys()).isEmpty();
  }

  @Test
  void atTheHighestPriorityFeeItKeepsToWhatItStatedAndEmptiesEveryWallet() {
    Reply congested = Reply.result(List.of(Map.of("slot", 1, "prioritizationFee", 9_000_000)));
    behaviour = call -> call.is("getRecentPrioritizationFees") ? congested : call.forward();
    JsonNode spend = cli.json(COMPARE + " --dry-run").get("spend");

    Cli.Run run = cli.answering("y").run(COMPARE).exits(0);

    long rent = spend.get("rentLamports").asLong();
    assertThat(planes.spent())
        .isGreaterThan(rent + spend.get("feeLamports").asLong())
        .isLessThanOrEqualTo(rent + spend.get("mostFeeLamports").asLong());
    assertThat(wallets()).hasSize(2).allMatch(wallet -> planes.balance(wallet) == 0);
    assertThat(run.out()).contains(Lamports.asSol(planes.spent())).doesNotContain("consensus");
  }

  @Test
  void theKeyIsOnDiskAndPrivateBeforeItsWalletIsFunded() throws IOException {
    CountDownLatch seen = new CountDownLatch(1);
    behaviour =
        call -> {
          if (call.is("sendTransaction")) {
            seen.await();
          }
          return call.forward();
        };
    Cli.Running running = cli.start(COMPARE + " --yes");
    await().atMost(Duration.ofMinutes(1)).until(() -> !proxy.sent().isEmpty());

    Path key = planes.throwawayKeys().get(0);
    assertThat(wallets()).containsExactly(KeyFiles.read(key).address());
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(key)))
        .isEqualTo("rw-------");

    assertThat(running.interrupt().exits(4).err()).contains(key.toString(), "--recover");
    cli.run("compare --recover").exits(0);
    assertThat(key).as("its funding may still land").exists();

    seen.countDown();
    await().atMost(Duration.ofMinutes(1)).until(() -> planes.spent() > 0);
    assertThat(cli.json("compare --recover").get("lamports").asLong()).isPositive();
    assertThat(key).doesNotExist();
  }

  @Test
  void ctrlCGivesTheWalletsSolBack() {
    AtomicBoolean stuck = new AtomicBoolean();
    behaviour =
        call -> planes.isRequest(call) && !stuck.getAndSet(true) ? call.hang() : call.forward();
    Cli.Running running = cli.start(COMPARE + " --yes");
    await().atMost(Duration.ofMinutes(1)).untilTrue(stuck);

    assertThat(running.interrupt().exits(1).err()).contains("SOL was returned to the fee payer");

    assertThat(wallets()).hasSize(1).allMatch(wallet -> planes.balance(wallet) == 0);
    assertThat(planes.throwawayKeys()).isEmpty();
  }

  @Test
  void whenTheNodeIsUnreachableTheKeyIsKeptAndOnlyItsOwnClusterCanDiscardIt() throws IOException {
    AtomicBoolean gone = new AtomicBoolean();
    behaviour =
        call -> {
          if (planes.isRequest(call)) {
            gone.set(true);
          }
          return gone.get() ? Reply.http(403) : call.forward();
        };

    String error = cli.run(COMPARE + " --yes").exits(1).err();

    Path key = planes.throwawayKeys().get(0);
    long stranded = planes.balance(KeyFiles.read(key).address());
    assertThat(stranded).isPositive();
    assertThat(error).contains(key.toString());

    Files.setLastModifiedTime(key, FileTime.fromMillis(0));
    assertThat(planes.cli().json("compare --recover").get("changed").asBoolean()).isFalse();
    behaviour = Call::forward;
    assertThat(cli.run(COMPARE).exits(1).err()).contains("has left a throwaway wallet");
    assertThat(cli.json("compare --recover --dry-run").get("lamports").asLong())
        .isEqualTo(stranded);
    assertThat(cli.json("compare --recover").get("lamports").asLong()).isEqualTo(stranded);
    assertThat(planes.throwawayKeys()).isEmpty();
  }

  @Test
  void aLimitThatChangesDuringTheRunIsReported() {
    var raise = new Action.SetLimits(new LimitChange(9L, null, 9L, null));
    behaviour =
        call -> {
          if (planes.isRequest(call)) {
            planes.limiter().perform(raise);
          }
          return call.forward();
        };

    assertThat(cli.json(COMPARE + " --yes").get("notes").toString())
        .contains("changed during the run")
        .doesNotContain("clocks");
  }

  @Test
  void aPauseDuringTheRunIsNotCountedAsADenial() {
    behaviour =
        call -> {
          if (planes.isRequest(call)) {
            planes.limiter().perform(new Action.SetPaused(true));
          }
          return call.forward();
        };

    assertThat(cli.run(COMPARE + " --yes").exits(1).err())
        .contains("ProgramPaused", "SOL was returned to the fee payer");
  }

  private Set<Address> wallets() {
    return proxy.calls("sendTransaction").stream()
        .flatMap(call -> call.transaction().message().signers().stream())
        .filter(signer -> !signer.equals(planes.funder().address()))
        .collect(Collectors.toSet());
  }
}
