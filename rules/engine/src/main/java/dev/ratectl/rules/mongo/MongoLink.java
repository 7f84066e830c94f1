package dev.ratectl.rules.mongo;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.ratectl.rules.RulesException;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The one client of a process for MongoDB. It connects on first use, and bounds every wait. */
public final class MongoLink implements AutoCloseable {
  private static final long GLANCE_MILLIS = 100;

  /** The driver tries twice a second, so by now a failure to connect is fresh news. */
  private static final long SECOND_TRY_NANOS = Duration.ofMillis(1_200).toNanos();

  private final @Nullable String uri;
  private final Duration timeout;
  private volatile @Nullable Database database;
  private volatile boolean closed;

  /** Does no I/O. Without a URI, every use fails with a message that asks for one. */
  public MongoLink(@Nullable String uri, Duration timeout) {
    this.uri = uri;
    this.timeout = timeout;
  }

  public boolean isSet() {
    return uri != null;
  }

  /** The URI without its secrets. */
  public String address() {
    return MongoUriText.shown(requireUri());
  }

  /** Runs queries. */
  public <T> T read(Function<Database, T> queries) {
    return run(queries, timeout, false);
  }

  /** Inserts. With no answer, the outcome is unknown. */
  public <T> T write(Function<Database, T> inserts) {
    return run(inserts, timeout, true);
  }

  /** Runs work that is safe to repeat and that the caller can do without, for half the time. */
  public <T> T attempt(Function<Database, T> work) {
    return run(work, timeout.dividedBy(2), false);
  }

  @Override
  public void close() {
    closed = true;
    Database open = database;
    if (open != null) {
      // Closing says goodbye to the server, which may not be listening.
      inBackground(open::close);
    }
  }

  /** The driver's socket reads ignore an interrupt, so another thread makes them. */
  private <T> T run(Function<Database, T> work, Duration patience, boolean writes) {
    String address = address();
    FutureTask<T> task = new FutureTask<>(() -> work.apply(database()));
    inBackground(task);
    try {
      return await(task, patience, writes);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw MongoFailure.explain(e, address, patience, writes);
    } catch (ExecutionException | TimeoutException e) {
      throw MongoFailure.explain(e, address, patience, writes);
    } finally {
      task.cancel(true);
    }
  }

  private <T> T await(Future<T> task, Duration patience, boolean writes)
      throws InterruptedException, ExecutionException, TimeoutException {
    long started = System.nanoTime();
    while (true) {
      try {
        return task.get(GLANCE_MILLIS, MILLISECONDS);
      } catch (TimeoutException notYet) {
        long waited = System.nanoTime() - started;
        if (waited >= patience.toNanos()) {
          throw notYet;
        }
        // The driver would go on knocking at a closed port until the time is up.
        Database open = database;
        Throwable down = open == null || writes ? null : open.whyAllServersAreDown();
        if (down != null && waited >= SECOND_TRY_NANOS) {
          throw new ExecutionException(down);
        }
      }
    }
  }

  private synchronized Database database() {
    Database open = database;
    if (open == null && !closed) {
      open = new Database(requireUri(), timeout);
      database = open;
    }
    if (open == null || closed) {
      close();
      throw RulesException.failed("closed", "The connection to MongoDB has been closed.");
    }
    return open;
  }

  private String requireUri() {
    if (uri == null) {
      throw RulesException.badInput(
          "No MongoDB is set. Pass --mongo URI, or use a profile that has one.");
    }
    return uri;
  }

  private static void inBackground(Runnable work) {
    Thread thread = new Thread(work, "ratectl-mongo");
    thread.setDaemon(true);
    thread.start();
  }
}
