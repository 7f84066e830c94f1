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
import dev.ratectl.rules.timeline.EventTimeline;
import dev.ratectl.shell.commands.operations.audit.ChainTimeline;
import dev.ratectl.shell.commands.operations.support.PlaneSelection;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Reads the chain for the dashboard of {@code serve}. It loads no key. It looks at its settings
 * only when a page first asks, so that a mistake in them cannot keep the gateway from starting.
 */
public final class DashboardChainReader implements ChainReader {
  private static final int MAX_TRANSACTIONS = 200;

  private final Invocation call;
  private final Map<Duration, RateLimiter> limiterByTimeout = new ConcurrentHashMap<>();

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
    return read(call.timeout(), DashboardChainReader::stateOf);
  }

  @Override
  public EventTimeline readHistory(Instant since) {
    // It takes a request for each transaction, so it gets the longer timeout.
    EventTimeline history =
        read(
            call.sendTimeout(),
            chain -> ChainTimeline.read(chain, since, MAX_TRANSACTIONS).timeline());
    return new EventTimeline(
        history.events(), history.gaps().stream().map(call.console().secrets()::mask).toList());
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

  private <T> T read(Duration timeout, Function<RateLimiter, T> work) {
    try {
      RateLimiter chain = limiterByTimeout.computeIfAbsent(timeout, this::connect);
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
  private RateLimiter connect(Duration timeout) {
    ResolvedTarget target = ResolvedTarget.of(call);
    Address program = Address.parse(target.require(Setting.PROGRAM_ID));
    Rpc rpc =
        Rpc.withOperationTimeout(
            target.endpoints(),
            target.genesisHash().map(Cluster::new).orElse(null),
            target.find(Setting.COMMITMENT).map(Commitment::parse).orElse(Commitment.CONFIRMED),
            timeout,
            Pacing.DEFAULT);
    return new RateLimiter(new Sender(rpc, OptionalInt.empty()), program);
  }
}
