package dev.ratectl.rules.replay;

import static dev.ratectl.rules.replay.TestLogs.NOON;
import static dev.ratectl.rules.replay.TestLogs.compress;
import static dev.ratectl.rules.replay.TestLogs.line;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CompressedLogTest {
  private static final byte[] ONE_LINE = line(NOON, "/a").getBytes(UTF_8);

  private final List<String> paths = new ArrayList<>();

  static List<String> formats() {
    return List.of("gzip", "zstd", "xz", "bzip2");
  }

  @ParameterizedTest
  @MethodSource("formats")
  void filesThatWereJoinedInAPipeAreReadToTheEndInAnyEncoding(String format) throws IOException {
    LogSummary summary =
        read(
            compress(format, line(NOON, "/a").getBytes(UTF_16)),
            compress(format),
            compress(format, line(NOON, "/b").getBytes(UTF_16)));

    assertThat(paths).containsExactly("/a", "/b");
    assertThat(summary.problem()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("formats")
  void aTruncatedFileGivesItsWholeLinesSoFarAndAnError(String format) throws IOException {
    byte[] whole = compress(format, lines(0, 1500), lines(1500, 3000));

    LogSummary summary = read(Arrays.copyOf(whole, whole.length * 9 / 10));

    assertThat(paths.size()).isBetween(1500, 2999);
    assertThat(paths).isEqualTo(IntStream.range(0, paths.size()).mapToObj(i -> "/" + i).toList());
    assertThat(summary.skippedLines()).isZero();
    assertThat(summary.problem())
        .contains(
            "log is a truncated %s file. Copy it again. The figures cover only the %d requests that could be read."
                .formatted(format, paths.size()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gzip", "xz"})
  void aSmallFileIsReadUpToItsCut(String format) throws IOException {
    byte[] whole = compress(format, lines(0, 200));

    for (int length = whole.length / 2; length < whole.length; length += 7) {
      paths.clear();
      assertThat(read(Arrays.copyOf(whole, length)).problem().orElseThrow()).contains("truncated");
      assertThat(paths)
          .hasSizeGreaterThan(200 * length / whole.length - 60)
          .isEqualTo(IntStream.range(0, paths.size()).mapToObj(i -> "/" + i).toList());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"zstd", "bzip2"})
  void aCutInTheFirstBlockSaysWhyThereAreNoFigures(String format) throws IOException {
    byte[] whole = compress(format, lines(0, 200));

    assertThatThrownBy(() -> read(Arrays.copyOf(whole, whole.length / 2)))
        .hasMessageContainingAll("truncated " + format, "ends inside its first block");
  }

  @ParameterizedTest
  @MethodSource("formats")
  void aCutAtAnyByteOfALaterMemberIsNoticed(String format) throws IOException {
    byte[] member = compress(format, ONE_LINE);

    for (int length = 1; length < member.length; length++) {
      assertThat(read(member, Arrays.copyOf(member, length)).problem())
          .as("cut after %d bytes", length)
          .isPresent();
    }
  }

  @ParameterizedTest
  @MethodSource("formats")
  void aCorruptFileSaysThatItsLinesMayBeWrong(String format) throws IOException {
    byte[] damaged = compress(format, lines(0, 500));
    damaged[damaged.length / 2] ^= 0x10;

    LogSummary summary = read(compress(format, ONE_LINE), damaged, compress(format, lines(0, 500)));

    assertThat(paths).contains("/a");
    assertThat(summary.problem().orElseThrow()).contains("corrupt " + format, "may be wrong");
  }

  @Test
  void zerosMayFollowAGzipFileButTextMayNot() throws IOException {
    byte[] gzip = compress("gzip", ONE_LINE);

    for (int zeros : List.of(1, 20, 100_000)) {
      assertThat(read(gzip, new byte[zeros]).problem()).isEmpty();
      assertThat(read(gzip, new byte[zeros], ONE_LINE).problem()).isPresent();
    }
    byte[] joined =
        ByteBuffer.allocate(gzip.length + ONE_LINE.length).put(gzip).put(ONE_LINE).array();
    assertThat(read(joined).problem()).isPresent();
  }

  @Test
  void aZstdFileMayStartWithASkippableFrame() throws IOException {
    read(HexFormat.of().parseHex("502a4d1801000000ff"), compress("zstd", ONE_LINE));

    assertThat(paths).containsExactly("/a");
  }

  @Test
  void aFileThatAsksForAHugeWindowOrDictionaryIsRefused() throws IOException {
    byte[] zstdWithWindowOf1Gb = HexFormat.of().parseHex("28b52ffd00a00900000a");
    // The first block's header is bytes 12 to 19, and its CRC follows.
    byte[] xzWithDictionaryOf1Gb = compress("xz", ONE_LINE);
    xzWithDictionaryOf1Gb[16] = 36;
    CRC32 crc = new CRC32();
    crc.update(xzWithDictionaryOf1Gb, 12, 8);
    ByteBuffer.wrap(xzWithDictionaryOf1Gb)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(20, (int) crc.getValue());

    assertThatThrownBy(() -> read(zstdWithWindowOf1Gb))
        .hasMessageContainingAll("window is larger", "`zstd -d --long=31`");
    assertThatThrownBy(() -> read(xzWithDictionaryOf1Gb))
        .hasMessageContainingAll("dictionary is larger", "`xz -d`");
  }

  @Test
  void anArchiveOfFilesIsRefusedWithTheCommandThatUnpacksIt() throws IOException {
    ByteArrayOutputStream tar = new ByteArrayOutputStream();
    try (TarArchiveOutputStream out = new TarArchiveOutputStream(tar)) {
      TarArchiveEntry entry = new TarArchiveEntry("access.log");
      entry.setSize(ONE_LINE.length);
      out.putArchiveEntry(entry);
      out.write(ONE_LINE);
      out.closeArchiveEntry();
    }
    ByteArrayOutputStream zip = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(zip)) {
      out.putNextEntry(new ZipEntry("access.log"));
      out.write(ONE_LINE);
    }

    assertThatThrownBy(() -> read(compress("gzip", tar.toByteArray())))
        .hasMessage(
            "log is a tar archive. Unpack it with `tar -xf`, and give the logs that it holds.");
    assertThatThrownBy(() -> read(zip.toByteArray())).hasMessageContaining("`unzip`");
    assertThatThrownBy(() -> read(compress("xz", compress("gzip", ONE_LINE))))
        .hasMessageContaining("compressed twice");
  }

  private static byte[] lines(int from, int to) {
    StringBuilder text = new StringBuilder();
    IntStream.range(from, to).forEach(i -> text.append(line(NOON + i, "/" + i)));
    return text.toString().getBytes(UTF_8);
  }

  /** Like a pipe, the stream gives the parts in separate reads. */
  private LogSummary read(byte[]... parts) {
    List<? extends InputStream> streams = Stream.of(parts).map(ByteArrayInputStream::new).toList();
    return AccessLog.of(new SequenceInputStream(Collections.enumeration(streams)), "log")
        .read(each -> paths.add(each.request().path().toString()), bytes -> {});
  }
}
