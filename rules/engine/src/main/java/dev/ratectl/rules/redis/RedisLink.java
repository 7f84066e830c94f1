package dev.ratectl.rules.redis;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.wait.Patience;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * A process's single connection to Redis. It connects on first use, and again after a failure.
 *
 * <p>Not for applications. Its public signatures stay only because 1.0.0 exposed them.
 */
@ApiStatus.Internal
public final class RedisLink implements AutoCloseable {
  private static final long RECONNECT_INTERVAL_NANOS = Duration.ofSeconds(1).toNanos();
  private static final long GRACE_SECONDS = 2;

  private final @Nullable String uri;
  private final Patience patience;
  private volatile @Nullable Session current;
  private @Nullable RedisConnector connector;
  private @Nullable CompletableFuture<Session> opening;
  private long openingSince;
  private boolean closed;

  /** Does no I/O. Without a URI, every use fails with a message that asks for one. */
  public RedisLink(@Nullable String uri, Patience patience) {
    this.uri = uri;
    this.patience = patience;
  }

  /** Creates a link whose timeout applies to each call separately. */
  public RedisLink(@Nullable String uri, Duration timeout) {
    this(uri, Patience.forEachAnswer(timeout));
  }

  /** Returns the URI without its secrets. */
  public String address() {
    return RedisUriSyntax.redact(requireUri());
  }

  /** Returns the open session, and waits for a connection if there is none. */
  public Session session() {
    return session(patience.left());
  }

  /** Returns the open session, and waits up to the given time for a connection if there is none. */
  public Session session(Duration maxWait) {
    Session session = openSession();
    return session != null ? session : await(open(), maxWait, false);
  }

  /** Returns the session if it is open. It does not connect. */
  @ApiStatus.Internal
  public @Nullable Session openSession() {
    Session session = current;
    return session != null && session.isUsable() ? session : null;
  }

  /** Starts to open a session, or joins the attempt that is under way. It never blocks. */
  @ApiStatus.Internal
  public CompletionStage<Session> connect() {
    try {
      return open();
    } catch (RulesException closedOrInvalid) {
      return CompletableFuture.failedFuture(closedOrInvalid);
    }
  }

  /** Returns the most recent session, even if it is closed, for its view of the topology. */
  public @Nullable Session lastSession() {
    return current;
  }

  /** Sends read-only commands, and waits for the reply. */
  public <T> T read(Function<Session, ? extends CompletionStage<T>> commands) {
    return call(commands, false);
  }

  /** Sends commands that change data. If Redis does not answer, the outcome is unknown. */
  public <T> T write(Function<Session, ? extends CompletionStage<T>> commands) {
    return call(commands, true);
  }

  /**
   * Opens a replacement session in the background, at most once per second. This finds the new
   * primary after a failover, and replaces a socket that died without being closed.
   */
  public synchronized void renew() {
    if (!closed && System.nanoTime() - openingSince > RECONNECT_INTERVAL_NANOS) {
      var unused = open();
    }
  }

  /**
   * Translates a failed wait into an exception, and reconnects if that may help. If {@code sent} is
   * true, a write that got no reply may still take effect.
   */
  public RulesException failure(Throwable thrown, Duration waited, boolean sent) {
    RedisErrorTranslator translator = new RedisErrorTranslator(thrown, requireUri());
    if (translator.needsNewSession()) {
      renew();
    }
    return translator.translate(address(), patience.describe(waited), sent);
  }

  @Override
  public synchronized void close() {
    closed = true;
    Session session = current;
    current = null;
    if (session != null) {
      session.close();
    }
    if (connector != null) {
      connector.close();
    }
  }

  /** Waits for commands that are in flight. */
  public <T> T await(Future<T> answer, Duration maxWait, boolean sent) {
    try {
      return patience.await(answer, maxWait, waited -> {});
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw failure(e, maxWait, sent);
    } catch (ExecutionException | TimeoutException | CancellationException e) {
      throw failure(e, maxWait, sent);
    }
  }

  private <T> T call(Function<Session, ? extends CompletionStage<T>> commands, boolean writes) {
    return await(session().send(commands), patience.left(), writes);
  }

  private synchronized CompletableFuture<Session> open() {
    if (closed) {
      throw RedisClientFactory.closedFailure();
    }
    if (connector == null) {
      connector =
          new RedisConnector(
              new RedisAddress(requireUri(), patience.timeout()), patience.timeout());
    }
    // An attempt that hangs must not block the next one, as the server may be back by then.
    if (opening == null
        || opening.isDone()
        || System.nanoTime() - openingSince > RECONNECT_INTERVAL_NANOS) {
      openingSince = System.nanoTime();
      opening =
          CompletableFuture.supplyAsync(connector::connect, RedisLink::inBackground)
              .thenApply(this::replaceSession);
    }
    return opening;
  }

  private synchronized Session replaceSession(Session fresh) {
    Session old = current;
    if (closed) {
      fresh.close();
      return fresh;
    }
    current = fresh;
    if (old != null) {
      // Commands in flight on the old session get time to finish.
      CompletableFuture.delayedExecutor(GRACE_SECONDS, TimeUnit.SECONDS, Runnable::run)
          .execute(old::close);
    }
    return fresh;
  }

  private String requireUri() {
    if (uri == null) {
      throw RulesException.badInput(
          "No Redis is set. Pass --redis URI, or use a profile that has one.");
    }
    return uri;
  }

  static void inBackground(Runnable work) {
    Thread thread = new Thread(work, "ratectl-redis-connect");
    thread.setDaemon(true);
    thread.start();
  }
}
