package dev.ratectl.rules.replay.format;

import static dev.ratectl.rules.replay.format.LogSamples.only;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.ratectl.rules.replay.format.LogSamples.Sample;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.json.JsonMapper;

class LogWrappersTest {
  private static final JsonMapper JSON = new JsonMapper();
  private static final String STAMP = "2024-03-01T12:00:09.123456789Z ";
  private static final String LINE = LogSamples.line("nginx main");

  private final LogLineParser parser = LogSamples.parser();

  static Stream<Arguments> wrappers() {
    String bytes = "{\"MESSAGE\":%s,\"__REALTIME_TIMESTAMP\":\"1709294409000000\"}";
    return Stream.of(
        wrapper("Docker json-file", line -> docker("stdout", line + "\r\n")),
        wrapper("journalctl JSON", line -> journal("", line, false)),
        wrapper("journalctl JSON", line -> bytes.formatted(unsigned(line + "\r"))),
        prefix("Kubernetes CRI", STAMP + "stdout F "),
        prefix("docker compose logs", "web-1  | "),
        prefix("docker compose logs", "\033[36mweb_1   |\033[0m "),
        prefix("docker compose logs", "\033[36mweb-1 | \033[0m"),
        prefix("timestamped lines in docker compose logs", "web-1  | " + STAMP),
        prefix("timestamped lines", STAMP),
        prefix("kubectl logs", "[pod/web-5f2b/nginx] "),
        prefix("timestamped lines in kubectl logs", "[pod/web-5f2b/nginx] " + STAMP),
        prefix("syslog", "Mar  1 12:00:09 web1 nginx: "),
        prefix("syslog", "Mar 01 12:00:09.123456 web1 docker/web[64]: "),
        prefix("syslog", "<134>Mar  1 12:00:09 haproxy[64]: "),
        prefix("syslog", "2024-03-01T13:00:09+0100 web1 caddy[64]: "),
        prefix("syslog", "Fri 2024-03-01 12:00:09 UTC web1 caddy[64]: "),
        prefix("syslog", "[   73.123456] web1 caddy[64]: "),
        prefix("syslog", "[864073.123456 <    0.000120 >] web1 caddy[64]: "),
        prefix("syslog", "févr. 29 12:00:09 web1 caddy[64]: "),
        prefix("syslog", " 3月 01 12:00:09 web1 caddy[64]: "),
        prefix("syslog", "1709294409.123456 web1 caddy[64]: "),
        prefix("syslog", "<134>1 " + STAMP + "web1 nginx 64 - - \uFEFF"),
        prefix("syslog", "<134>1 " + STAMP + "web1 nginx 64 - [a b=\"c\\] d\"][e] "),
        wrapper(
            "syslog in Docker json-file in docker compose logs",
            line -> "logs-1 | " + docker("stdout", "Mar  1 12:00:09 web1 x: " + line + "\n")));
  }

  @ParameterizedTest
  @MethodSource("wrappers")
  void aWrapperChangesNothingInAnyFormat(String name, UnaryOperator<String> wrap) {
    for (Sample sample : LogSamples.all()) {
      LogLineParser wrapped = LogSamples.parser();
      assertThat(wrapped.parse(wrap.apply("starting up"))).isNull();
      assertThat(wrapped.skipped()).isTrue();

      assertThat(LogSamples.read(wrapped, sample.lines().stream().map(wrap).toList()))
          .as(wrap.apply(sample.text()))
          .isEqualTo(LogSamples.read(parser, sample.lines()));
      assertThat(wrapped.formats()).containsExactly(sample.format() + " in " + name);
    }
  }

  @Test
  void aLineThatIsSplitAnywhereIsJoinedAcrossOtherStreamsAndContainers() {
    LogLine whole = only(parser, LINE);
    for (int at = 1; at < LINE.length(); at++) {
      String start = LINE.substring(0, at);
      String end = LINE.substring(at);
      String cri = STAMP + "stdout ";
      List<List<String>> logs =
          List.of(
              List.of(cri + "P " + start, STAMP + "stderr F noise", cri + "P " + end, cri + "F"),
              List.of(
                  "a | " + cri + "P " + start, "b | " + cri + "F noise", "a | " + cri + "F " + end),
              List.of(
                  docker("stdout", start),
                  docker("stderr", "noise\n"),
                  docker("stdout", end + "\n")),
              List.of(
                  journal("a", start, true),
                  journal("b", "noise", false),
                  journal("a", end, false)));
      for (List<String> log : logs) {
        assertThat(LogSamples.read(parser, log)).as("%s", log).containsExactly(whole);
      }
    }
    assertThat(parser.unfinishedLines()).isZero();
  }

  @Test
  void aLineThatNeverEndsKeepsOnlyItsStart() {
    String piece = STAMP + "stdout P " + "x".repeat(16_384);
    assertThat(parser.parse(STAMP + "stdout P " + LINE.replaceAll("curl.*", ""))).isNull();
    assertThat(LogSamples.read(parser, Collections.nCopies(10, piece))).isEmpty();
    assertThat(parser.skipped()).isFalse();
    assertThat(parser.unfinishedLines()).isEqualTo(1);

    LogLine line = only(parser, STAMP + "stdout F \" \"198.51.100.1\"");

    assertThat(line.address()).isEqualTo(LogSamples.CLIENT);
    assertThat(line.forwardedFor()).isEmpty();
  }

  @Test
  void onlyTheLatestStreamsKeepTheirPartialLines() {
    for (int i = 0; i < 100; i++) {
      assertThat(parser.parse(journal("c" + i, LINE.substring(0, 20), true))).isNull();
    }

    assertThat(parser.parse(journal("c0", LINE.substring(20), false))).isNull();
    assertThat(parser.parse(journal("c99", LINE.substring(20), false))).isNotNull();
    assertThat(parser.unfinishedLines()).isEqualTo(99);
  }

  @Test
  void aShippersRecordWithDockersFieldsIsReadByItsOwn() {
    String record =
        "{\"log\":\"text\",\"stream\":\"stdout\",\"time\":\"2024-03-01T12:00:05Z\","
            + "\"remote_addr\":\"2001:db8::7\",\"request\":\"GET /a\"}";

    assertThat(only(parser, record).target()).isEqualTo("/a");
  }

  private static Arguments wrapper(String name, UnaryOperator<String> wrap) {
    return arguments(name, wrap);
  }

  private static Arguments prefix(String name, String prefix) {
    return wrapper(name, line -> prefix + line);
  }

  private static String docker(String stream, String text) {
    return JSON.writeValueAsString(Map.of("log", text, "stream", stream, "time", STAMP.strip()));
  }

  private static String journal(String container, String text, boolean partial) {
    return JSON.writeValueAsString(
        Map.of(
            "__REALTIME_TIMESTAMP",
            "1709294409000000",
            "MESSAGE",
            text,
            "CONTAINER_ID",
            container,
            "CONTAINER_PARTIAL_MESSAGE",
            String.valueOf(partial)));
  }

  private static List<Integer> unsigned(String text) {
    List<Integer> numbers = new ArrayList<>();
    for (byte each : text.getBytes(UTF_8)) {
      numbers.add(Byte.toUnsignedInt(each));
    }
    return numbers;
  }
}
