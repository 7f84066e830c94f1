package dev.ratectl.chain.transaction;

import dev.ratectl.chain.keys.Address;
import java.io.ByteArrayOutputStream;
import org.jetbrains.annotations.ApiStatus;

/**
 * Writes little-endian fields, as Borsh and Solana's own formats lay them out.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class ByteWriter {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  public ByteWriter u8(int value) {
    out.write(value);
    return this;
  }

  public ByteWriter bool(boolean value) {
    return u8(value ? 1 : 0);
  }

  public ByteWriter u32(int value) {
    return u8(value).u8(value >> 8).u8(value >> 16).u8(value >> 24);
  }

  /** Eight bytes, for a u64 or an i64. */
  public ByteWriter u64(long value) {
    return u32((int) value).u32((int) (value >> 32));
  }

  public ByteWriter address(Address address) {
    return bytes(address.bytes());
  }

  public ByteWriter bytes(byte[] bytes) {
    out.writeBytes(bytes);
    return this;
  }

  /** Writes a list's length as a compact-u16: seven bits per byte, lowest bits first. */
  ByteWriter compactU16(int length) {
    return length < 0x80 ? u8(length) : u8(length | 0x80).compactU16(length >> 7);
  }

  public byte[] toBytes() {
    return out.toByteArray();
  }
}
