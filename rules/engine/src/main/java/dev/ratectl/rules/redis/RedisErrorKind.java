package dev.ratectl.rules.redis;

import static java.util.Objects.requireNonNullElse;

import io.lettuce.core.RedisCommandExecutionException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * The kinds of error that Redis replies with. The set is fixed, so it can label a metric.
 *
 * @hidden
 */
@ApiStatus.Internal
public enum RedisErrorKind {
  AUTHENTICATION("NOAUTH|WRONGPASS", "Check the user and password in the URI."),
  PERMISSION(
      "NOPERM|ACL|can't (?:run|access)",
      "Give the user the permissions that docs/stores.md lists."),
  OUT_OF_MEMORY("OOM", "Raise its maxmemory, or let it evict keys that have an expiry."),
  READ_ONLY("READONLY", "Use the primary's address, or Sentinel's."),
  WRITES_STOPPED(
      "MISCONF|NOREPLICAS",
      "Redis stops writes when it cannot save to disk, or has fewer replicas than"
          + " min-replicas-to-write. Check its log."),
  BUSY("BUSY|LOADING", "Wait until it has loaded its data, or stop the script that blocks it."),
  CLUSTER(
      "CLUSTERDOWN|MASTERDOWN|TRYAGAIN|MOVED|ASK|CROSSSLOT",
      "Check that every slot has a primary, and that the HELLO command is not disabled on a cluster."),
  DAMAGED_KEY(
      "WRONGTYPE|data string too short",
      "Another program may have written to ratectl's keys. `caller reset` clears a caller's counters."),
  UNKNOWN_COMMAND(
      "[Uu]nknown (?:Redis )?command",
      "Use Redis 6.2 or newer, with Lua scripts and the commands that docs/stores.md lists."),
  OTHER("(?!)", "Check Redis's log.");

  private final Pattern marker;
  private final String advice;

  RedisErrorKind(String marker, String advice) {
    this.marker = Pattern.compile("\\b(?:" + marker + ")\\b");
    this.advice = advice;
  }

  /**
   * Classifies an error reply. A script wraps the error of a command, so the marker can be
   * anywhere. The earliest one counts, because a reply may go on to quote a caller's id.
   */
  public static RedisErrorKind of(String reply) {
    RedisErrorKind found = OTHER;
    int earliest = reply.length();
    for (RedisErrorKind kind : values()) {
      Matcher match = kind.marker.matcher(reply);
      if (match.find() && match.start() < earliest) {
        found = kind;
        earliest = match.start();
      }
    }
    return found;
  }

  /** Returns Redis's error reply if that caused the failure, or null if Redis gave no reply. */
  public static @Nullable String replyIn(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof RedisCommandExecutionException) {
        return requireNonNullElse(cause.getMessage(), "");
      }
    }
    return null;
  }

  /** Returns the operator's next step, in complete sentences. */
  public String advice() {
    return advice;
  }

  /** Returns the name for a metric's label or a key, such as {@code out_of_memory}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
