package dev.ratectl.rules.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.rules.RulesException;
import java.time.Duration;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DurationsTest {
  @ParameterizedTest
  @CsvSource({
    "90, 90000",
    "090s, 90000",
    "1h30m, 5400000",
    "1H 30M, 5400000",
    "1d, 86400000",
    "250ms, 250",
    "2 minutes, 120000",
    "0, 0"
  })
  void readsTheUsualSpellings(String text, long millis) {
    assertThat(Durations.parse(text)).hasMillis(millis);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "m", "-5s", "1.5h", "1h30", "30m1h", "1m1m", "5x", "99999999999999999999d"})
  void refusesTheRestAndQuotesIt(String text) {
    assertThatThrownBy(() -> Durations.parse(text))
        .isInstanceOf(RulesException.class)
        .hasMessageStartingWith('"' + text + '"');
  }

  @Property(seed = "1", tries = 200)
  void readsWhatItPrints(@ForAll @LongRange(max = 1_000_000_000_000L) long millis) {
    assertThat(Durations.parse(Durations.format(Duration.ofMillis(millis)))).hasMillis(millis);
  }
}
