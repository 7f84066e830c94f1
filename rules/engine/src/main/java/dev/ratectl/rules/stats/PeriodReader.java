package dev.ratectl.rules.stats;

import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.rules.redis.Session;
import io.lettuce.core.ScoredValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;

/** Reads many minutes or hours of statistics in few round trips. */
record PeriodReader(RedisLink redis, Keys keys) {
  /** At most 1 MB of sketches. */
  private static final int BATCH_PERIODS = 16;

  List<Map<String, Long>> readSets(
      StatisticsSeries series, TimeResolution resolution, List<Long> periods) {
    return readEach(
        periods, (session, period) -> readSet(session, series.key(keys, resolution, period)));
  }

  List<CallerSketch> readSketches(
      TopCallers.Kind kind, TimeResolution resolution, List<Long> periods) {
    List<String> texts =
        readInBatches(
            periods,
            (session, period) ->
                session.commands().get(CallerSketch.key(keys, kind, resolution, period)));
    return texts.stream().map(CallerSketch::parse).toList();
  }

  /** Reads large values, with room between the batches for the decisions that share Redis. */
  <T> List<T> readInBatches(
      List<Long> periods, BiFunction<Session, Long, CompletionStage<T>> reader) {
    List<T> values = new ArrayList<>();
    for (int from = 0; from < periods.size(); from += BATCH_PERIODS) {
      int to = Math.min(periods.size(), from + BATCH_PERIODS);
      values.addAll(readEach(periods.subList(from, to), reader));
    }
    return values;
  }

  private <T> List<T> readEach(
      List<Long> periods, BiFunction<Session, Long, CompletionStage<T>> reader) {
    return redis.read(
        session -> {
          List<CompletableFuture<T>> replies =
              periods.stream()
                  .map(period -> reader.apply(session, period).toCompletableFuture())
                  .toList();
          return CompletableFuture.allOf(replies.toArray(CompletableFuture<?>[]::new))
              .thenApply(done -> replies.stream().map(CompletableFuture::join).toList());
        });
  }

  static CompletionStage<Map<String, Long>> readSet(Session session, String key) {
    return session.commands().zrangeWithScores(key, 0, -1).thenApply(PeriodReader::counts);
  }

  private static Map<String, Long> counts(List<ScoredValue<String>> members) {
    Map<String, Long> counts = new HashMap<>();
    members.forEach(member -> counts.put(member.getValue(), (long) member.getScore()));
    return counts;
  }
}
