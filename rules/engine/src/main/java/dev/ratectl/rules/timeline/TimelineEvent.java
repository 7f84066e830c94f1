package dev.ratectl.rules.timeline;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One change that someone made to a plane. The subject, the author and the reason are untrusted
 * text.
 *
 * @param plane {@link #WEB2} or {@link #CHAIN}
 * @param action one lower-case word, such as {@link #PAUSE}
 * @param subject a bare address, network, user id, wallet or name, or {@link #EVERYONE}
 * @param kind what the subject is, such as {@code ip} or {@code user}; null if it says so itself
 * @param detail a few words on what changed, such as {@code for 1h}
 * @param until when a timed block ends, unless it is lifted before
 * @param changed false if the plane was already in that state; null if the record does not say
 * @param signature the transaction, for a change on chain
 */
public record TimelineEvent(
    Instant time,
    String plane,
    String action,
    String subject,
    String author,
    @Nullable String reason,
    @Nullable String kind,
    @Nullable String detail,
    @Nullable Instant until,
    @Nullable Boolean changed,
    @Nullable String signature) {
  public static final String WEB2 = "web2";
  public static final String CHAIN = "chain";

  public static final String PAUSE = "pause";
  public static final String RESUME = "resume";

  /** A pause or a resume whose record does not say which it was. */
  public static final String TOGGLE = "toggle";

  public static final String BLOCK = "block";
  public static final String UNBLOCK = "unblock";
  public static final String RESET = "reset";
  public static final String RULES = "rules";
  public static final String LIMITS = "limits";

  /** The kind of a subject that is the name of a block list. */
  public static final String LIST = "list";

  /** The subject of a change to the whole plane. */
  public static final String EVERYONE = "everyone";

  /** Returns the subject with its kind, such as {@code user alice}. */
  public String describeSubject() {
    return kind == null ? subject : kind + " " + subject;
  }
}
