package dev.ratectl.rules.replay.source;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/**
 * A regular file, which is open only while it is read. A server may still be writing to it, so
 * every reading stops at the size that it had at first.
 */
final class FileSource extends LogSource {
  private final Path path;
  private final long size;
  private final Object identity;

  FileSource(Path path, BasicFileAttributes attributes) {
    super(path.toString());
    this.path = path;
    this.size = attributes.size();
    this.identity = identityOf(path, attributes);
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public Object identity() {
    return identity;
  }

  @Override
  public boolean isRepeatable() {
    return true;
  }

  @Override
  byte[] head() throws IOException {
    try (InputStream in = open()) {
      return in.readNBytes(CompressionFormat.MAGIC_BYTES);
    }
  }

  @Override
  InputStream open() throws IOException {
    if (!identityOf(path, Files.readAttributes(path, BasicFileAttributes.class)).equals(identity)) {
      throw new IOException("it was rotated or replaced after the command started");
    }
    FileChannel channel = FileChannel.open(path);
    return new ChannelRange(channel, 0, size) {
      @Override
      public void close() throws IOException {
        channel.close();
      }
    };
  }

  private static Object identityOf(Path path, BasicFileAttributes attributes) {
    return requireNonNullElse(attributes.fileKey(), path.toAbsolutePath().normalize());
  }
}
