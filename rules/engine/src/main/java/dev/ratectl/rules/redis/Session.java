package dev.ratectl.rules.redis;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.lettuce.core.RedisException;
import io.lettuce.core.api.StatefulConnection;
import io.lettuce.core.cluster.SlotHash;
import io.lettuce.core.cluster.api.StatefulRedisClusterConnection;
import io.lettuce.core.cluster.api.async.RedisClusterAsyncCommands;
import io.lettuce.core.cluster.models.partitions.RedisClusterNode;
import io.lettuce.core.pubsub.RedisPubSubAdapter;
import io.lettuce.core.pubsub.StatefulRedisPubSubConnection;
import io.netty.util.concurrent.EventExecutor;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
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
  private final EventExecutor eventLoop;
  private final StatefulConnection<String, String> connection;
  private final RedisClusterAsyncCommands<String, String> commands;
  private final Supplier<CompletionStage<StatefulRedisPubSubConnection<String, String>>> subscriber;
  private final String server;
  private final String topology;
  private final AtomicBoolean sharded;
  private final Map<Runnable, CompletableFuture<? extends StatefulConnection<?, ?>>> listeners =
      new ConcurrentHashMap<>();
  private boolean closed;

  /** The flag {@code sharded} is shared with the later sessions to the same address. */
  Session(
      Runnable shutDownClient,
      EventExecutor eventLoop,
      StatefulConnection<String, String> connection,
      RedisClusterAsyncCommands<String, String> commands,
      Supplier<CompletionStage<StatefulRedisPubSubConnection<String, String>>> subscriber,
      String server,
      String topology,
      AtomicBoolean sharded) {
    this.shutDownClient = shutDownClient;
    this.eventLoop = eventLoop;
    this.connection = connection;
    this.commands = commands;
    this.subscriber = subscriber;
    this.server = server;
    this.topology = topology;
    this.sharded = sharded;
  }

  public RedisClusterAsyncCommands<String, String> commands() {
    return commands;
  }

  /** Keys with the same slot may share a script call. A single server has only slot 0. */
  public int slotOf(String key) {
    return isSharded() ? SlotHash.getSlot(key) : 0;
  }

  /** Returns whether Redis is known to refuse a call whose keys are in several slots. */
  @ApiStatus.Internal
  public boolean isSharded() {
    return isCluster() || sharded.get();
  }

  /**
   * Returns whether a call was refused because its keys are in several slots. Redis is then sharded
   * behind one address, and from now on {@link #slotOf} tells its slots apart.
   */
  @ApiStatus.Internal
  public boolean learnSharding(Throwable failure, List<String> keys) {
    String reply = RedisErrorKind.replyIn(failure);
    boolean splittingHelps =
        reply != null
            && reply.contains("CROSSSLOT")
            && keys.stream().map(SlotHash::getSlot).distinct().count() > 1;
    if (splittingHelps) {
      sharded.set(true);
    }
    return splittingHelps;
  }

  /**
   * Runs a brief task on the thread that does this session's I/O, and at once if that is the
   * current one. The task is dropped if the thread has stopped.
   */
  @ApiStatus.Internal
  public void execute(Runnable task) {
    if (eventLoop.inEventLoop()) {
      task.run();
      return;
    }
    try {
      eventLoop.execute(task);
    } catch (RejectedExecutionException linkClosed) {
      // Nothing can be sent any more.
    }
  }

  /** Like {@link #execute}, but after a delay. */
  @ApiStatus.Internal
  public void schedule(Runnable task, long delayNanos) {
    try {
      var unused = eventLoop.schedule(task, delayNanos, NANOSECONDS);
    } catch (RejectedExecutionException linkClosed) {
      // Nothing can be sent any more.
    }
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
    if (known != null) {
      // The client keeps a lost connection until it is closed.
      var unused = known.thenCompose(StatefulConnection::closeAsync);
    }
    listeners.put(
        listener,
        subscriber
            .get()
            .thenApply(opened -> subscribe(opened, channel, listener))
            .toCompletableFuture());
  }

  /** Closes the listener's connection, even if it is still being opened. */
  synchronized void stopListening(Runnable listener) {
    var known = listeners.get(listener);
    if (!closed && known != null) {
      var closing = known.thenCompose(opened -> opened.closeAsync().thenApply(done -> opened));
      // It stays in the map until it is closed, so that the client is not shut down under it.
      listeners.put(listener, closing);
      var unused = closing.whenComplete((done, failure) -> listeners.remove(listener, closing));
    }
  }

  /** Version and topology, such as {@code Redis 7.0.15, cluster}. */
  public String description() {
    return server + ", " + (sharded.get() ? "sharded behind one address" : topology);
  }

  /**
   * Turns an exception that Lettuce throws synchronously into a failed future, like its other
   * errors.
   */
  @ApiStatus.Internal
  public <T> CompletableFuture<T> send(Function<Session, ? extends CompletionStage<T>> work) {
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
