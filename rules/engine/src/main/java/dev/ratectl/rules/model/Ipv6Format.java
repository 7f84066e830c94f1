package dev.ratectl.rules.model;

import inet.ipaddr.IPAddress;
import inet.ipaddr.IPAddressString;
import inet.ipaddr.ipv6.IPv6Address;
import java.nio.ByteBuffer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Parses and formats IPv6. It is separate so that IPv4-only use never loads the address library.
 */
final class Ipv6Format {
  /** Excludes the library's other notations: ranges, wildcards, masks and other bases. */
  private static final Pattern PLAIN = Pattern.compile("[0-9a-fA-F:.]{2,45}");

  private Ipv6Format() {}

  static @Nullable ClientAddress parse(String text) {
    boolean bracketed = text.startsWith("[") && text.endsWith("]");
    String address = bracketed ? text.substring(1, text.length() - 1) : text;
    int zone = address.indexOf('%');
    if (zone >= 0) {
      address = address.substring(0, zone);
    }
    if (!PLAIN.matcher(address).matches()) {
      return null;
    }
    String tail = address.substring(address.lastIndexOf(':') + 1);
    if (tail.contains(".") && ClientAddress.tryParse(tail) == null) {
      return null;
    }
    IPAddress parsed = new IPAddressString(address).getAddress();
    if (parsed == null || !parsed.isIPv6()) {
      return null;
    }
    ByteBuffer bytes = ByteBuffer.wrap(parsed.getBytes());
    return new ClientAddress(bytes.getLong(), bytes.getLong());
  }

  static String format(ClientAddress address) {
    byte[] bytes = ByteBuffer.allocate(16).putLong(address.high()).putLong(address.low()).array();
    return new IPv6Address(bytes).toCanonicalString();
  }
}
