package dev.ratectl.shell.commands.operations.dashboard;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.rpc.Cluster;
import dev.ratectl.chain.rpc.Commitment;
import dev.ratectl.chain.rpc.Pacing;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Sender;
import dev.ratectl.gateway.dashboard.ChainReader;
import dev.ratectl.shell.commands.operations.support.PlaneSelection;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads the chain for the dashboard of {@code serve}. It loads no key. It looks at its settings
 * only when a page first asks, so that a mistake in them cannot keep the gateway from starting.
 */
public final class DashboardChainReader implements ChainReader {
  private final Invocation call;
  private @Nullable RateLimiter limiter;

  private DashboardChainReader(Invocation call) {
    this.call = call;
  }

  /** Returns a reader if an option, a variable or the profile names a setting of the chain. */
  public static Optional<ChainReader> ifConfigured(Invocation call) {
    return PlaneSelection.CHAIN.isConfigured(call)
        ? Optional.of(new DashboardChainReader(call))
        : Optional.empty();
  }

  @Override
  public State readState() {
    return read(DashboardChainReader::stateOf);
  }

  private static State stateOf(RateLimiter limiter) {
    // Reads never go back in time, so the account is at least as new as the clock.
    Instant clusterTime = Instant.ofEpochSecond(limiter.now());
    GlobalConfig config = limiter.config();
    Rpc rpc = limiter.sender().rpc();
    return new State(
        rpc.cluster().name().orElseGet(rpc::toString),
        limiter.deployment().program().toString(),
        clusterTime,
        config.paused(),
        config.limits().inEffect(),
        config.admin().toString(),
        Objects.toString(config.guardian(), null),
        Objects.toString(config.pendingAdmin(), null));
  }

  private <T> T read(Function<RateLimiter, T> work) {
    try {
      RateLimiter chain = limiter();
      return chain.sender().rpc().inOneOperation(() -> work.apply(chain));
    } catch (ChainException | CommandException e) {
      var secrets = call.console().secrets();
      String message = secrets.maskLibraryMessages(String.valueOf(e.getMessage()), e);
      throw new ReadException(secrets.maskInputError(message));
    }
  }

  /**
   * A command's own connection has one deadline for all requests, which would not suit a server.
   */
  private synchronized RateLimiter limiter() {
    if (limiter == null) {
      ResolvedTarget target = ResolvedTarget.of(call);
      Address program = Address.parse(target.require(Setting.PROGRAM_ID));
      Rpc rpc =
          Rpc.withOperationTimeout(
              target.endpoints(),
              target.genesisHash().map(Cluster::new).orElse(null),
              target.find(Setting.COMMITMENT).map(Commitment::parse).orElse(Commitment.CONFIRMED),
              call.timeout(),
              Pacing.DEFAULT);
      limiter = new RateLimiter(new Sender(rpc, OptionalInt.empty()), program);
    }
    return limiter;
  }
}
