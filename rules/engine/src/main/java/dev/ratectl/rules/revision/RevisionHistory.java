package dev.ratectl.rules.revision;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.diff.RuleSetDiff;
import dev.ratectl.rules.model.RuleSet;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * Reads who changed the rules in a range of time, and how. Each method asks one store.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class RevisionHistory {
  private static final int HEADERS_PER_CALL = 200;

  /** A revision holds a whole rule set, which may be megabytes long. */
  private static final int RULE_SETS_PER_CALL = 10;

  private static final int MAX_COMPARED = 100;

  /**
   * A revision without its rules.
   *
   * @param diff from the revision before it; null if the two were not compared, or one is damaged
   */
  public record Entry(
      long number,
      String author,
      Instant time,
      @Nullable String reason,
      @Nullable RuleSetDiff diff) {}

  private final MongoRevisionLog log;
  private final RedisRevisionStore redisStore;

  RevisionHistory(MongoRevisionLog log, RedisRevisionStore redisStore) {
    this.log = log;
    this.redisStore = redisStore;
  }

  /** Reads from MongoDB up to this many revisions since a time, newest first. */
  public List<Entry> since(Instant since, int limit) {
    List<StoredRevision> headers = headersSince(since, limit);
    if (headers.isEmpty()) {
      return List.of();
    }
    long newest = headers.get(0).number();
    long oldest = headers.get(headers.size() - 1).number();
    Map<Long, RuleSetDiff> diffs = diffs(newest, (int) Math.min(newest - oldest + 1, MAX_COMPARED));
    return headers.stream().map(header -> entry(header, diffs.get(header.number()))).toList();
  }

  /** Reads the one revision that Redis has. */
  public Optional<Entry> inRedis() {
    return redisStore.read().filter(stored -> stored.number() > 0).map(one -> entry(one, null));
  }

  /** 1.0.0 dated a revision by its writer's clock, so one old date does not end the search. */
  private List<StoredRevision> headersSince(Instant since, int limit) {
    List<StoredRevision> found = new ArrayList<>();
    long below = Long.MAX_VALUE;
    while (found.size() < limit) {
      List<StoredRevision> page = log.findHeadersBelow(below, HEADERS_PER_CALL);
      boolean any = found.addAll(page.stream().filter(one -> !one.time().isBefore(since)).toList());
      if (!any || page.size() < HEADERS_PER_CALL) {
        break;
      }
      below = page.get(page.size() - 1).number();
    }
    return found.subList(0, Math.min(limit, found.size()));
  }

  /** Compares this many revisions, from the newest down, each with the one before it. */
  private Map<Long, RuleSetDiff> diffs(long newest, int count) {
    Map<Long, RuleSetDiff> diffs = new HashMap<>();
    long laterNumber = newest + 1;
    RuleSet later = null;
    for (int left = count + 1; left > 0; ) {
      int asked = Math.min(left, RULE_SETS_PER_CALL);
      List<StoredRevision> page = new ArrayList<>(log.findBelow(laterNumber, asked));
      left -= asked;
      if (page.size() < asked) {
        page.add(StoredRevision.of(Revision.NONE));
        left = 0;
      }
      for (StoredRevision stored : page) {
        RuleSet rules = rulesUnlessDamaged(stored);
        if (rules != null && later != null) {
          diffs.put(laterNumber, RuleSetDiff.between(rules, later));
        }
        laterNumber = stored.number();
        later = rules;
      }
    }
    return diffs;
  }

  private static @Nullable RuleSet rulesUnlessDamaged(StoredRevision stored) {
    try {
      return stored.parse(MongoRevisionLog.STORE_NAME).rules();
    } catch (RulesException damaged) {
      return null;
    }
  }

  private static Entry entry(StoredRevision stored, @Nullable RuleSetDiff diff) {
    return new Entry(stored.number(), stored.author(), stored.time(), stored.reason(), diff);
  }
}
