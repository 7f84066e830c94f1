package dev.ratectl.rules.model;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.text.QuotedText;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * An IP address as 128 bits. IPv4 is stored in its IPv4-mapped form, so {@code 1.2.3.4} and {@code
 * ::ffff:102:304} are equal. Host names are never resolved.
 */
public record ClientAddress(long high, long low) implements Comparable<ClientAddress> {
  private static final long IPV4_MAPPED_PREFIX = 0xFFFF_0000_0000L;

  public static ClientAddress parse(String text) {
    ClientAddress address = tryParse(text);
    if (address == null) {
      throw RulesException.badInput(
          QuotedText.of(text) + " is not an IP address. Write one as 203.0.113.7 or 2001:db8::7.");
    }
    return address;
  }

  /**
   * Returns the address, or null if invalid. IPv6 may have brackets and a zone. A port is rejected.
   */
  public static @Nullable ClientAddress tryParse(String text) {
    String address = text.strip();
    return address.indexOf(':') < 0 ? parseIpv4(address) : Ipv6Format.parse(address);
  }

  public static ClientAddress of(InetAddress address) {
    ByteBuffer bytes = ByteBuffer.wrap(address.getAddress());
    return bytes.remaining() == 4
        ? new ClientAddress(0, IPV4_MAPPED_PREFIX | Integer.toUnsignedLong(bytes.getInt()))
        : new ClientAddress(bytes.getLong(), bytes.getLong());
  }

  public boolean isIpv4() {
    return high == 0 && (low & ~0xFFFF_FFFFL) == IPV4_MAPPED_PREFIX;
  }

  /** Keeps the given number of leading bits, out of 128, and clears the rest. */
  ClientAddress masked(int bits) {
    return new ClientAddress(high & mask(bits), low & mask(bits - 64));
  }

  private static long mask(int bits) {
    return bits <= 0 ? 0 : -1L << (64 - Math.min(bits, 64));
  }

  /** Parses dotted decimal. A leading zero is rejected, because some software reads it as octal. */
  private static @Nullable ClientAddress parseIpv4(String text) {
    long bits = 0;
    int octets = 0;
    int octet = -1;
    for (int i = 0; i <= text.length(); i++) {
      char c = i < text.length() ? text.charAt(i) : '.';
      if (c == '.' && octet >= 0 && octets < 4) {
        bits = bits << 8 | octet;
        octets++;
        octet = -1;
      } else if (c >= '0' && c <= '9' && octet != 0) {
        octet = Math.max(octet, 0) * 10 + (c - '0');
        if (octet > 255) {
          return null;
        }
      } else {
        return null;
      }
    }
    return octets == 4 ? new ClientAddress(0, IPV4_MAPPED_PREFIX | bits) : null;
  }

  /** Every IPv4 address comes before every IPv6 address. */
  @Override
  public int compareTo(ClientAddress other) {
    if (isIpv4() != other.isIpv4()) {
      return isIpv4() ? -1 : 1;
    }
    int order = Long.compareUnsigned(high, other.high);
    return order != 0 ? order : Long.compareUnsigned(low, other.low);
  }

  /** Dotted decimal, or the short form of RFC 5952. */
  @Override
  public String toString() {
    if (!isIpv4()) {
      return Ipv6Format.format(this);
    }
    int v4 = (int) low;
    return (v4 >>> 24) + "." + (v4 >> 16 & 0xFF) + "." + (v4 >> 8 & 0xFF) + "." + (v4 & 0xFF);
  }
}
