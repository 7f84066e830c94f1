package dev.ratectl.rules.mongo;

import com.mongodb.MongoCommandException;
import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.wait.Patience;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * A process's single MongoDB client. It connects on first use, and every wait has a timeout.
 *
 * <p>Not for applications. Its public signatures stay only because 1.0.0 exposed them.
 */
@ApiStatus.Internal
public final class MongoLink implements AutoCloseable {

  /** The driver retries twice per second, so after this long a connection failure is up to date. */
  private static final Duration FAIL_FAST_AFTER = Duration.ofMillis(1_200);

  private final @Nullable String uri;
  private final Patience patience;
  private volatile @Nullable Database database;
  private volatile boolean closed;

  /** Does no I/O. Without a URI, every use fails with a message that asks for one. */
  public MongoLink(@Nullable String uri, Patience patience) {
    this.uri = uri;
    this.patience = patience;
  }

  public boolean isSet() {
    return uri != null;
  }

  /** Returns the URI without its secrets. */
  public String address() {
    return MongoUriSyntax.redact(requireUri());
  }

  /** Runs read-only queries. */
  public <T> T read(Function<Database, T> queries) {
    return run(queries, patience.left(), false);
  }

  /** Runs inserts. If MongoDB does not answer, the outcome is unknown. */
  public <T> T write(Function<Database, T> inserts) {
    return run(inserts, patience.left(), true);
  }

  /** Runs optional work that is safe to repeat, and gives it only half of the remaining time. */
  public <T> T attempt(Function<Database, T> work) {
    return run(work, patience.left().dividedBy(2), false);
  }

  /** Returns whether a call failed because the user's role lacks a privilege. */
  @ApiStatus.Internal
  public static boolean lacksPrivilege(RulesException failure) {
    // Error 13 also answers a client that has not logged in, and Atlas has a code of its own.
    return failure.getCause() instanceof MongoCommandException refusal
        && (refusal.getErrorMessage().startsWith("not authorized")
            || refusal.getErrorMessage().startsWith("user is not allowed"));
  }

  @Override
  public void close() {
    closed = true;
    Database open = database;
    if (open != null) {
      // Closing contacts the server, which may not respond, so do not wait for it.
      inBackground(open::close);
    }
  }

  /** Runs the work on another thread, because the driver's socket reads ignore interrupts. */
  private <T> T run(Function<Database, T> work, Duration maxWait, boolean writes) {
    MongoErrorTranslator errors = new MongoErrorTranslator(address(), writes);
    FutureTask<T> task = new FutureTask<>(() -> work.apply(database()));
    inBackground(task);
    try {
      return patience.await(task, maxWait, writes ? waited -> {} : this::failFastIfDown);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw errors.translate(e, patience.describe(maxWait), false);
    } catch (ExecutionException | TimeoutException e) {
      Database open = database;
      throw errors.translate(e, patience.describe(maxWait), open != null && open.lacksPrimary());
    } finally {
      task.cancel(true);
    }
  }

  /** Fails early, because the driver would keep retrying a closed port until the timeout. */
  private void failFastIfDown(Duration waited) throws ExecutionException {
    Database open = database;
    Throwable down = open == null ? null : open.failureIfAllServersDown();
    if (down != null && waited.compareTo(FAIL_FAST_AFTER) >= 0) {
      throw new ExecutionException(down);
    }
  }

  private synchronized Database database() {
    Database open = database;
    if (open == null && !closed) {
      open = new Database(requireUri(), patience.timeout());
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
