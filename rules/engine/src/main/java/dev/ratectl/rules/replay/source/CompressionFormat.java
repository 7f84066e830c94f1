package dev.ratectl.rules.replay.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.regex.Pattern;

/** How a file is compressed, which its first bytes tell. */
enum CompressionFormat {
  GZIP("\\x1F\\x8B", 0),

  /** The second form is a skippable frame, with which {@code pzstd} starts a file. */
  ZSTD("\\x28\\xB5\\x2F\\xFD|[\\x50-\\x5F]\\x2A\\x4D\\x18", ZstdDecoder.HEAP_BYTES),

  XZ("\\xFD7zXZ\\x00", XzDecoder.HEAP_BYTES),
  BZIP2("BZh[1-9]", Bzip2Decoder.HEAP_BYTES),
  NONE("", 0);

  static final int MAGIC_BYTES = 6;

  private final Pattern magic;

  private final long heapBytes;

  CompressionFormat(String magic, long heapBytes) {
    this.magic = Pattern.compile(magic);
    this.heapBytes = heapBytes;
  }

  static CompressionFormat of(byte[] head) {
    String text = new String(head, ISO_8859_1);
    for (CompressionFormat compression : values()) {
      if (compression.magic.matcher(text).lookingAt()) {
        return compression;
      }
    }
    return NONE;
  }

  long heapBytes() {
    return heapBytes;
  }

  /**
   * Returns the content of all members, for files that were joined with {@code cat}. Each decoder
   * is a class of its own, so that a library is loaded only when a file needs it.
   */
  InputStream decode(InputStream in) throws IOException {
    return switch (this) {
      case GZIP -> GzipDecoder.open(in);
      case ZSTD -> ZstdDecoder.open(in);
      case XZ -> XzDecoder.open(in);
      case BZIP2 -> Bzip2Decoder.open(in);
      case NONE -> in;
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
