package dev.ratectl.shell.commands.web2.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.shell.Cli;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Replays logs that would not fit in memory, in a JVM with a heap of 256 MB. */
class ReplayMemorySystemTest {
  @TempDir Path home;

  @Test
  void aCompressionBombWithALineOfOneGigabyteIsOneSkippedLine() throws Exception {
    byte[] megabyte = gzip("x".repeat(1 << 20));
    try (OutputStream out = Files.newOutputStream(home.resolve("bomb.log"))) {
      for (int i = 0; i < 1024; i++) {
        out.write(megabyte);
      }
      out.write(gzip("\n" + lines(0)));
    }

    JsonNode result = replay();

    assertThat(result.path("skippedLines").asInt()).isOne();
    assertThat(result.path("requests").asInt()).isEqualTo(10);
  }

  @Test
  void twoThousandFilesThatAllOverlapAreMergedInOrder() throws Exception {
    for (int file = 0; file < 2000; file++) {
      Files.write(home.resolve(file + ".log"), gzip(lines(file)));
    }

    JsonNode result = replay();

    assertThat(result.path("requests").asInt()).isEqualTo(20_000);
    assertThat(result.path("warnings")).isEmpty();
  }

  @Test
  void overlappingXzFilesWithTheLargestDictionaryAreNotOpenAtOnce() throws Exception {
    for (int file = 0; file < 8; file++) {
      Files.write(home.resolve(file + ".log"), xzWithDictionaryOf64Mb(lines(file)));
    }

    JsonNode result = replay();

    assertThat(result.path("requests").asInt()).isEqualTo(80);
    assertThat(result.path("warnings")).isEmpty();
  }

  private JsonNode replay() throws IOException, InterruptedException {
    Files.writeString(home.resolve("rules.yaml"), "rules: []");
    ProcessBuilder command =
        Cli.in(home)
            .asProcess("rules", "replay", "*.log", "--file", "rules.yaml", "-o", "json")
            .directory(home.toFile())
            .redirectError(home.resolve("errors").toFile());
    command.command().addAll(1, List.of("-Xmx256m", "-XX:+UseSerialGC"));
    Process process = command.start();
    byte[] output = process.getInputStream().readAllBytes();
    assertThat(process.waitFor()).as(Files.readString(home.resolve("errors"))).isZero();
    return JsonMapper.shared().readTree(output);
  }

  /** One request in each of ten hours. */
  private static String lines(int file) {
    StringBuilder lines = new StringBuilder();
    for (int hour = 10; hour < 20; hour++) {
      lines.append(
          "1.2.3.4 - - [01/Mar/2024:%d:00:00 +0000] \"GET /%d HTTP/1.1\" 200 1\n"
              .formatted(hour, file));
    }
    return lines.toString();
  }

  private static byte[] gzip(String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  /** The encoder would need 700 MB, so this changes the size in the first block's header. */
  private static byte[] xzWithDictionaryOf64Mb(String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new XZOutputStream(bytes, new LZMA2Options(0))) {
      out.write(text.getBytes(UTF_8));
    }
    ByteBuffer xz = ByteBuffer.wrap(bytes.toByteArray()).order(ByteOrder.LITTLE_ENDIAN);
    CRC32 crc = new CRC32();
    crc.update(xz.put(16, (byte) 28).array(), 12, 8);
    return xz.putInt(20, (int) crc.getValue()).array();
  }
}
