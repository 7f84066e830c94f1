package dev.ratectl.rules.plane;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.blocklist.ActiveBlocks;
import dev.ratectl.rules.blocklist.BlockLists;
import dev.ratectl.rules.blocklist.BlockWarnings;
import dev.ratectl.rules.enforce.Callers;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.enforce.Stores;
import dev.ratectl.rules.incident.Incidents;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.mongo.Database;
import dev.ratectl.rules.mongo.MongoLink;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.rules.revision.Revisions;
import dev.ratectl.rules.saved.StateLocation;
import dev.ratectl.rules.stats.Statistics;
import dev.ratectl.rules.wait.Patience;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * The entry point to one namespace in Redis and MongoDB. It is thread-safe, and connects to each
 * store on first use.
 *
 * <pre>{@code
 * try (Web2Plane plane = Web2Plane.open(PlaneSettings.of(redisUri, mongoUri))) {
 *   Decision decision = plane.startEnforcer().decide(Request.of("192.0.2.7", "/login"), 1);
 * }
 * }</pre>
 */
@SuppressWarnings("deprecation") // The engine's wiring is deprecated only for applications.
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
    BlockLists lists = new BlockLists(mongo, redis, settings.namespace());
    stores =
        new Stores(
            redis,
            keys,
            new Revisions(
                mongo, redis, settings.namespace(), () -> restoreQuietly(incidents, lists)),
            incidents,
            new Statistics(redis, keys, InstantSource.system()),
            lists);
  }

  /** Opens a plane in which the timeout applies to each store call separately. It does no I/O. */
  public static Web2Plane open(PlaneSettings settings) {
    return new Web2Plane(settings, Patience.forEachAnswer(settings.timeout()));
  }

  /** Like {@link #open}, but all store calls share one timeout. Do not use it for an enforcer. */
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

  /**
   * Returns the block lists, to change them or to read their history.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public BlockLists blockLists() {
    return stores.blockLists();
  }

  /**
   * Reads the pause, the single blocks and the block lists, to tell who is blocked and by what.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public ActiveBlocks activeBlocks() {
    return stores.activeBlocks();
  }

  /**
   * Returns what the operator should know before blocking these: that a block is very wide,
   * overlaps the allow list, or may have a mistyped header. It reads only Redis, so that no block
   * waits for MongoDB.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public List<String> blockWarnings(Collection<Subject> subjects) {
    if (subjects.stream().allMatch(Subject.User.class::isInstance)) {
      return List.of();
    }
    try {
      boolean hasRules =
          redis.read(session -> session.commands().hget(stores.keys().rules(), "revision")) != null;
      RuleSet rules = hasRules ? revisions().published().rules() : RuleSet.EMPTY;
      List<String> warnings = new ArrayList<>(BlockWarnings.of(subjects, rules.allow()));
      BlockWarnings.ofUncountedHeaders(subjects, rules).ifPresent(warnings::add);
      return warnings;
    } catch (RulesException e) {
      List<String> warnings = new ArrayList<>(BlockWarnings.of(subjects, List.of()));
      warnings.add("The allow list could not be checked. " + e.getMessage());
      return warnings;
    }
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
    Enforcer enforcer =
        Enforcer.start(
            stores, settings.decisionTimeout(), stateLocation(), settings.whenUnloaded());
    enforcers.removeIf(Enforcer::isClosed);
    enforcers.add(enforcer);
    return enforcer;
  }

  /** Checks both stores concurrently. A store's failure is reported in the result, not thrown. */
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

  /** Returns the Redis URI without its secrets. */
  public String redisAddress() {
    return redis.address();
  }

  /** Returns the MongoDB URI without its secrets. */
  public String mongoAddress() {
    return mongo.address();
  }

  /**
   * Reads a collection of the URI's database, each document as relaxed extended JSON. It returns at
   * most one document more than the maximum number of rules in a set.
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

  private @Nullable StateLocation stateLocation() {
    Path folder = settings.stateDir();
    String redisUri = settings.redisUri();
    if (folder == null || redisUri == null) {
      return null;
    }
    return StateLocation.of(
        folder, namespace(), redis.address(), redisUri, mongo.isSet() ? mongo.address() : null);
  }

  /** Reads a key, because that fails on a cluster that is down, while a ping would succeed. */
  private String describeRedis() {
    return redis.read(
        session ->
            session.commands().get(stores.keys().resets()).thenApply(any -> session.description()));
  }

  /** When a sync refills an emptied Redis, the pause and the blocks must be restored too. */
  private static void restoreQuietly(Incidents incidents, BlockLists lists) {
    try {
      incidents.repair();
      lists.repair();
    } catch (RulesException storeUnreachable) {
      // The rules are already published, and the next process to decide restores the incidents
      // first.
    }
  }
}
