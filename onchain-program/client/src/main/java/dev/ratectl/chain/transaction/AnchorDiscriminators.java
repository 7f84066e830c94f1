package dev.ratectl.chain.transaction;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Optional;
import org.jetbrains.annotations.ApiStatus;

/**
 * The eight-byte discriminators that identify an instruction or an account type in Anchor's wire
 * format.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class AnchorDiscriminators {
  public static final int DISCRIMINATOR_SIZE = 8;

  private AnchorDiscriminators() {}

  /** Starts the data of an instruction such as {@code set_paused}. Its arguments follow. */
  public static ByteWriter instruction(String name) {
    return new ByteWriter().bytes(discriminator("global:" + name));
  }

  /** Returns the discriminator that starts the data of an account such as {@code GlobalConfig}. */
  public static byte[] account(String name) {
    return discriminator("account:" + name);
  }

  /** Returns a reader positioned after the discriminator, if the data starts with it. */
  public static Optional<ByteReader> readerAfter(byte[] discriminator, byte[] data) {
    var reader = new ByteReader(data);
    return data.length >= DISCRIMINATOR_SIZE
            && Arrays.equals(reader.bytes(DISCRIMINATOR_SIZE), discriminator)
        ? Optional.of(reader)
        : Optional.empty();
  }

  private static byte[] discriminator(String preimage) {
    try {
      byte[] hash = MessageDigest.getInstance("SHA-256").digest(preimage.getBytes(UTF_8));
      return Arrays.copyOf(hash, DISCRIMINATOR_SIZE);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JDK has SHA-256", e);
    }
  }
}
