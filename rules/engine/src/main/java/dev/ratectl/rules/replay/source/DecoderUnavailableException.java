package dev.ratectl.rules.replay.source;

import java.io.IOException;

/** A compressed file may be intact, but cannot be decoded here. */
final class DecoderUnavailableException extends IOException {
  /**
   * Creates the exception, whose message follows the file's name.
   *
   * @param command the command that decompresses such a file
   */
  DecoderUnavailableException(String reason, String command, Throwable cause) {
    super(
        "cannot be decompressed here, because %s. Decompress it with `%s` first."
            .formatted(reason, command),
        cause);
  }
}
