package dev.ratectl.rules.timeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PauseSpanTest {
  private static final Instant SINCE = Instant.ofEpochSecond(10);

  /**
   * An event is P for a pause, R for a resume or T for a toggle, then + if it changed the state, =
   * if it did not or ? if that is not known, then its second.
   */
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          two pauses                      | P+11 R+12 P+13 R+14 | false | 11-12 13-14
          one that began before the range | P+1 R+2 P+3 R+12    | false | 3-12
          one that still holds            | P+3                 | true  | 3-now
          a repeated pause                | P+11 P=12 P?13 R+14 | false | 11-14
          a repeated resume               | R=11 R?12           | false | ''
          a resume with no pause          | R?12                | false | ''
          a real pause after such a one   | R?11 P+12 R+13      | false | 12-13
          a resume that ended something   | R+12                | false | ?-12
          only the repeat is on record    | R+5 P=11 R+12       | false | ?-12
          a resume left no record         | P+11 P+13 R=14      | false | 11-? 13-?
          the last resume left no record  | P+11                | false | 11-?
          the last pause left no record   | P+11 R+12           | true  | 11-12 ?-now
          a toggle may have gone any way  | P+11 T+12 R+13      | false | 11-? ?-13
          the present state is not known  | P+11                |       | 11-?
          """)
  void pairsPausesWithResumes(
      String name, String events, @Nullable Boolean pausedNow, String expected) {
    List<TimelineEvent> parsed =
        Arrays.stream(events.split(" ", -1)).map(PauseSpanTest::event).toList();

    assertThat(
            PauseSpan.within(SINCE, parsed, pausedNow).stream()
                .map(
                    span ->
                        second(span.start()) + "-" + (span.holds() ? "now" : second(span.end())))
                .collect(Collectors.joining(" ")))
        .isEqualTo(expected);
  }

  private static TimelineEvent event(String text) {
    return new TimelineEvent(
        Instant.ofEpochSecond(Long.parseLong(text.substring(2))),
        TimelineEvent.CHAIN,
        switch (text.charAt(0)) {
          case 'P' -> TimelineEvent.PAUSE;
          case 'R' -> TimelineEvent.RESUME;
          default -> TimelineEvent.TOGGLE;
        },
        TimelineEvent.EVERYONE,
        "ana",
        null,
        null,
        null,
        null,
        text.charAt(1) == '?' ? null : text.charAt(1) == '+',
        null);
  }

  private static String second(@Nullable TimelineEvent event) {
    return event == null ? "?" : Long.toString(event.time().getEpochSecond());
  }
}
