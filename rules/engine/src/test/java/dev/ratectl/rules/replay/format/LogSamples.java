package dev.ratectl.rules.replay.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.model.ClientAddress;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** One request in every format, written from each vendor's description of it. */
final class LogSamples {
  static final long TIME = Instant.parse("2024-03-01T12:00:05Z").toEpochMilli();
  static final ClientAddress CLIENT = ClientAddress.parse("2001:db8::7");

  record Sample(String format, List<String> lines) {
    String text() {
      return String.join("\n", lines);
    }
  }

  private LogSamples() {}

  static List<Sample> all() {
    return Stream.of(resource("samples.txt").split("(?m)^== ", -1))
        .skip(1)
        .map(section -> section.lines().toList())
        .map(lines -> new Sample(lines.get(0), lines.subList(1, lines.size())))
        .toList();
  }

  /** Returns the request line of the first sample of a format. */
  static String line(String format) {
    List<String> lines =
        all().stream()
            .filter(each -> each.format().equals(format))
            .findFirst()
            .orElseThrow()
            .lines();
    return lines.get(lines.size() - 1);
  }

  static LogLineParser parser() {
    return new LogLineParser(null, Set.of("user-agent"));
  }

  static List<LogLine> read(LogLineParser parser, List<String> lines) {
    List<LogLine> requests = new ArrayList<>();
    for (String text : lines) {
      LogLine line = parser.parse(text);
      if (line != null) {
        requests.add(line);
      }
    }
    return requests;
  }

  static LogLine only(LogLineParser parser, String... lines) {
    List<LogLine> requests = read(parser, List.of(lines));
    assertThat(requests).as("%s lacks %s", List.of(lines), parser.missing()).hasSize(1);
    return requests.get(0);
  }

  /** Returns why the last of the lines is skipped. */
  static String missing(LogLineParser parser, String... lines) {
    assertThat(read(parser, List.of(lines))).isEmpty();
    assertThat(parser.skipped()).isTrue();
    return parser.missing();
  }

  static String resource(String name) {
    try (InputStream in = LogSamples.class.getResourceAsStream(name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }
}
