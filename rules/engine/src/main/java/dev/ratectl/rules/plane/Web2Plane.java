package dev.ratectl.rules.plane;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.enforce.Callers;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.enforce.Stores;
import dev.ratectl.rules.incident.Incidents;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.mongo.Database;
import dev.ratectl.rules.mongo.MongoLink;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.rules.revision.Revisions;
import dev.ratectl.rules.stats.Statistics;
import dev.ratectl.rules.wait.Patience;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * One namespace in its two stores. It is thread-safe, and connects to a store on first use.
 *
 * <pre>{@code
 * try (Web2Plane plane = Web2Plane.open(PlaneSettings.of(redisUri, mongoUri))) {
 *   Decision decision = plane.startEnforcer().decide(Request.of("192.0.2.7", "/login"), 1);
 * }
 * }</pre>
 */
public final class Web2Plane implements AutoCloseable {
  private final PlaneSettings settings;
  private final Patience patience;
  private final MongoLink mongo;
  private final RedisLink redis;
  private final Stores stores;
  private final List<Enforcer> enforcers = new CopyOnWriteArrayList<>();
  private @Nullable Callers callers;

  private Web2Plane(PlaneSettings settings, Patience patience) {
    this.settings = settings;
    this.patience = patience;
    mongo = new MongoLink(settings.mongoUri(), patience);
    redis = new RedisLink(settings.redisUri(), patience);
    Keys keys = new Keys(settings.namespace());
    Incidents incidents = new Incidents(mongo, redis, settings.namespace());
    stores =
        new Stores(
            redis,
            keys,
            new Revisions(mongo, redis, settings.namespace(), () -> restoreQuietly(incidents)),
            incidents,
            new Statistics(redis, keys, InstantSource.system()));
  }

  /** Does no I/O. Each answer of a store may take the whole time-out. */
  public static Web2Plane open(PlaneSettings settings) {
    return new Web2Plane(settings, Patience.forEachAnswer(settings.timeout()));
  }

  /** The same, but all answers together may take the time-out. It is of no use to an enforcer. */
  public static Web2Plane openForOneJob(PlaneSettings settings) {
    return new Web2Plane(settings, Patience.inAll(settings.timeout()));
  }

  public String namespace() {
    return settings.namespace();
  }

  public Revisions revisions() {
    return stores.revisions();
  }

  public Incidents incidents() {
    return stores.incidents();
  }

  public Statistics statistics() {
    return stores.statistics();
  }

  public synchronized Callers callers() {
    if (callers == null) {
      callers = new Callers(stores, patience);
    }
    return callers;
  }

  /** Starts an enforcer, which runs until it or this plane is closed. */
  public Enforcer startEnforcer() {
    Enforcer enforcer = Enforcer.start(stores, settings.decisionTimeout());
    enforcers.add(enforcer);
    return enforcer;
  }

  /** Asks both stores at once, and never throws. */
  public Health health() {
    CompletableFuture<StoreHealth> mongoHealth =
        CompletableFuture.supplyAsync(
            () -> StoreHealth.probe(mongo::address, () -> mongo.read(Database::version)),
            work -> {
              Thread thread = new Thread(work, "ratectl-health");
              thread.setDaemon(true);
              thread.start();
            });
    StoreHealth redisHealth = StoreHealth.probe(redis::address, this::describeRedis);
    try {
      return new Health(redisHealth, mongoHealth.get());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return new Health(redisHealth, new StoreHealth("", false, "Interrupted."));
    } catch (ExecutionException e) {
      throw new IllegalStateException(e.getCause());
    }
  }

  /** Redis's URI without its secrets. */
  public String redisAddress() {
    return redis.address();
  }

  /** MongoDB's URI without its secrets. */
  public String mongoAddress() {
    return mongo.address();
  }

  /**
   * A collection of the URI's database, each document as relaxed extended JSON. It stops one past
   * the most rules that a set can hold.
   */
  public List<String> readCollection(String name) {
    return mongo.read(database -> database.json(name, RuleSet.MAX_RULES + 1));
  }

  @Override
  public void close() {
    enforcers.forEach(Enforcer::close);
    redis.close();
    mongo.close();
  }

  /** Reading a key, unlike a ping, fails on a cluster that is down. */
  private String describeRedis() {
    return redis.read(
        session ->
            session.commands().get(stores.keys().resets()).thenApply(any -> session.description()));
  }

  /** A sync that fills an emptied Redis must not leave it without the pause and the blocks. */
  private static void restoreQuietly(Incidents incidents) {
    try {
      var unused = incidents.restore();
    } catch (RulesException redisHasJustGone) {
      // The rules are published, and whoever decides next restores the incidents first.
    }
  }
}
