package dev.ratectl.shell.comparison.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.zip.GZIPOutputStream;

/** Small access logs in the common format. */
public final class SampleLogs {
  private static final Instant START = Instant.parse("2024-03-01T00:00:00Z");
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("dd/MMM/uuuu:HH:mm:ss Z", Locale.ENGLISH)
          .withZone(ZoneOffset.UTC);

  private SampleLogs() {}

  /** One request at each of these seconds. */
  public static String requests(String address, String path, long... seconds) {
    return LongStream.of(seconds)
        .mapToObj(second -> TIME.format(START.plusSeconds(second)))
        .map(time -> address + " - - [" + time + "] \"GET " + path + " HTTP/1.1\" 200 1\n")
        .collect(Collectors.joining());
  }

  /** Writes the first half of a gzip file of 2,000 requests. */
  public static Path truncatedArchive(Path file) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream gzip = new GZIPOutputStream(bytes)) {
      gzip.write(requests("192.0.2.1", "/", LongStream.range(0, 2000).toArray()).getBytes(UTF_8));
    }
    return Files.write(file, Arrays.copyOf(bytes.toByteArray(), bytes.size() / 2));
  }

  /**
   * Under 2 per 10 s, the first caller straddles the end of a fixed window. A day later, another
   * makes one request.
   */
  public static String straddling(String path) {
    return requests("192.0.2.1", path, 0, 9, 10, 10, 11) + requests("192.0.2.2", "/", 86_400);
  }
}
