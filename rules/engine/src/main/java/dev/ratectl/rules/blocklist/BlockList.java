package dev.ratectl.rules.blocklist;

import static java.util.Objects.requireNonNull;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.text.QuotedText;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One list, without its entries. The names of the components are part of the stored format.
 *
 * <p>A single block of a header is stored as a list with that one entry, and is named after it. No
 * other list can have such a name, because {@link #checkName} refuses an equals sign.
 *
 * @param digest the SHA-256 of the stored entries
 * @param bytes the length of the stored entries
 * @param until when the list ends by Redis's clock, or null if it does not
 */
public record BlockList(
    String name,
    int entries,
    String digest,
    int bytes,
    @Nullable Instant until,
    String author,
    Instant time,
    @Nullable String reason) {
  private static final int MAX_NAME_LENGTH = 100;

  public BlockList {
    requireNonNull(name);
    requireNonNull(author);
    requireNonNull(time);
    if (!digest.matches("[0-9a-f]{64}") || bytes < 1 || bytes > BlockListEntries.MAX_BYTES) {
      throw new IllegalArgumentException("The digest or the length is invalid.");
    }
  }

  /** Returns the name, or throws a {@code BAD_INPUT} if a new list may not have it. */
  public static String checkName(String name) {
    if (name.length() > MAX_NAME_LENGTH
        || !name.matches("[\\p{L}\\p{N}_][\\p{L}\\p{M}\\p{N}_.-]*")) {
      throw RulesException.badInput(
          "%s cannot be the name of a list. Use up to %s letters, digits, dots, hyphens and underscores, and start with a letter or a digit."
              .formatted(QuotedText.of(name), MAX_NAME_LENGTH));
    }
    return name;
  }

  /** Returns the header whose single block has this name, or null for the name of a real list. */
  public static Subject.@Nullable Header headerNamed(String name) {
    return isHeader(name) ? new Subject.Header(name) : null;
  }

  boolean isSingleBlock() {
    return isHeader(name);
  }

  /** A hash of a kind that only a newer version knows is treated as the name of a real list. */
  private static boolean isHeader(String name) {
    return name.indexOf('=') >= 0 && Subject.Header.isValidId(name);
  }

  public boolean holdsAt(Instant now) {
    return until == null || now.isBefore(until);
  }

  /** Describes one of its entries in the form that a single block has. */
  Incident blockOn(Subject entry) {
    return new Incident(
        entry,
        true,
        until,
        time.toEpochMilli(),
        author,
        time,
        reason,
        isSingleBlock() ? null : name);
  }
}
