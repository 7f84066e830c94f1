package dev.ratectl.rules.replay.source;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.text.TextFile;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.security.GeneralSecurityException;
import java.security.Key;
import java.security.SecureRandom;
import javax.crypto.Cipher;
import javax.crypto.CipherInputStream;
import javax.crypto.CipherOutputStream;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/**
 * A temporary file for what does not fit in memory. It is created on first use, and disappears with
 * the process. A log may hold API keys, so the file is encrypted with keys that are never stored.
 */
public final class ScratchFile implements AutoCloseable {
  private static final int KEY_BYTES = 16;

  private @Nullable FileChannel channel;

  /** Writes the bytes of one segment. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Bytes that were appended together. They can be read any number of times. */
  public static final class Segment {
    private final FileChannel channel;
    private final long start;
    private final long end;
    private final Key key;

    private Segment(FileChannel channel, long start, long end, Key key) {
      this.channel = channel;
      this.start = start;
      this.end = end;
      this.key = key;
    }

    /** Returns a stream that holds nothing but memory, so it need not be closed. */
    public InputStream open() {
      InputStream stored = new BufferedInputStream(new ChannelRange(channel, start, end));
      return new CipherInputStream(stored, cipher(Cipher.DECRYPT_MODE, key));
    }
  }

  public Segment append(Content content) {
    byte[] secret = new byte[KEY_BYTES];
    new SecureRandom().nextBytes(secret);
    Key key = new SecretKeySpec(secret, "AES");
    try {
      if (channel == null) {
        channel =
            FileChannel.open(Files.createTempFile("ratectl", null), READ, WRITE, DELETE_ON_CLOSE);
      }
      long start = channel.position();
      OutputStream out =
          new BufferedOutputStream(
              new CipherOutputStream(
                  Channels.newOutputStream(channel), cipher(Cipher.ENCRYPT_MODE, key)));
      content.writeTo(out);
      out.flush();
      return new Segment(channel, start, channel.position(), key);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Creates the exception for a scratch file that could not be written or read back. */
  public static RulesException failure(IOException cause) {
    SourceLines.stopIfInterrupted();
    return new RulesException(
        RulesException.Kind.FAILED,
        "file",
        "Reading this log needs a temporary file in %s, which failed: %s. Fix that, or choose another folder with JAVA_OPTS=-Djava.io.tmpdir=FOLDER."
            .formatted(System.getProperty("java.io.tmpdir"), reason(cause)),
        cause);
  }

  @Override
  public void close() {
    try {
      if (channel != null) {
        channel.close();
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** The message of these two exceptions is only a path. */
  private static String reason(IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return "the folder does not exist";
    }
    return cause instanceof AccessDeniedException
        ? "this user may not write there"
        : TextFile.reason(cause);
  }

  /** Each key encrypts one segment only, so every counter can start from zero. */
  private static Cipher cipher(int mode, Key key) {
    try {
      Cipher cipher = Cipher.getInstance("AES/CTR/NoPadding");
      cipher.init(mode, key, new IvParameterSpec(new byte[cipher.getBlockSize()]));
      return cipher;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("This Java runtime lacks AES in counter mode.", e);
    }
  }
}
