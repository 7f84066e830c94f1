package dev.ratectl.rules.redis;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.ratectl.rules.RulesException;
import io.lettuce.core.ClientOptions;
import io.lettuce.core.LettuceFutures;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisCommandExecutionException;
import io.lettuce.core.RedisException;
import io.lettuce.core.RedisURI;
import io.lettuce.core.SocketOptions;
import io.lettuce.core.TimeoutOptions;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.codec.StringCodec;
import io.lettuce.core.output.ArrayOutput;
import io.lettuce.core.protocol.CommandType;
import io.lettuce.core.protocol.ProtocolVersion;
import java.time.Duration;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Opens sessions, and detects whether the server is standalone, a sentinel or part of a cluster.
 */
final class RedisConnector implements AutoCloseable {
  private static final int MAX_PENDING_COMMANDS = 20_000;

  private final RedisAddress address;
  private final RedisClientFactory clientFactory = new RedisClientFactory();
  private final ClientOptions options;
  private final AtomicBoolean sharded = new AtomicBoolean();
  private volatile @Nullable RedisClusterConnector cluster;

  RedisConnector(RedisAddress address, Duration timeout) {
    this.address = address;

    // By default, Lettuce buffers commands while it is disconnected and resends unanswered ones,
    // which would spend quota twice. Callers apply their own timeouts, so its timers are off too.
    options =
        ClientOptions.builder()
            .autoReconnect(false)
            .disconnectedBehavior(ClientOptions.DisconnectedBehavior.REJECT_COMMANDS)
            .requestQueueSize(MAX_PENDING_COMMANDS)
            .timeoutOptions(TimeoutOptions.builder().timeoutCommands(false).build())
            .protocolVersion(ProtocolVersion.RESP2)
            .socketOptions(SocketOptions.builder().connectTimeout(timeout).build())
            .sslOptions(address.tls())
            .build();
  }

  /** Blocks until one server has answered, or all have failed. */
  Session connect() {
    RedisClusterConnector known = cluster;
    if (known != null) {
      return known.connect();
    }
    Iterator<RedisURI> seeds = address.seeds().iterator();
    while (true) {
      try {
        return connect(seeds.next());
      } catch (RedisException e) {
        if (!seeds.hasNext()) {
          throw e;
        }
      }
    }
  }

  @Override
  public void close() {
    clientFactory.close();
  }

  private Session connect(RedisURI uri) {
    RedisClient client = clientFactory.create(resources -> RedisClient.create(resources, uri));
    client.setOptions(options);
    Session session = null;
    try {
      StatefulRedisConnection<String, String> connection = client.connect();
      Map<String, String> server = hello(connection, uri.getTimeout());
      String mode = server.getOrDefault("mode", "standalone");
      String product = "valkey".equals(server.get("server")) ? "Valkey " : "Redis ";
      String version = (product + server.getOrDefault("version", "")).strip();
      if (mode.equals("cluster")) {
        RedisClusterConnector found =
            new RedisClusterConnector(clientFactory, options, uri, version);
        cluster = found;
        return found.connect();
      }
      if (mode.equals("sentinel")) {
        return connect(primaryMonitoredBy(client, uri));
      }
      session =
          new Session(
              () -> clientFactory.shutDown(client),
              clientFactory.eventLoop(),
              connection,
              connection.async(),
              () -> client.connectPubSubAsync(StringCodec.UTF8, uri),
              version,
              uri.getSentinels().isEmpty() ? "standalone" : "through Sentinel",
              sharded);
      return session;
    } finally {
      if (session == null) {
        clientFactory.shutDown(client);
      }
    }
  }

  private RedisURI primaryMonitoredBy(RedisClient client, RedisURI sentinel) {
    List<String> names =
        client.connectSentinel().sync().masters().stream().map(row -> row.get("name")).toList();
    if (names.size() != 1) {
      throw RulesException.badInput(
          address
              + " is a sentinel that monitors "
              + names
              + ". Name one: redis-sentinel://HOST:PORT#NAME.");
    }
    return RedisURI.builder()
        .withSentinel(sentinel)
        .withSentinelMasterId(names.get(0))
        .withAuthentication(sentinel)
        .withSsl(sentinel)
        .withDatabase(sentinel.getDatabase())
        .withTimeout(sentinel.getTimeout())
        .build();
  }

  /**
   * Asks for the server's mode and version with HELLO, the only such command that no ACL can
   * forbid.
   */
  private static Map<String, String> hello(
      StatefulRedisConnection<String, String> connection, Duration timeout) {
    Map<String, String> fields = new HashMap<>();
    try {
      List<Object> reply =
          LettuceFutures.awaitOrCancel(
              connection.async().dispatch(CommandType.HELLO, new ArrayOutput<>(StringCodec.UTF8)),
              timeout.toMillis(),
              MILLISECONDS);
      for (int i = 0; i + 1 < reply.size(); i += 2) {
        fields.put(String.valueOf(reply.get(i)), String.valueOf(reply.get(i + 1)));
      }
    } catch (RedisCommandExecutionException proxyWithoutHello) {
      // A proxy that does not support HELLO is treated as a standalone server.
    }
    return fields;
  }
}
