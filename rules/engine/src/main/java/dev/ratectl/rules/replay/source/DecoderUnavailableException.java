package dev.ratectl.rules.replay.source;

import java.io.IOException;

/** A compressed file may be intact, but cannot be decoded here. The message follows "because". */
final class DecoderUnavailableException extends IOException {
  DecoderUnavailableException(String reason, Throwable cause) {
    super(reason, cause);
  }
}
