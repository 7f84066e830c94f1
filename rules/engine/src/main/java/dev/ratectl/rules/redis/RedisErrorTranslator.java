package dev.ratectl.rules.redis;

import static java.util.Objects.requireNonNullElse;

import dev.ratectl.rules.RulesException;
import io.lettuce.core.RedisCommandExecutionException;
import io.lettuce.core.RedisConnectionException;
import java.security.GeneralSecurityException;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Translates the Redis client's exceptions into messages for an operator. */
final class RedisErrorTranslator {
  /** The JDK's messages for a certificate that does not list the host or the address. */
  private static final Pattern NAME_MISMATCH =
      Pattern.compile(
          "No (?:subject alternative (?:DNS )?names?|name) (?:present|matching (?:IP address )?(?<host>\\S+))");

  private final Throwable cause;
  private final String text;

  RedisErrorTranslator(Throwable thrown, String uri) {
    Throwable root = thrown;
    boolean connecting = false;
    while (!(root instanceof RulesException) && root.getCause() != null) {
      connecting |= root instanceof RedisConnectionException;
      root = root.getCause();
    }
    String error =
        requireNonNullElse(root.getMessage(), "the connection was closed").replaceAll("\\.$", "");
    boolean isReply = root instanceof RedisCommandExecutionException;
    boolean refusedLogin = (connecting && isReply) || error.contains("AUTH");
    text = EchoedPasswords.hide(error, uri, refusedLogin);
    // The reply is read from the cause again, for the log and the dashboard, and by a stack trace.
    cause = isReply && !text.equals(error) ? new RedisCommandExecutionException(text) : root;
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
          redis + " refused: " + text + "." + advice(address),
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
    return new RulesException(kind, "unreachable", redis + problem + advice(address), cause);
  }

  private boolean isErrorReply() {
    return cause instanceof RedisCommandExecutionException;
  }

  private String advice(String address) {
    RedisErrorKind kind = RedisErrorKind.of(text);
    if (kind == RedisErrorKind.AUTHENTICATION && address.contains("-sentinel://")) {
      return " " + kind.advice() + " Sentinel's own password goes into ?sentinelPassword=PASSWORD.";
    }
    if (kind != RedisErrorKind.OTHER) {
      return " " + kind.advice();
    }
    if (cause instanceof GeneralSecurityException) {
      return certificateAdvice(address);
    }
    return isErrorReply() ? "" : " Check the address, and that Redis is running.";
  }

  private String certificateAdvice(String address) {
    Matcher mismatch = NAME_MISMATCH.matcher(text);
    if (!mismatch.find()) {
      return " To trust a private CA, add ?cacert=FILE to the URI.";
    }
    String host = mismatch.group("host");
    if (host == null || address.matches(".*[/,\\[]" + Pattern.quote(host) + "(?:[]:,/].*)?")) {
      return " Connect by a host name that the certificate lists.";
    }
    String remedy =
        address.contains("-sentinel://")
            ? " Sentinel announces an address that the server's certificate does not list. Set"
                + " resolve-hostnames and announce-hostnames in Sentinel, and monitor the primary by name"
            : " The cluster announces an address that the node's certificate does not list. Set"
                + " cluster-announce-hostname on every node (Redis 7 or newer)";
    return remedy
        + ", or add the addresses to the certificates. With a private CA, you can instead add"
        + " verifyPeer=CA to the URI's parameters, which accepts any certificate from that CA.";
  }
}
