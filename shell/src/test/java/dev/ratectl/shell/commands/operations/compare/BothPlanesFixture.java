package dev.ratectl.shell.commands.operations.compare;

import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.LimitChange;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.Mode;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Both planes for one test: the shared limiter under a limit, and a funder of its own. */
public record BothPlanesFixture(TestLimiter limiter, Keypair funder, Path home, Cli cli) {

  public static BothPlanesFixture limitedTo(
      long max, long windowSeconds, long burst, Mode mode, Path home) {
    TestLimiter limiter = TestLimiter.shared();
    limiter.perform(new Action.SetLimits(new LimitChange(max, windowSeconds, burst, mode)));
    Keypair funder = limiter.chain().funded();
    Path key = home.resolve("funder.json");
    KeyFiles.write(funder, key);
    Cli cli =
        Cli.in(home)
            .with("RATECTL_URL", limiter.chain().url())
            .with("RATECTL_PROGRAM_ID", limiter.program())
            .with("RATECTL_KEYPAIR", key)
            .with("RATECTL_REDIS", SharedServers.redisUri())
            .with(
                "RATECTL_NAMESPACE", "test-" + funder.address().toString().toLowerCase(Locale.ROOT))
            .with("RATECTL_TIMEOUT", "2m");
    return new BothPlanesFixture(limiter, funder, home, cli);
  }

  /** A fixed window of an hour, which no test outlasts. */
  public static BothPlanesFixture hourly(long limit, Path home) {
    return limitedTo(limit, 3600, limit, Mode.FIXED_WINDOW, home);
  }

  /** Whether this is the simulation of a request, which a throwaway wallet pays for. */
  boolean isRequest(FaultyProxy.Call call) {
    return call.is("simulateTransaction")
        && !call.transaction().message().feePayer().equals(funder.address());
  }

  long balance(Address wallet) {
    return limiter.chain().rpc().reads().balance(wallet);
  }

  /** The total that the funder has spent. */
  long spent() {
    return 10 * TestChain.SOL - balance(funder.address());
  }

  List<Path> throwawayKeys() {
    try (Stream<Path> files = Files.walk(home)) {
      return files
          .filter(file -> file.startsWith(home.resolve("ratectl/throwaway")))
          .filter(Files::isRegularFile)
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
