package dev.ratectl.chain.loader;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.HexFormat;

/** A program's executable. The loader pads it with zeros, so comparisons ignore trailing zeros. */
public final class ProgramImage {
  private final byte[] bytes;

  public ProgramImage(byte[] bytes) {
    this.bytes = bytes.clone();
  }

  /** Returns the size in bytes, including any padding. */
  public int size() {
    return bytes.length;
  }

  /** Returns the SHA-256 hash without the trailing zeros, in hex, as solana-verify prints it. */
  public String hash() {
    return HexFormat.of().formatHex(Sha256.of(unpadded()));
  }

  public boolean sameCodeAs(ProgramImage other) {
    return Arrays.equals(unpadded(), other.unpadded());
  }

  /** Returns whether the image contains this ASCII text. */
  public boolean containsText(String text) {
    return new String(bytes, ISO_8859_1).contains(text);
  }

  byte[] slice(int from, int to) {
    return Arrays.copyOfRange(bytes, from, to);
  }

  private byte[] unpadded() {
    int end = bytes.length;
    while (end > 0 && bytes[end - 1] == 0) {
      end--;
    }
    return slice(0, end);
  }
}
