package dev.ratectl.rules.redis;

import static java.util.Objects.requireNonNullElse;

import dev.ratectl.rules.RulesException;
import io.lettuce.core.RedisCommandExecutionException;
import io.lettuce.core.RedisConnectionException;
import java.util.concurrent.TimeoutException;

/** Translates the Redis client's exceptions into messages for an operator. */
final class RedisErrorTranslator {
  private final Throwable cause;
  private final String text;

  RedisErrorTranslator(Throwable thrown, String uri) {
    Throwable root = thrown;
    boolean connecting = false;
    while (!(root instanceof RulesException) && root.getCause() != null) {
      connecting |= root instanceof RedisConnectionException;
      root = root.getCause();
    }
    cause = root;
    String error =
        requireNonNullElse(root.getMessage(), "the connection was closed").replaceAll("\\.$", "");
    boolean refusedLogin = (connecting && isErrorReply()) || error.contains("AUTH");
    text = EchoedPasswords.hide(error, uri, refusedLogin);
  }

  /**
   * Returns whether a new connection might help. For example, a demoted primary keeps its sockets
   * open but refuses writes.
   */
  boolean needsNewSession() {
    return isErrorReply()
        ? text.contains("READONLY") || text.contains("CLUSTERDOWN")
        : !(cause instanceof InterruptedException || cause instanceof RulesException);
  }

  RulesException translate(String address, String waited, boolean sent) {
    if (cause instanceof RulesException explained) {
      return explained;
    }
    String redis = "Redis at " + address;
    if (isErrorReply()) {
      return new RulesException(
          RulesException.Kind.FAILED,
          "refused",
          redis + " refused: " + text + "." + advice(),
          cause);
    }
    RulesException.Kind kind = sent ? RulesException.Kind.UNKNOWN : RulesException.Kind.FAILED;
    if (cause instanceof InterruptedException) {
      return new RulesException(
          kind, "interrupted", "Interrupted while waiting for " + redis + ".", cause);
    }
    String problem =
        cause instanceof TimeoutException
            ? " did not answer within " + waited + "."
            : " cannot be reached: " + text + ".";
    return new RulesException(kind, "unreachable", redis + problem + advice(), cause);
  }

  private boolean isErrorReply() {
    return cause instanceof RedisCommandExecutionException;
  }

  private String advice() {
    if (text.contains("NOAUTH") || text.contains("WRONGPASS")) {
      return " Check the user and password in the URI.";
    }
    if (text.contains("NOPERM") || text.contains("ACL") || text.contains("can't run")) {
      return " Give the user the permissions that docs/stores.md lists.";
    }
    if (text.contains("READONLY")) {
      return " Use the primary's address, or Sentinel's.";
    }
    if (text.contains("OOM ")) {
      return " Raise its maxmemory, or let it evict keys that have an expiry.";
    }
    if (cause instanceof java.security.GeneralSecurityException) {
      return " To trust a private CA, add ?cacert=FILE to the URI.";
    }
    return isErrorReply() ? "" : " Check the address, and that Redis is running.";
  }
}
