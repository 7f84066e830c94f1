package dev.ratectl.shell.commands.operations.watch;

import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.commands.operations.status.ChainStatusSnapshot;
import dev.ratectl.shell.commands.operations.status.Web2StatusSnapshot;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.settings.Profile;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The pollers for the planes that are set up. */
final class WatchPollers implements AutoCloseable {
  /**
   * Scanning every bucket is expensive for a node, so the wait after a scan is this many times as
   * long as the scan took.
   */
  private static final int SCAN_DELAY_FACTOR = 10;

  /**
   * This is also the wait after a node refuses a scan. Frequent retries could cost the operator
   * access to the node that a pause will need.
   */
  private static final Duration MAX_SCAN_DELAY = Duration.ofMinutes(1);

  private final List<SourcePoller<?>> pollers = new ArrayList<>();
  private final @Nullable String profile;
  private final @Nullable Supplier<WatchFrame.ChainSection> chain;
  private final @Nullable Supplier<WatchFrame.Web2Section> web2;

  /** An invalid setting fails here, because waiting would not fix it. */
  WatchPollers(Invocation call, Duration interval) {
    profile = ResolvedTarget.of(call).profile().map(Profile::name).orElse(null);
    chain = ChainStatusSnapshot.isConfigured(call) ? chain(call, interval, pollers) : null;
    Web2Connection stores = Web2Connection.of(call);
    web2 = stores.isConfigured() ? web2(stores.longRunningPlane(), interval, pollers) : null;
    pollers.forEach(SourcePoller::start);
  }

  void awaitFirstReads(Duration timeout) throws InterruptedException {
    long deadline = System.nanoTime() + timeout.toNanos();
    for (SourcePoller<?> poller : pollers) {
      poller.awaitFirstRead(deadline);
    }
  }

  WatchFrame frame() {
    return new WatchFrame(
        Instant.now().truncatedTo(ChronoUnit.MILLIS),
        profile,
        chain == null ? null : chain.get(),
        web2 == null ? null : web2.get());
  }

  @Override
  public void close() {
    pollers.forEach(SourcePoller::close);
  }

  private static Supplier<WatchFrame.ChainSection> chain(
      Invocation call, Duration interval, List<SourcePoller<?>> pollers) {
    ChainConnection connection = ChainConnection.of(call);
    var unused = connection.limiter();
    var state =
        new SourcePoller<>(() -> ChainStatusSnapshot.read(call), (took, failure) -> interval);
    var traffic =
        new SourcePoller<>(
            new ChainTraffic.Reader(connection),
            (took, failure) -> Collections.max(List.of(interval, delayAfterScan(took, failure))));
    pollers.addAll(List.of(state, traffic));
    return () -> new WatchFrame.ChainSection(state.latest(), traffic.latest());
  }

  private static Supplier<WatchFrame.Web2Section> web2(
      Web2Plane plane, Duration interval, List<SourcePoller<?>> pollers) {
    var state =
        new SourcePoller<>(() -> Web2StatusSnapshot.read(plane), (took, failure) -> interval);
    var traffic =
        new SourcePoller<>(new Web2Traffic.Reader(plane.statistics()), (took, failure) -> interval);
    pollers.addAll(List.of(state, traffic));
    return () -> new WatchFrame.Web2Section(state.latest(), traffic.latest());
  }

  private static Duration delayAfterScan(Duration took, Optional<CommandException> failure) {
    if (failure.isEmpty()) {
      return Collections.min(List.of(took.multipliedBy(SCAN_DELAY_FACTOR), MAX_SCAN_DELAY));
    }
    return failure.get().code().equals("listing_refused") ? MAX_SCAN_DELAY : Duration.ZERO;
  }
}
