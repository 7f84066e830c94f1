package dev.ratectl.rules.wait;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jetbrains.annotations.ApiStatus;

/**
 * Lets a blocking method throw what the asynchronous one beneath it failed with.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class Futures {

  private Futures() {}

  /** Like {@link CompletableFuture#join}, but does not wrap an unchecked exception. */
  public static <T> T join(CompletableFuture<T> future) {
    try {
      return future.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }
}
