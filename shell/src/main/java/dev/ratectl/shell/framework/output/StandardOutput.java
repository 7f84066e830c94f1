package dev.ratectl.shell.framework.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The process's standard output. Unlike a plain writer, it remembers why a write failed. */
final class StandardOutput extends PrintWriter {
  private static final class Descriptor extends FileOutputStream {
    private volatile @Nullable IOException failure;

    Descriptor() {
      super(FileDescriptor.out);
    }

    /** Writes nothing after a failure, so that the output never has a gap in its middle. */
    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      IOException earlier = failure;
      if (earlier != null) {
        throw earlier;
      }
      try {
        super.write(bytes, offset, length);
      } catch (IOException e) {
        failure = e;
        throw e;
      }
    }
  }

  private final Descriptor descriptor;

  StandardOutput() {
    this(new Descriptor());
  }

  private StandardOutput(Descriptor descriptor) {
    super(descriptor, false, UTF_8);
    this.descriptor = descriptor;
  }

  /**
   * Flushes the writer, and returns the cause if any output was lost. A reader that closed its
   * pipe, as {@code head} does, wanted no more, so that is no loss.
   */
  static Optional<String> causeOfLoss(PrintWriter out) {
    if (!out.checkError()) {
      return Optional.empty();
    }
    IOException failure = out instanceof StandardOutput own ? own.descriptor.failure : null;
    String cause =
        Objects.requireNonNullElse(failure == null ? null : failure.getMessage(), "I/O error");
    return isClosedPipe(cause) ? Optional.empty() : Optional.of(cause);
  }

  /**
   * Java reports EPIPE only as the C library's message, which is in the user's language. Writing to
   * a closed pipe of our own shows what that message is.
   */
  private static boolean isClosedPipe(String cause) {
    if (cause.equals("Broken pipe")) {
      return true;
    }
    try {
      Pipe pipe = Pipe.open();
      try (Pipe.SinkChannel sink = pipe.sink()) {
        pipe.source().close();
        sink.write(ByteBuffer.allocate(1));
      }
      return false;
    } catch (IOException closedPipe) {
      return cause.equals(closedPipe.getMessage());
    }
  }
}
