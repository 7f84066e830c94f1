package dev.ratectl.rules.redis;

import dev.ratectl.rules.text.Sha256;
import java.time.Duration;
import java.util.HexFormat;
import org.jetbrains.annotations.ApiStatus;

/**
 * The names of all Redis keys of a namespace. The hash tag in braces selects the cluster slot. A
 * caller's counters share one slot, and so do all the keys that belong to the namespace as a whole.
 *
 * <p>Not for applications. Its public signatures stay only because 1.0.0 exposed them.
 */
@ApiStatus.Internal
public final class Keys {
  private static final int MAX_PART_LENGTH = 128;

  private final String sharedPrefix;
  private final String counterPrefix;

  public Keys(String namespace) {
    sharedPrefix = "ratectl:{" + escape(namespace) + "}:";
    counterPrefix = "ratectl:" + escape(namespace) + ":c1:{";
  }

  /** A hash with the published revision. */
  public String rules() {
    return sharedPrefix + "rules";
  }

  /** A hash with the pause and the blocks. */
  public String incidents() {
    return sharedPrefix + "incidents";
  }

  /** A hash with the incidents that are not yet saved in MongoDB. */
  public String unsavedIncidents() {
    return incidents() + ":unsaved";
  }

  /** A hash with old resumes and unblocks, which a backup of MongoDB may lack. */
  public String liftedIncidents() {
    return incidents() + ":lifted";
  }

  /** A hash with the catalogue of block lists, and their entries. */
  @ApiStatus.Internal
  public String blockLists() {
    return sharedPrefix + "lists";
  }

  /** A string that changes whenever a counter is reset. */
  public String resets() {
    return sharedPrefix + "resets";
  }

  /** The channel that announces changes to the rules, the incidents, the lists and the resets. */
  public String changes() {
    return sharedPrefix + "changes";
  }

  /** A sorted set with one period of one series of statistics. */
  public String statistics(String series, Duration step, long period) {
    return sharedPrefix + "s1:" + series + ":" + step.toSeconds() + ":" + period;
  }

  /** A string with the last error of one kind that an enforcer got from the decision script. */
  @ApiStatus.Internal
  public String scriptError(RedisErrorKind kind) {
    return sharedPrefix + "e1:" + kind;
  }

  /** A counter, such as {@code ratectl:default:c1:{ip:192.0.2.7}:login:f}. */
  public String counter(String callerKind, String caller, String rule, String variant) {
    return counterPrefix + callerKind + ":" + escape(caller) + "}:" + escape(rule) + ":" + variant;
  }

  /**
   * Escapes one part of a key. Different texts give different results, and no result can end a hash
   * tag or act as a wildcard.
   */
  private static String escape(String text) {
    int plain = 0;
    while (plain < text.length() && isPlain(text.charAt(plain))) {
      plain++;
    }
    String escaped = plain == text.length() ? text : percentEncoded(text);
    return escaped.length() <= MAX_PART_LENGTH ? escaped : "#" + Sha256.hex(escaped, 32);
  }

  private static String percentEncoded(String text) {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (isPlain(c)) {
        out.append(c);
      } else if (c < 0x80) {
        out.append('%').append(HexFormat.of().toHexDigits((byte) c));
      } else {
        out.append("%u").append(HexFormat.of().toHexDigits(c));
      }
    }
    return out.toString();
  }

  private static boolean isPlain(char c) {
    return c < 0x80 && (Character.isLetterOrDigit(c) || "-_.@/".indexOf(c) >= 0);
  }
}
