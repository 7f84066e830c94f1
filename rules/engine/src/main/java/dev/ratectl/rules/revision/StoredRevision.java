package dev.ratectl.rules.revision;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.file.StoredRuleSetCodec;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A revision whose rules are in the text form that both stores hold. */
record StoredRevision(
    long number, String rules, String author, Instant time, @Nullable String reason) {
  static final int FORMAT = 1;

  static StoredRevision of(Revision revision) {
    return new StoredRevision(
        revision.number(),
        StoredRuleSetCodec.write(revision.rules()),
        revision.author(),
        revision.time(),
        revision.reason());
  }

  static void checkFormat(long format, String store) {
    if (format > FORMAT) {
      throw RulesException.failed(
          "newer_format",
          ("%s has rules in format %s, but this ratectl reads only up to format %s."
                  + " Upgrade ratectl.")
              .formatted(store, format, FORMAT));
    }
  }

  Revision parse(String store) {
    try {
      return new Revision(number, StoredRuleSetCodec.read(rules), author, time, reason);
    } catch (RulesException e) {
      throw new RulesException(
          RulesException.Kind.FAILED,
          e.code(),
          "Revision " + number + " in " + store + " cannot be read: " + e.getMessage(),
          e);
    }
  }
}
