package dev.ratectl.rules.replay;

import static dev.ratectl.rules.replay.TestLogs.NOON;
import static dev.ratectl.rules.replay.TestLogs.line;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.rules.replay.format.CustomLogFormat;
import dev.ratectl.rules.replay.source.FileGlob;
import dev.ratectl.rules.replay.source.LogSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SeveralLogFilesTest {
  private static final long HOUR = 3_600_000;

  @TempDir Path folder;
  private final List<String> paths = new ArrayList<>();

  /** With no gap between their starts, more files overlap than may be open at once. */
  @ParameterizedTest
  @ValueSource(longs = {0, HOUR, 30 * HOUR})
  void filesOfMixedKindsAreMergedByTimeHoweverFarTheyOverlap(long gap) throws IOException {
    Random random = new Random(gap);
    List<String> formats = List.of("plain", "gzip", "plain", "gzip", "zstd");
    TreeMap<Long, String> expected = new TreeMap<>();
    List<Path> files = new ArrayList<>();
    for (int file = 0; file < 70; file++) {
      StringBuilder text = new StringBuilder();
      for (int i = 0; i < 20; i++) {
        long millis = NOON + file * gap + i * HOUR / 5 - random.nextInt(500) * 1000L + file;
        String path = "/" + file + "/" + i + "x".repeat(i * 20);
        expected.put(millis, path);
        text.append(file % 2 == 0 ? line(millis, path) : json(millis, path));
      }
      byte[] bytes = TestLogs.compress(formats.get(file % 5), text.toString().getBytes(UTF_8));
      files.add(Files.write(folder.resolve(file + ".log"), bytes));
    }
    Collections.shuffle(files, random);

    LogSummary summary = read(log(files.toArray(Path[]::new)));

    assertThat(paths).hasSize(1400).isEqualTo(List.copyOf(expected.values()));
    assertThat(summary.warnings()).isEmpty();
    assertThat(summary.files()).hasSize(70).allMatch(file -> file.requests() == 20);
  }

  /** Only one xz file is open at a time, so the others pass through the scratch file. */
  @ParameterizedTest
  @ValueSource(strings = {"plain", "xz"})
  void tiesGoToTheFileThatStartsFirstAndThenToTheEarlierLine(String format) throws IOException {
    Random random = new Random(1);
    List<Map.Entry<Long, String>> union = new ArrayList<>();
    List<Path> files = new ArrayList<>();
    for (int file = 0; file < 5; file++) {
      StringBuilder text = new StringBuilder();
      for (int i = 0; i < 40; i++) {
        long millis = NOON + 1000L * (file + (i == 0 ? 0 : i / 4 + random.nextInt(5)));
        union.add(Map.entry(millis, "/" + file + "/" + i));
        text.append(line(millis, "/" + file + "/" + i));
      }
      byte[] bytes = TestLogs.compress(format, text.toString().getBytes(UTF_8));
      files.add(0, Files.write(folder.resolve("access.log." + (5 - file)), bytes));
    }
    union.sort(Map.Entry.comparingByKey());

    read(log(files.toArray(Path[]::new)));

    assertThat(paths).isEqualTo(union.stream().map(Map.Entry::getValue).toList());
  }

  @Test
  void aLogFormatThatFitsNoLineIsPointedOut() {
    List<LogSource> sources = List.of(TestLogs.source("log", line(NOON, "/a")));
    CustomLogFormat format = CustomLogFormat.parse("$remote_addr|$msec|$request");

    assertThat(read(AccessLog.of(sources, new LogOptions(format, List.of()))).warnings())
        .containsExactly("no line fits --log-format, so the log was read as common.");
  }

  @Test
  void linesThatDoNotFitALogFormatArePointedOut() {
    LogOptions options =
        new LogOptions(CustomLogFormat.parse("$remote_addr|$msec|$request"), List.of());
    String mixed = "192.0.2.1|1700000000.000|GET / HTTP/1.1\n" + line(NOON, "/a");

    assertThat(read(AccessLog.of(List.of(TestLogs.source("log", mixed)), options)).warnings())
        .contains("some lines do not fit --log-format, so they were read as common.");
    assertThatThrownBy(() -> read(AccessLog.of(List.of(TestLogs.source("log", "junk\n")), options)))
        .hasMessageContaining("Compare --log-format with that line");
  }

  @Test
  void aLineWithAWrongYearDoesNotHoldUpItsFile() throws IOException {
    String future = line(NOON + 9000 * HOUR, "/future");
    Path one = write("one", future + line(NOON, "/a") + line(NOON + 2 * HOUR, "/c"));
    Path two = write("two", line(NOON + HOUR, "/b") + line(NOON + 3 * HOUR, "/d"));

    assertThat(read(log(one, two)).lateLines()).isZero();
    assertThat(paths).containsExactly("/a", "/b", "/c", "/d", "/future");
  }

  @Test
  void anEmptyFileIsHarmlessAndSkippedLinesAreNamedByFile() throws IOException {
    Path good = write("good", line(NOON, "/a") + "junk\n");
    Path errors = write("errors", "\nstarting up\n");

    LogSummary summary = read(log(write("empty", ""), good, errors));

    assertThat(summary.problem()).isEmpty();
    assertThat(summary.warnings())
        .satisfiesExactly(
            first ->
                assertThat(first)
                    .startsWith(errors + " has no line")
                    .contains("Line 2 is in no format"),
            second -> assertThat(second).contains("1 line of " + good).endsWith("line 2."));
  }

  @Test
  void aFileWithTwoNamesIsReadOnceAndACopyIsPointedOut() throws IOException {
    Path file = write("file", line(NOON, "/a"));
    Path link = Files.createSymbolicLink(folder.resolve("link"), file);
    Path copy =
        Files.write(folder.resolve("copy"), TestLogs.compress("gzip", Files.readAllBytes(file)));

    LogSummary summary = read(log(file, link, file, copy, write("later", line(NOON + 1, "/a"))));

    assertThat(summary.requests()).isEqualTo(3);
    assertThat(summary.warnings())
        .satisfiesExactly(
            first -> assertThat(first).contains("read only once", link.toString()),
            second -> assertThat(second).startsWith(file + " and " + copy + " hold the same"));
  }

  @Test
  void aFileThatCannotBeReadIsAnErrorBesideTheFiguresOfTheOthers() throws IOException {
    Path rotated = write("rotated", line(NOON, "/old"));
    AccessLog log = log(folder, write("good", line(NOON, "/a")), rotated);
    Files.move(rotated, folder.resolve("rotated.1"));
    write("rotated", line(NOON, "/new"));

    assertThat(read(log).problem().orElseThrow())
        .contains(folder + " is a folder", "rotated or replaced", "only the 1 request");
    assertThat(paths).containsExactly("/a");
    assertThatThrownBy(() -> log(folder)).hasMessageContaining("is a folder");
  }

  @Test
  void whenNoFileCanBeReadTheErrorShowsAFirstLine() throws IOException {
    AccessLog log = log(write("empty", ""), write("table", "time,ip\n"));

    assertThatThrownBy(() -> read(log))
        .hasMessageContainingAll(
            "None of the 2 files", "first line is in no format", "\"time,ip\"");
  }

  @Test
  void aSecondReadingGivesTheSameRequestsFromAPipeAndFromAGrowingFile() throws IOException {
    Path file = write("file", line(NOON, "/a"));
    List<LogSource> sources =
        List.of(TestLogs.source("pipe", line(NOON + 1, "/b")), LogSource.of(file));
    try (AccessLog log = AccessLog.of(sources, LogOptions.DEFAULT)) {
      log.allowRereading();
      LogSummary first = read(log);
      Files.writeString(file, line(NOON + 2, "/c"), APPEND);

      assertThat(read(log)).isEqualTo(first);
    }
    assertThat(paths).containsExactly("/a", "/b", "/a", "/b");
  }

  @Test
  void aPatternMatchesFilesAsAShellWould() throws IOException {
    Path log = write("access.log", "");
    Path rotated = write("access.log.1", "");
    Path literal = write("odd[1]", "");
    Files.createDirectories(folder.resolve("access.logs/03"));
    Path nested = write("access.logs/03/a.gz", "");
    write(".hidden.1", "");

    assertThat(FileGlob.expand(folder.resolve("access.log*"))).containsExactly(log, rotated);
    assertThat(FileGlob.expand(folder.resolve("*.[0-9]"))).containsExactly(rotated);
    assertThat(FileGlob.expand(folder.resolve("*/0?/*.gz"))).containsExactly(nested);
    assertThat(FileGlob.expand(folder.resolve("**/a*"))).containsExactly(log, rotated, nested);
    assertThat(FileGlob.expand(literal)).containsExactly(literal);
    assertThatThrownBy(() -> FileGlob.expand(folder.resolve("*.zst")))
        .hasMessageStartingWith("No file matches");
    assertThatThrownBy(() -> FileGlob.expand(folder.resolve("a[")))
        .hasMessageContaining("neither a file nor a valid pattern");
  }

  private static String json(long millis, String path) {
    return "{\"remote_addr\":\"1.2.3.4\",\"msec\":%d.%03d,\"request\":\"GET %s\"}\n"
        .formatted(millis / 1000, millis % 1000, path);
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static AccessLog log(Path... files) {
    return AccessLog.of(Stream.of(files).map(LogSource::of).toList(), LogOptions.DEFAULT);
  }

  private LogSummary read(AccessLog log) {
    return log.read(each -> paths.add(each.request().path().toString()), bytes -> {});
  }
}
