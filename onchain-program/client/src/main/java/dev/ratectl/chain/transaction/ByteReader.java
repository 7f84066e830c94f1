package dev.ratectl.chain.transaction;

import dev.ratectl.chain.keys.Address;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jetbrains.annotations.ApiStatus;

/**
 * Reads what {@link ByteWriter} writes. Throws IllegalArgumentException if the bytes run out.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class ByteReader {
  private final ByteBuffer in;

  public ByteReader(byte[] bytes) {
    in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  public int u8() {
    return requireRemaining(1).get() & 0xff;
  }

  public boolean bool() {
    return u8() != 0;
  }

  public int u32() {
    return requireRemaining(Integer.BYTES).getInt();
  }

  /** Eight bytes, of a u64 or an i64. */
  public long u64() {
    return requireRemaining(Long.BYTES).getLong();
  }

  public Address address() {
    return Address.of(bytes(Address.SIZE));
  }

  public byte[] bytes(int count) {
    requireRemaining(count);
    byte[] bytes = new byte[count];
    in.get(bytes);
    return bytes;
  }

  public int remaining() {
    return in.remaining();
  }

  /** Reads a compact-u16. Two bytes are enough for any length within a transaction. */
  int compactU16() {
    int low = u8();
    return low < 0x80 ? low : (low & 0x7f) | (u8() << 7);
  }

  private ByteBuffer requireRemaining(int count) {
    if (in.remaining() < count) {
      throw new IllegalArgumentException("it is truncated");
    }
    return in;
  }
}
