package dev.ratectl.rules.replay.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import org.jspecify.annotations.Nullable;

/** Recognises the kinds of file that people mistake for a log, and says what to do instead. */
final class UnsupportedContent {
  private static final int TAR_MAGIC_OFFSET = 257;

  static final int HEAD_BYTES = TAR_MAGIC_OFFSET + 8;

  private UnsupportedContent() {}

  /**
   * Returns what to say after the file's name, or null if the file may be text.
   *
   * @param head the first bytes, after decompression
   */
  static @Nullable String describe(byte[] head) {
    String text = new String(head, ISO_8859_1);
    if (text.startsWith("ustar\0", TAR_MAGIC_OFFSET)
        || text.startsWith("ustar  \0", TAR_MAGIC_OFFSET)) {
      return archive("tar", "tar -xf");
    }
    if (text.startsWith("PK\3\4") || text.startsWith("PK\5\6")) {
      return archive("zip", "unzip");
    }
    if (text.startsWith("7z\u00BC\u00AF")) {
      return archive("7z", "7z x");
    }
    if (text.startsWith("\4\"M\30")) {
      return "is compressed with lz4, which is not supported. Decompress it with `lz4 -d` first.";
    }
    if (text.startsWith("LPKSHHRH")) {
      return "is a binary journal. Export it with `journalctl --file` first.";
    }
    return CompressionFormat.of(head) == CompressionFormat.NONE
        ? null
        : "is compressed twice. Decompress it once first.";
  }

  private static String archive(String kind, String command) {
    return "is a %s archive. Unpack it with `%s`, and give the logs that it holds."
        .formatted(kind, command);
  }
}
