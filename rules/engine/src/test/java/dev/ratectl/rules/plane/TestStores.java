package dev.ratectl.rules.plane;

import static java.util.Objects.requireNonNullElse;

import com.mongodb.ConnectionString;
import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.servers.TcpProxy;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.bson.Document;

/** One test namespace, which can be reached directly or through a proxy in front of each store. */
final class TestStores implements AutoCloseable {
  static final Request REQUEST = Request.of("192.0.2.1", "/");

  final PlaneSettings settings = EngineFixtures.settings();
  final Keys keys = new Keys(settings.namespace());
  final TcpProxy redisProxy = new TcpProxy(settings.redisUri());
  final TcpProxy mongoProxy = new TcpProxy(settings.mongoUri());
  final RedisLink redis = new RedisLink(settings.redisUri(), EngineFixtures.TIMEOUT);

  private final List<Web2Plane> opened = new CopyOnWriteArrayList<>();
  final Web2Plane plane = open(settings);

  /** Simulates another process, with its own connections. */
  Web2Plane open(PlaneSettings its) {
    Web2Plane another = Web2Plane.open(its);
    opened.add(another);
    return another;
  }

  PlaneSettings proxied() {
    return EngineFixtures.settings(redisProxy.uri(), mongoProxy.uri(), settings.namespace());
  }

  /** Simulates FLUSHALL for this namespace only, because other tests share the server. */
  void emptyRedis() {
    String[] all = EngineFixtures.keys(redis, settings.namespace()).toArray(String[]::new);
    redis.write(session -> session.commands().del(all));
  }

  /** Runs an operation directly on a collection, bypassing the engine. */
  <T> T inMongo(String name, Function<com.mongodb.client.MongoCollection<Document>, T> work) {
    ConnectionString uri = new ConnectionString(settings.mongoUri());
    try (MongoClient client = MongoClients.create(uri)) {
      String database = requireNonNullElse(uri.getDatabase(), "ratectl");
      return work.apply(client.getDatabase(database).getCollection(name));
    }
  }

  Document inNamespace() {
    return new Document("namespace", settings.namespace());
  }

  @Override
  public void close() {
    opened.forEach(Web2Plane::close);
    redis.close();
    redisProxy.close();
    mongoProxy.close();
  }
}
