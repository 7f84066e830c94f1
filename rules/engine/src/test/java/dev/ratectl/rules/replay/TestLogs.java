package dev.ratectl.rules.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.luben.zstd.ZstdOutputStream;
import dev.ratectl.rules.replay.source.LogSource;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

/** Makes small logs for tests. */
final class TestLogs {
  static final long NOON = Instant.parse("2024-03-01T12:00:00Z").toEpochMilli();

  private TestLogs() {}

  static String line(long millis, String path) {
    return "1.2.3.4 - - [" + Instant.ofEpochMilli(millis) + "] \"GET " + path + " HTTP/1.1\" 200\n";
  }

  static LogSource source(String name, String text) {
    return LogSource.of(new ByteArrayInputStream(text.getBytes(UTF_8)), name);
  }

  /** Compresses each part as a block of its own where the format allows, within one member. */
  static byte[] compress(String format, byte[]... parts) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out =
        switch (format) {
          case "gzip" -> new GZIPOutputStream(bytes);
          case "zstd" -> new ZstdOutputStream(bytes).setChecksum(true);
          case "xz" -> new XZOutputStream(bytes, new LZMA2Options(0));
          case "bzip2" -> new BZip2CompressorOutputStream(bytes, 1);
          default -> bytes;
        }) {
      for (byte[] part : parts) {
        out.write(part);
        out.flush();
      }
    }
    return bytes.toByteArray();
  }
}
