package dev.ratectl.shell.watch;

import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.shell.chain.ChainConnection;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.settings.Profile;
import dev.ratectl.shell.settings.Target;
import dev.ratectl.shell.status.ChainReading;
import dev.ratectl.shell.status.Web2Reading;
import dev.ratectl.shell.web2.Web2Connection;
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
final class Feeds implements AutoCloseable {
  /**
   * Scanning every bucket is expensive for a node, so the wait after a scan is this many times as
   * long as the scan took.
   */
  private static final int RESTS_A_SCAN = 10;

  /**
   * This is also the wait after a node refuses a scan. Frequent retries could cost the operator
   * access to the node that a pause will need.
   */
  private static final Duration LONGEST_REST = Duration.ofMinutes(1);

  private final List<Feed<?>> all = new ArrayList<>();
  private final @Nullable String profile;
  private final @Nullable Supplier<Frame.Chain> chain;
  private final @Nullable Supplier<Frame.Web2> web2;

  /** An invalid setting fails here, because waiting would not fix it. */
  Feeds(Invocation call, Duration interval) {
    profile = Target.of(call).profile().map(Profile::name).orElse(null);
    chain = ChainReading.isSet(call) ? chain(call, interval, all) : null;
    Web2Connection stores = Web2Connection.of(call);
    web2 = stores.isSet() ? web2(stores.lastingPlane(), interval, all) : null;
    all.forEach(Feed::start);
  }

  void awaitFirst(Duration patience) throws InterruptedException {
    long deadline = System.nanoTime() + patience.toNanos();
    for (Feed<?> feed : all) {
      feed.awaitFirst(deadline);
    }
  }

  Frame frame() {
    return new Frame(
        Instant.now().truncatedTo(ChronoUnit.MILLIS),
        profile,
        chain == null ? null : chain.get(),
        web2 == null ? null : web2.get());
  }

  @Override
  public void close() {
    all.forEach(Feed::close);
  }

  private static Supplier<Frame.Chain> chain(
      Invocation call, Duration interval, List<Feed<?>> all) {
    ChainConnection connection = ChainConnection.of(call);
    var unused = connection.limiter();
    var state = new Feed<>(() -> ChainReading.take(call), (took, failure) -> interval);
    var traffic =
        new Feed<>(
            new ChainTraffic.Reader(connection),
            (took, failure) -> Collections.max(List.of(interval, afterScan(took, failure))));
    all.addAll(List.of(state, traffic));
    return () -> new Frame.Chain(state.latest(), traffic.latest());
  }

  private static Supplier<Frame.Web2> web2(Web2Plane plane, Duration interval, List<Feed<?>> all) {
    var state = new Feed<>(() -> Web2Reading.take(plane), (took, failure) -> interval);
    var traffic =
        new Feed<>(new Web2Traffic.Reader(plane.statistics()), (took, failure) -> interval);
    all.addAll(List.of(state, traffic));
    return () -> new Frame.Web2(state.latest(), traffic.latest());
  }

  private static Duration afterScan(Duration took, Optional<Failure> failure) {
    if (failure.isEmpty()) {
      return Collections.min(List.of(took.multipliedBy(RESTS_A_SCAN), LONGEST_REST));
    }
    return failure.get().code().equals("listing_refused") ? LONGEST_REST : Duration.ZERO;
  }
}
