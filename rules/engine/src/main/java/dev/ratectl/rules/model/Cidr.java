package dev.ratectl.rules.model;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.text.Quoted;

/**
 * A block of IPv4 addresses or of IPv6 addresses, never both: {@code ::/0} holds no IPv4 caller.
 *
 * @param network the first address; any other address of the block is rounded down to it
 * @param prefix as it is written: up to 32 for IPv4, and up to 128 for IPv6
 */
public record Cidr(ClientAddress network, int prefix) implements Comparable<Cidr> {
  public Cidr {
    if (prefix < 0 || prefix > width(network)) {
      throw RulesException.badInput(
          "/%s does not fit %s. Give a prefix from 0 to %s."
              .formatted(prefix, network, width(network)));
    }
    network = network.masked(128 - width(network) + prefix);
  }

  /** The block of one address. */
  public static Cidr of(ClientAddress address) {
    return new Cidr(address, width(address));
  }

  /** Reads a block or one address. {@code 10.1.2.3/8} is the block that holds that address. */
  public static Cidr parse(String text) {
    String[] parts = text.strip().split("/", -1);
    ClientAddress address = ClientAddress.tryParse(parts[0]);
    if (address == null || parts.length > 2 || (parts.length == 2 && !isPrefix(parts[1]))) {
      throw RulesException.badInput(
          Quoted.of(text)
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

  /** Whether {@link #parse} takes the text for a block that starts at another address. */
  public static boolean hasHostBits(String text) {
    return !parse(text).network.equals(ClientAddress.parse(text.strip().split("/", -1)[0]));
  }

  public boolean contains(ClientAddress address) {
    return address.isIpv4() == network.isIpv4()
        && address.masked(128 - width(network) + prefix).compareTo(network) == 0;
  }

  private static boolean isPrefix(String text) {
    return text.matches("[0-9]{1,3}");
  }

  private static int width(ClientAddress address) {
    return address.isIpv4() ? 32 : 128;
  }

  /** By first address, and a block before those inside it. */
  @Override
  public int compareTo(Cidr other) {
    int order = network.compareTo(other.network);
    return order != 0 ? order : Integer.compare(prefix, other.prefix);
  }

  /** One address is printed with no prefix. */
  @Override
  public String toString() {
    return prefix == width(network) ? network.toString() : network + "/" + prefix;
  }
}
