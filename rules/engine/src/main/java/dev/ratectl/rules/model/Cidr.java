package dev.ratectl.rules.model;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.text.QuotedText;
import java.util.regex.Pattern;
import org.jetbrains.annotations.ApiStatus;

/**
 * A CIDR block of IPv4 addresses or of IPv6 addresses, never both: {@code ::/0} contains no IPv4
 * caller.
 *
 * @param network the first address; any other address of the block is rounded down to it
 * @param prefix the prefix length as it is written: up to 32 for IPv4, and up to 128 for IPv6
 */
public record Cidr(ClientAddress network, int prefix) implements Comparable<Cidr> {
  private static final Pattern PREFIX = Pattern.compile("[0-9]{1,3}");

  public Cidr {
    if (prefix < 0 || prefix > width(network)) {
      throw RulesException.badInput(
          "/%s is not a valid prefix length for %s. Give one from 0 to %s."
              .formatted(prefix, network, width(network)));
    }
    network = network.masked(128 - width(network) + prefix);
  }

  /** Returns the block that contains only this address. */
  public static Cidr of(ClientAddress address) {
    return new Cidr(address, width(address));
  }

  /**
   * Parses a block or a single address. {@code 10.1.2.3/8} is the block that contains that address.
   */
  public static Cidr parse(String text) {
    String[] parts = text.strip().split("/", -1);
    ClientAddress address = ClientAddress.tryParse(parts[0]);
    if (address == null || parts.length > 2 || (parts.length == 2 && !isPrefix(parts[1]))) {
      throw RulesException.badInput(
          QuotedText.of(text)
              + " is not an address or a CIDR block. Write one as 203.0.113.7, 10.0.0.0/8 or"
              + " 2001:db8::/32.");
    }
    if (parts.length == 1) {
      return of(address);
    }
    int prefix = Integer.parseInt(parts[1]);
    boolean mapped = address.isIpv4() && parts[0].contains(":") && prefix >= 96;
    return new Cidr(address, mapped ? prefix - 96 : prefix);
  }

  /** Returns whether the text has bits set after the prefix, which {@link #parse} clears. */
  public static boolean hasHostBits(String text) {
    return !parse(text).network.equals(ClientAddress.parse(text.strip().split("/", -1)[0]));
  }

  public boolean contains(ClientAddress address) {
    return address.isIpv4() == network.isIpv4()
        && address.masked(128 - width(network) + prefix).compareTo(network) == 0;
  }

  /**
   * Returns whether every address of the other block is in this one.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public boolean covers(Cidr other) {
    return prefix <= other.prefix && contains(other.network);
  }

  private static boolean isPrefix(String text) {
    return PREFIX.matcher(text).matches();
  }

  private static int width(ClientAddress address) {
    return address.isIpv4() ? 32 : 128;
  }

  /** Orders by first address. A block comes before the blocks inside it. */
  @Override
  public int compareTo(Cidr other) {
    int order = network.compareTo(other.network);
    return order != 0 ? order : Integer.compare(prefix, other.prefix);
  }

  /** A single address is printed without a prefix length. */
  @Override
  public String toString() {
    return prefix == width(network) ? network.toString() : network + "/" + prefix;
  }
}
