package dev.ratectl.shell.commands.operations.guard;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Applied;
import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.incident.Incidents;
import dev.ratectl.rules.incident.PauseMonitor;
import dev.ratectl.rules.plane.PlaneSettings;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.rules.stats.SpentQuotaReader;
import dev.ratectl.shell.commands.operations.guard.GuardEvent.Kind;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.spec.Invocation;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The Web2 plane. It counts and follows the pause in Redis alone, so MongoDB cannot delay that. */
final class GuardedWeb2 implements GuardedPlane, AutoCloseable {
  /** Every enforcer obeys a pause within this time. */
  private static final Duration PAUSE_DELAY = Duration.ofMillis(500);

  private final RedisLink redis;
  private final PauseMonitor monitor;
  private final SpentQuotaReader spentQuota;
  private final SpikeFilter spikes;
  private final Incidents incidents;
  private final String author;

  /** The newest pause or resume so far. Redis can lose it, or bring back an older one. */
  private @Nullable Incident known;

  private Instant started = Instant.MIN;
  private Instant countFrom = Instant.MIN;

  GuardedWeb2(Invocation call, TrafficThreshold threshold) {
    spikes = new SpikeFilter(threshold.window());
    Web2Connection web2 = Web2Connection.of(call).announceTarget();
    PlaneSettings settings = web2.settings();
    Keys keys = new Keys(settings.namespace());
    redis = new RedisLink(settings.redisUri(), settings.timeout());
    monitor = new PauseMonitor(redis, keys);
    spentQuota = new SpentQuotaReader(redis, keys, monitor.clock());
    incidents = web2.longRunningPlane().incidents();
    author = call.author();
  }

  @Override
  public String id() {
    return "web2";
  }

  @Override
  public String name() {
    return "the Web2 plane";
  }

  @Override
  public boolean start() {
    monitor.clock().refresh();
    started = monitor.clock().instant();
    known = monitor.latest().orElse(null);
    var unused = spentQuota.read();
    return known != null && known.active();
  }

  @Override
  public void checkCanPause() {
    monitor.checkCanPause();
  }

  @Override
  public Reading poll() {
    try {
      return read();
    } catch (RulesException e) {
      spentQuota.noteOutage();
      throw e;
    }
  }

  private Reading read() {
    // The counts are read last, because a failure after that would lose them.
    Incident latest = monitor.latest().orElse(null);
    monitor.clock().refresh();
    List<SpentQuotaReader.Batch> spent = spentQuota.read();
    List<GuardEvent> changes = List.of();
    if (latest != null && isNews(latest)) {
      changes = List.of(describe(latest));
      accept(latest);
    }
    List<RequestWindow.Batch> batches = new ArrayList<>();
    for (SpentQuotaReader.Batch next : spent) {
      if (next.to().isAfter(started) && !next.from().isBefore(countFrom)) {
        var batch = new RequestWindow.Batch(next.from(), next.to(), next.requests());
        batches.addAll(next.dated() ? List.of(batch) : spikes.add(batch));
      }
    }
    Instant now = monitor.clock().instant();
    return new Reading(
        now,
        batches,
        spikes.doubtful(now),
        latest != null && latest.active() && isKnownPaused(),
        !changes.isEmpty(),
        changes,
        Coverage.COMPLETE);
  }

  @Override
  public Pause pause(String reason) {
    Applied applied = incidents.apply(incidents.plan(Action.pause()), author, reason);
    Incident pause = applied.incident();
    if (applied.changed() && pause != null) {
      accept(pause);
    }
    return new Pause(applied.changed(), null, applied.warning());
  }

  @Override
  public void close() {
    redis.close();
  }

  /** An emptied Redis is refilled with the last resume, however long ago that was. */
  private boolean isNews(Incident incident) {
    if (known == null) {
      return incident.active() || !incident.time().isBefore(started);
    }
    return incident.sequence() > known.sequence()
        || (incident.sequence() == known.sequence() && incident.active() && !known.active());
  }

  private void accept(Incident incident) {
    spikes.clear();
    if (incident.active()) {
      countFrom = incident.time().plus(PAUSE_DELAY);
    } else {
      // The first batch after a resume begins before it. After a long pause it holds nothing older.
      Instant early = incident.time().minus(SpentQuotaReader.ROUNDING);
      countFrom = isKnownPaused() && countFrom.isBefore(early) ? early : incident.time();
    }
    known = incident;
  }

  private boolean isKnownPaused() {
    return known != null && known.active();
  }

  private GuardEvent describe(Incident incident) {
    String action = incident.active() ? "paused" : "resumed";
    String message = incident.author() + " " + action + " " + name() + ".";
    if (!incident.active()) {
      message +=
          isKnownPaused()
              ? ""
              : " The guard had not seen a pause, so it was brief or there was none.";
      message += " The guard counts from zero.";
    }
    if (incident.reason() != null) {
      message += " Their reason: " + incident.reason();
    }
    return GuardEvent.of(incident.active() ? Kind.PAUSED_BY_OTHER : Kind.RESUMED, id(), message)
        .with("author", incident.author())
        .with("reason", incident.reason());
  }
}
