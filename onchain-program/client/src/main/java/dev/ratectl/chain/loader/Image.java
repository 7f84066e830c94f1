package dev.ratectl.chain.loader;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.HexFormat;

/** A program's executable. The loader pads one with zeros, so those at its end do not count. */
public final class Image {
  private final byte[] bytes;

  public Image(byte[] bytes) {
    this.bytes = bytes.clone();
  }

  /** In bytes, with any padding. */
  public int size() {
    return bytes.length;
  }

  /** The SHA-256 without the zeros at the end, in hex: the figure that solana-verify prints. */
  public String hash() {
    return HexFormat.of().formatHex(Sha256.of(unpadded()));
  }

  public boolean sameCodeAs(Image other) {
    return Arrays.equals(unpadded(), other.unpadded());
  }

  /** Whether this ASCII text is among its constants. */
  public boolean mentions(String text) {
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
