package dev.ratectl.chain.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.Admin;
import dev.ratectl.chain.admin.LimitChange;
import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.Decision;
import dev.ratectl.chain.limiter.Denial;
import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.chain.limiter.Mode;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.LocalSolana;
import dev.ratectl.servers.Ports;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BucketModelTest {
  private static final int REQUESTS = 200;
  private static final long[] COUNTS = {1, 2, 3, 7, Limits.MAX_REQUESTS};
  private static final long[] WINDOWS = {1, 7, 60, 86_400};

  @Test
  void decidesAndCountsAsTheRealImageDoesThroughChangesOfLimitAndMode(@TempDir Path folder) {
    try (LocalServer node =
        LocalSolana.start(folder, Ports.free(LocalSolana.LITESVM_PORTS), "--manual-clock")) {
      TestChain chain = TestChain.at(node.uri());
      Keypair key = chain.funded();
      Address program = chain.deploy(BundledProgram.RATE_LIMITER, key);
      var limiter = new RateLimiter(chain.sender(), program);
      var admin = new Admin(limiter);
      var limits = new Limits(2, 60, 3, Mode.FIXED_WINDOW);
      admin.perform(new Action.Initialize(limits), Actor.of(key));
      chain.sender().send(limiter.planRegistration(key, key).orElseThrow());

      long now = limiter.now();
      var model = new BucketModel(now);
      var random = new Random(1);
      var seen = new HashSet<String>();
      for (int request = 0; request < REQUESTS; request++) {
        if (request % 10 == 9) {
          limits =
              new Limits(
                  pick(random, COUNTS),
                  pick(random, WINDOWS),
                  pick(random, COUNTS),
                  Mode.ofByte(random.nextInt(2)));
          var change =
              new LimitChange(
                  limits.maxRequests(), limits.windowSeconds(), limits.burstLimit(), limits.mode());
          admin.perform(new Action.SetLimits(change), Actor.of(key));
        }
        if (random.nextInt(3) == 0) {
          long window = limits.windowSeconds();
          long wait = pick(random, 1, random.nextLong(window), window - 1, window, 2 * window + 1);
          now = chain.rpc().nodes().call("localnet_advanceClock", List.of(wait), Json::number);
        }

        Optional<Denial> denial =
            limiter.consume(limiter.request(key, key)) instanceof Decision.Denied denied
                ? Optional.of(denied.reason())
                : Optional.empty();
        assertThat(model.consume(limits, now))
            .as("request %d under %s", request, limits)
            .isEqualTo(denial);
        assertThat(model.bucket())
            .as("after request %d under %s", request, limits)
            .usingRecursiveComparison()
            .ignoringFields("wallet")
            .isEqualTo(limiter.client(key.address()).bucket());
        seen.add(limits.mode() + " " + denial.map(Denial::toString).orElse("allowed"));
      }
      assertThat(seen).as("every way to answer, in both modes").hasSize(5);
    }
  }

  private static long pick(Random random, long... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
