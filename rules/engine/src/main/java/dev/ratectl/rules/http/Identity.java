package dev.ratectl.rules.http;

import org.jspecify.annotations.Nullable;

/** Who a request is known to come from. A null user is anonymous. */
public record Identity(@Nullable String user, @Nullable String plan) {
  public static final Identity ANONYMOUS = new Identity(null, null);
}
