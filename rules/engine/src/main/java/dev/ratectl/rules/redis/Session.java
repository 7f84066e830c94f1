package dev.ratectl.rules.redis;

import io.lettuce.core.RedisException;
import io.lettuce.core.api.StatefulConnection;
import io.lettuce.core.cluster.SlotHash;
import io.lettuce.core.cluster.api.StatefulRedisClusterConnection;
import io.lettuce.core.cluster.api.async.RedisClusterAsyncCommands;
import io.lettuce.core.cluster.models.partitions.RedisClusterNode;
import io.lettuce.core.pubsub.RedisPubSubAdapter;
import io.lettuce.core.pubsub.StatefulRedisPubSubConnection;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jetbrains.annotations.ApiStatus;

/**
 * One open connection to a server or a cluster. A broken session is replaced, never repaired.
 *
 * <p>Not for applications. Its public signatures stay only because 1.0.0 exposed them.
 */
@ApiStatus.Internal
public final class Session {
  private final Runnable shutDownClient;
  private final StatefulConnection<String, String> connection;
  private final RedisClusterAsyncCommands<String, String> commands;
  private final Supplier<CompletionStage<StatefulRedisPubSubConnection<String, String>>> subscriber;
  private final String description;
  private final Map<Runnable, CompletableFuture<? extends StatefulConnection<?, ?>>> listeners =
      new HashMap<>();
  private boolean closed;

  Session(
      Runnable shutDownClient,
      StatefulConnection<String, String> connection,
      RedisClusterAsyncCommands<String, String> commands,
      Supplier<CompletionStage<StatefulRedisPubSubConnection<String, String>>> subscriber,
      String description) {
    this.shutDownClient = shutDownClient;
    this.connection = connection;
    this.commands = commands;
    this.subscriber = subscriber;
    this.description = description;
  }

  public RedisClusterAsyncCommands<String, String> commands() {
    return commands;
  }

  /** Keys with the same slot may share a script call. A single server has only slot 0. */
  public int slotOf(String key) {
    return isCluster() ? SlotHash.getSlot(key) : 0;
  }

  /** Returns an id for the server that owns a slot. */
  public String nodeOf(int slot) {
    if (connection instanceof StatefulRedisClusterConnection<String, String> cluster) {
      RedisClusterNode node = cluster.getPartitions().getMasterBySlot(slot);
      return node == null ? "" : node.getNodeId();
    }
    return "";
  }

  /** Runs the listener on each message. Calling this again renews a subscription that was lost. */
  public synchronized void listen(String channel, Runnable listener) {
    if (closed) {
      return;
    }
    var known = listeners.get(listener);
    if (known != null
        && (!known.isDone() || (!known.isCompletedExceptionally() && isAlive(known)))) {
      return;
    }
    listeners.put(
        listener,
        subscriber
            .get()
            .thenApply(opened -> subscribe(opened, channel, listener))
            .toCompletableFuture());
  }

  /** Version and topology, such as {@code Redis 7.0.15, cluster}. */
  public String description() {
    return description;
  }

  /**
   * Turns an exception that Lettuce throws synchronously into a failed future, like its other
   * errors.
   */
  <T> CompletableFuture<T> send(Function<Session, ? extends CompletionStage<T>> work) {
    try {
      return work.apply(this).toCompletableFuture();
    } catch (RedisException refusal) {
      return CompletableFuture.failedFuture(refusal);
    }
  }

  /**
   * Returns whether commands can still be sent. A cluster always can, as it has a connection per
   * node.
   */
  boolean isUsable() {
    return isCluster() || connection.isOpen();
  }

  /**
   * Shuts the client down last, because a subscription that is still connecting needs its threads.
   */
  synchronized void close() {
    if (!closed) {
      closed = true;
      CompletableFuture<?>[] subscriptions =
          listeners.values().toArray(CompletableFuture<?>[]::new);
      // Close the connection first. If the client does it, a cluster's node connections are closed
      // twice, which logs a warning.
      var unused =
          CompletableFuture.allOf(connection.closeAsync(), CompletableFuture.allOf(subscriptions))
              .whenComplete((done, failure) -> shutDownClient.run());
    }
  }

  private boolean isAlive(CompletableFuture<? extends StatefulConnection<?, ?>> subscription) {
    // A cluster's subscription reconnects by itself.
    return isCluster() || subscription.join().isOpen();
  }

  private boolean isCluster() {
    return connection instanceof StatefulRedisClusterConnection;
  }

  private static StatefulConnection<String, String> subscribe(
      StatefulRedisPubSubConnection<String, String> connection, String channel, Runnable listener) {
    connection.addListener(
        new RedisPubSubAdapter<>() {
          @Override
          public void message(String from, String message) {
            listener.run();
          }
        });
    // An ACL may forbid the channel. Changes are then detected by polling alone.
    var unused = connection.async().subscribe(channel);
    return connection;
  }
}
