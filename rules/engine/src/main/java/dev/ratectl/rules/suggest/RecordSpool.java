package dev.ratectl.rules.suggest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.ratectl.rules.replay.source.ScratchFile;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.Iterator;
import java.util.NoSuchElementException;

/**
 * Records in a temporary file, which are all added first and can then be read any number of times,
 * by one reader at a time. Only its owner can open the file. On Unix it loses its name as soon as
 * it is open, so even a process that is killed leaves no callers' addresses behind.
 */
final class RecordSpool<T> implements Iterable<T>, AutoCloseable {
  private static final int BUFFER_BYTES = 32 << 10;

  interface Encoder<T> {
    void write(T value, DataOutput out) throws IOException;
  }

  interface Decoder<T> {
    T read(DataInput in) throws IOException;
  }

  private final Encoder<T> encoder;
  private final Decoder<T> decoder;
  private final FileChannel file;
  private final DataOutputStream out;
  private long size;

  RecordSpool(Encoder<T> encoder, Decoder<T> decoder) {
    this.encoder = encoder;
    this.decoder = decoder;
    try {
      file = FileChannel.open(Files.createTempFile("ratectl-", ""), READ, WRITE, DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw ScratchFile.failure(e);
    }
    out =
        new DataOutputStream(
            new BufferedOutputStream(Channels.newOutputStream(file), BUFFER_BYTES));
  }

  /** Unlike {@link DataOutput#writeUTF}, this takes text of any length. */
  static void writeText(String text, DataOutput out) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  static String readText(DataInput in) throws IOException {
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    return new String(bytes, UTF_8);
  }

  void add(T value) {
    try {
      encoder.write(value, out);
      size++;
    } catch (IOException e) {
      throw ScratchFile.failure(e);
    }
  }

  @Override
  public Iterator<T> iterator() {
    DataInput in = rewind();
    return new Iterator<>() {
      private long remaining = size;

      @Override
      public boolean hasNext() {
        return remaining > 0;
      }

      @Override
      public T next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        remaining--;
        try {
          return decoder.read(in);
        } catch (IOException e) {
          throw ScratchFile.failure(e);
        }
      }
    };
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw ScratchFile.failure(e);
    }
  }

  private DataInput rewind() {
    try {
      out.flush();
      return new DataInputStream(
          new BufferedInputStream(Channels.newInputStream(file.position(0)), BUFFER_BYTES));
    } catch (IOException e) {
      throw ScratchFile.failure(e);
    }
  }
}
