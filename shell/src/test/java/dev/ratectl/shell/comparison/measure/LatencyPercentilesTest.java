package dev.ratectl.shell.comparison.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LatencyPercentilesTest {
  @ParameterizedTest
  @CsvSource({"1, 1, 1", "20, 10, 20", "99, 50, 99", "100, 50, 99", "500, 250, 495"})
  void aPercentileIsATimeThatWasSeen(int samples, double p50, double p99) {
    List<Duration> slowestFirst =
        IntStream.range(0, samples).mapToObj(i -> Duration.ofMillis(samples - i)).toList();

    assertThat(LatencyPercentiles.of(slowestFirst))
        .isEqualTo(new LatencyPercentiles(p50, p99, samples));
  }
}
