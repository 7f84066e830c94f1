package dev.ratectl.rules.revision;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How the copy in Redis differs from the newest revision in MongoDB.
 *
 * @param stored the number of MongoDB's newest revision
 * @param published the number of Redis's copy, or 0
 */
public record Drift(Kind kind, long stored, long published) {
  /** A sync repairs every kind. A running enforcer repairs {@code EMPTY} and {@code BEHIND}. */
  public enum Kind {
    NONE,
    EMPTY,
    BEHIND,
    AHEAD,
    /** The revision numbers are the same, but the rules differ. */
    DIVERGED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  static Drift between(@Nullable StoredRevision stored, @Nullable StoredRevision published) {
    long storedNumber = stored == null ? 0 : stored.number();
    long publishedNumber = published == null ? 0 : published.number();
    Kind kind;
    if (publishedNumber != storedNumber) {
      kind =
          publishedNumber > storedNumber
              ? Kind.AHEAD
              : publishedNumber == 0 ? Kind.EMPTY : Kind.BEHIND;
    } else {
      boolean same =
          stored == null || published == null || stored.rules().equals(published.rules());
      kind = same ? Kind.NONE : Kind.DIVERGED;
    }
    return new Drift(kind, storedNumber, publishedNumber);
  }

  /** Describes the drift in one sentence, for an operator. */
  public String describe() {
    return switch (kind) {
      case NONE -> "Redis and MongoDB agree, at revision " + stored + ".";
      case EMPTY -> "Redis holds no rules, and MongoDB is at revision " + stored + ".";
      case BEHIND, AHEAD ->
          "Redis is %s: it is at revision %s, and MongoDB at %s."
              .formatted(kind, published, stored);
      case DIVERGED -> "Redis and MongoDB hold different rules as revision " + stored + ".";
    };
  }

  /** Redis never moves to a lower revision, so only a higher number can replace such a copy. */
  boolean needsNewRevision() {
    return kind == Kind.AHEAD || kind == Kind.DIVERGED;
  }
}
