package dev.ratectl.rules.http;

import org.jspecify.annotations.Nullable;

/** The known sender of a request. A null user means that the sender is anonymous. */
public record Identity(@Nullable String user, @Nullable String plan) {
  public static final Identity ANONYMOUS = new Identity(null, null);
}
