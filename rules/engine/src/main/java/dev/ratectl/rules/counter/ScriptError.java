package dev.ratectl.rules.counter;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.redis.RedisErrorKind;
import org.jspecify.annotations.Nullable;

/**
 * An error that Redis replied with in place of a verdict.
 *
 * @param reply Redis's own words, with any password masked. They may quote a caller's id
 */
public record ScriptError(RedisErrorKind kind, String reply) {
  private static final int MAX_REPLY_LENGTH = 300;

  /** Returns null if Redis gave no reply, as after a timeout. */
  static @Nullable ScriptError in(RulesException failure) {
    String reply = RedisErrorKind.replyIn(failure);
    if (reply == null) {
      return null;
    }
    return new ScriptError(
        RedisErrorKind.of(reply),
        reply.length() <= MAX_REPLY_LENGTH ? reply : reply.substring(0, MAX_REPLY_LENGTH) + "…");
  }

  /** Describes the error and the next step, for a log or a report. */
  public String message() {
    return "Redis refused a decision: "
        + reply.strip().replaceAll("\\.$", "")
        + ". "
        + kind.advice();
  }
}
