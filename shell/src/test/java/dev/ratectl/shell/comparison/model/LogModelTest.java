package dev.ratectl.shell.comparison.model;

import static dev.ratectl.shell.comparison.model.Contender.SOLANA_FIXED_WINDOW;
import static dev.ratectl.shell.comparison.model.Contender.SOLANA_TOKEN_BUCKET;
import static dev.ratectl.shell.comparison.model.Contender.WEB2_FIXED_WINDOW;
import static dev.ratectl.shell.comparison.model.Contender.WEB2_SLIDING_WINDOW;
import static dev.ratectl.shell.comparison.model.Contender.WEB2_TOKEN_BUCKET;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.ratectl.chain.limiter.Mode;
import dev.ratectl.chain.model.BucketModel;
import dev.ratectl.rules.replay.AccessLog;
import java.io.ByteArrayInputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LogModelTest {
  private static final ComparedLimit TWO_IN_TEN = new ComparedLimit(2, 10, 2, Mode.FIXED_WINDOW);

  @Test
  void aFixedWindowLetsMoreThroughAtItsEdgeThanASlidingOne() {
    ModelledResult model = run(new LogModel(TWO_IN_TEN, 20), SampleLogs.straddling("/login"));

    assertThat(model.outcomes())
        .containsExactly(
            new ModelledResult.Outcome(WEB2_FIXED_WINDOW, 5, 1, 3, 0),
            new ModelledResult.Outcome(WEB2_SLIDING_WINDOW, 4, 2, 2, 1),
            new ModelledResult.Outcome(WEB2_TOKEN_BUCKET, 4, 2, 2, 1),
            new ModelledResult.Outcome(SOLANA_FIXED_WINDOW, 5, 1, 3, 0),
            new ModelledResult.Outcome(SOLANA_TOKEN_BUCKET, 4, 2, 2, 1));
    assertThat(model.disagreements())
        .containsExactly(
            new ModelledResult.Disagreement(
                List.of(WEB2_FIXED_WINDOW, SOLANA_FIXED_WINDOW),
                1,
                Instant.parse("2024-03-01T00:00:10Z"),
                "192.0.2.1",
                "GET /login"));
  }

  @Test
  void thePlanesDisagreeWithinASecondBecauseTheChainsClockHasNoFractions() {
    String line =
        "{\"remote_addr\":\"192.0.2.1\",\"time_iso8601\":\"2024-03-01T00:00:%sZ\",\"request\":\"GET / HTTP/1.1\"}\n";
    String log = line.formatted("00.900") + line.formatted("01.100");

    ModelledResult model =
        run(new LogModel(new ComparedLimit(1, 1, 1, Mode.FIXED_WINDOW), 20), log);

    assertThat(model.outcome(SOLANA_FIXED_WINDOW).allowed()).isEqualTo(2);
    assertThat(model.outcome(WEB2_FIXED_WINDOW).allowed()).isEqualTo(1);
    assertThat(model.outcome(WEB2_FIXED_WINDOW).differing()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"1, 3, 7, 3", "2, 2, 5, 9", "3, 6, 4, 1"})
  void forgettingIdleCallersChangesNoFigure(long seed, long limit, long window, long burst) {
    ComparedLimit compared = new ComparedLimit(limit, window, burst, Mode.TOKEN_BUCKET);
    Random random = new Random(seed);
    Map<String, List<Long>> times = new TreeMap<>();
    StringBuilder log = new StringBuilder();
    long now = 0;
    for (int i = 0; i < 3000; i++) {
      now += random.nextInt(8) > 0 ? 0 : random.nextInt(5) * random.nextInt(5);
      String address = "192.0.2." + random.nextInt(1 + random.nextInt(12));
      times.computeIfAbsent(address, key -> new ArrayList<>()).add(now);
      log.append(SampleLogs.requests(address, "/", now));
    }

    ModelledResult model = run(new LogModel(compared, 20), log.toString());

    for (Contender contender : List.of(SOLANA_FIXED_WINDOW, SOLANA_TOKEN_BUCKET)) {
      long allowed = 0;
      long worst = 0;
      for (List<Long> all : times.values()) {
        BucketModel bucket = new BucketModel(all.get(0));
        List<Long> passed =
            all.stream()
                .filter(at -> bucket.consume(compared.chainLimits(contender), at).isEmpty())
                .toList();
        allowed += passed.size();
        for (long start : passed) {
          worst =
              Math.max(
                  worst, passed.stream().filter(at -> at >= start && at < start + window).count());
        }
      }
      assertThat(model.outcome(contender).allowed()).isEqualTo(allowed);
      assertThat(model.outcome(contender).worstBurst()).isEqualTo(worst);
    }
    assertThat(model.outcome(WEB2_TOKEN_BUCKET).differing()).isZero();
    assertThat(model.outcome(WEB2_SLIDING_WINDOW).worstBurst()).isEqualTo(limit);
    assertThat(model.callers()).isEqualTo(times.size());
    assertThat(model.timeline().requests()).hasSizeLessThanOrEqualTo(120);
    assertThat(model.timeline().requests().stream().mapToLong(Long::longValue).sum())
        .isEqualTo(3000);
  }

  @Test
  void onlyActiveCallersUseMemoryAndAnOverflowIsReported() {
    String log =
        IntStream.range(0, 200)
            .mapToObj(i -> SampleLogs.requests("192.0.2." + i, "/", i))
            .collect(Collectors.joining());

    ModelledResult large = run(new LogModel(TWO_IN_TEN, 20), log);

    assertThat(large.callers()).isEqualTo(200);
    assertThat(large.maxActiveCallers()).isEqualTo(11);
    assertThat(large.warnings()).isEmpty();
    assertThat(run(new LogModel(TWO_IN_TEN, 5), log).warnings())
        .singleElement()
        .asString()
        .contains("-Xmx");
  }

  @Test
  void theDistinctCountIsExactUpToItsCapacityAndCloseBeyondIt() {
    DistinctCounter large = new DistinctCounter(200_000);
    DistinctCounter small = new DistinctCounter(10_000);
    for (int i = 0; i < 300_000; i++) {
      int n = i % 150_000;
      String address = "10." + (n >> 16) + "." + (n >> 8 & 255) + "." + (n & 255);
      large.add(address);
      small.add(address);
    }

    assertThat(large.isEstimate()).isFalse();
    assertThat(large.count()).isEqualTo(150_000);
    assertThat(small.isEstimate()).isTrue();
    assertThat(small.count()).isCloseTo(150_000, withinPercentage(4));
  }

  private static ModelledResult run(LogModel model, String log) {
    return model.read(
        AccessLog.of(new ByteArrayInputStream(log.getBytes(UTF_8)), "log"), "log", bytes -> {});
  }
}
