package dev.ratectl.rules.replay;

import static dev.ratectl.rules.replay.TestLogs.NOON;
import static dev.ratectl.rules.replay.TestLogs.line;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.replay.source.LogSource;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AccessLogTest {
  private final List<LogRequest> requests = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1.2.3.4 - ann b [01/Mar/2024:12:00:00 +0000] \"POST /caf%C3%A9?q=\\\" HTTP/1.1\" 200 5",
        "1.2.3.4 - ann b [01/MAR/2024:13:30:00 +0130] \"POST /caf\\xC3\\xA9\" 200 5 \"-\" \"cut of",
        "::ffff:1.2.3.4 id ann b [2024-03-01T07:00:00-05:00] \"POST /café HTTP/2.0\"",
        "{\"remote_addr\":\"1.2.3.4\",\"remote_user\":\"ann b\",\"request\":\"POST /café HTTP/1.1\","
            + "\"upstream\":{\"time\":1},\"time_local\":\"01/Mar/2024:12:00:00 +0000\"}",
        "{\"remote_addr\":\"1.2.3.4\",\"remote_user\":\"ann b\",\"request_method\":\"POST\","
            + "\"request_uri\":\"/café?x\",\"msec\":1709294400.000}",
        "{\"IP\":\"1.2.3.4\",\"user\":\"ann b\",\"method\":\"post\",\"uri\":\"/café\","
            + "\"time\":\"2024-03-01 12:00:00\"}"
      })
  void eachFormatGivesTheSameRequest(String line) {
    read(line);

    Request expected = Request.of("1.2.3.4", "/café").withUser("ann b", null).withMethod("POST");
    assertThat(requests).containsExactly(new LogRequest(NOON, expected));
  }

  @Test
  void badLinesAreCountedAndTheFirstFewAreNamed() {
    String good = "1.2.3.4 - - [01/Mar/2024:12:00:00 +0000] \"GET / HTTP/1.1\" 200 5";
    LogSummary summary =
        read(
            String.join(
                "\r\n",
                good,
                "",
                good.replace("1.2.3.4", "example.com"),
                good.replace("01/Mar", "30/Feb"),
                good.replace("12:00:00", "12:00:61"),
                good.replace("GET / HTTP/1.1", "-"),
                good.replace("GET / HTTP/1.1", "\\x16\\x03\\x01 x"),
                good.substring(0, 47),
                "{\"remote_addr\":",
                "x".repeat(1_000_000),
                good + " \"" + "x".repeat(1_000_000)));

    assertThat(requests).hasSize(2).allMatch(each -> each.request().user() == null);
    assertThat(summary.warnings())
        .containsExactly(
            "skipped 8 lines that lacked an address, a time or a request: lines 3, 4, 5, 6, 7 and"
                + " more.");
  }

  @Test
  void aLogWithNoUsableLineShowsItsFirstLineAndWhatItLacks() {
    assertThatThrownBy(() -> read("date,\033[2Jip\n1,2"))
        .hasMessageContainingAll(
            "\"date,\\u001b[2Jip\"",
            "first line is in no format that ratectl recognises",
            "needs an IP address, a time and a request",
            "--log-format");
    assertThatThrownBy(
            () -> read("example.com - - [01/Mar/2024:12:00:00 +0000] \"GET / HTTP/1.1\" 200 5\n"))
        .hasMessageContaining("first line lacks an IP address:");
    assertThatThrownBy(() -> read("")).hasMessageContaining("is empty");
  }

  @Test
  void linesUpToTenMinutesLateComeOutInTimeOrderWithTiesInFileOrder() {
    Random random = new Random(5);
    List<LogRequest> expected = new ArrayList<>();
    StringBuilder log = new StringBuilder();
    for (int i = 0; i < 5000; i++) {
      long millis = NOON + i * 500L - random.nextInt(2401) * 250L;
      expected.add(new LogRequest(millis, Request.of("1.2.3.4", "/" + i)));
      log.append(line(millis, "/" + i));
    }
    expected.sort(Comparator.comparingLong(LogRequest::millis));

    assertThat(read(log.toString()).warnings()).isEmpty();
    assertThat(requests).isEqualTo(expected);
  }

  @Test
  void aLineThatIsLaterStillCountsAtTheTimeReachedWithAWarning() {
    LogSummary summary =
        read(
            line(NOON, "/a") + line(NOON + 3_600_000, "/b").repeat(4) + line(NOON - 1000, "/late"));

    assertThat(requests).extracting(each -> each.millis() - NOON).startsWith(0L, 0L, 3600000L);
    assertThat(summary.warnings()).singleElement().asString().startsWith("1 line came too late");
  }

  @Test
  void oneLineFromTheFutureDoesNotEndReordering() {
    long future = NOON + 400 * 86_400_000L;

    read(line(future, "/future") + line(NOON + 1000, "/second") + line(NOON, "/first"));

    assertThat(paths()).containsExactly("/first", "/second", "/future");
  }

  @Test
  void aFloodWithinOneSecondIsReleasedBeforeTheLogEnds() {
    ByteArrayInputStream flood = stream(line(NOON, "/a").repeat(20_000).getBytes(UTF_8));
    List<Integer> unread = new ArrayList<>();

    LogSummary summary =
        new AccessLog(List.of(LogSource.of(flood, "log")), LogOptions.DEFAULT, 10_000)
            .read(each -> unread.add(flood.available()), at -> {});

    assertThat(unread).hasSize(20_000).first().matches(bytes -> bytes > 1_000_000);
    assertThat(summary.lateLines()).isZero();
  }

  private List<String> paths() {
    return requests.stream().map(each -> each.request().path().toString()).toList();
  }

  private LogSummary read(String log) {
    return read(stream(log.getBytes(UTF_8)));
  }

  private LogSummary read(InputStream log) {
    return AccessLog.of(log, "log").read(requests::add, bytes -> {});
  }

  private static ByteArrayInputStream stream(byte[] bytes) {
    return new ByteArrayInputStream(bytes);
  }
}
