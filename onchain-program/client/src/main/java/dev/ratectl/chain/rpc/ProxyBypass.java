package dev.ratectl.chain.rpc;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decides which hosts are reached without a proxy, by curl's rules. It never looks up a name. */
final class ProxyBypass {
  /** The entry that sends loopback through the proxy too. Chromium's bypass list has the same. */
  private static final String PROXY_LOOPBACK = "<-loopback>";

  private static final String OCTET = "(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
  private static final Pattern IPV4 = Pattern.compile(OCTET + "(\\." + OCTET + "){3}");

  private ProxyBypass() {}

  static boolean covers(String host, Map<String, String> variables) {
    String list = variables.getOrDefault("no_proxy", "");
    if (list.isEmpty()) {
      list = variables.getOrDefault("NO_PROXY", "");
    }
    List<String> entries = List.of(list.toLowerCase(Locale.ROOT).split("[,\\s]+"));
    String name = host.toLowerCase(Locale.ROOT).replaceAll("\\.$", "");
    InetAddress address = literal(name);
    boolean loopback =
        address == null
            ? isInDomain(name, "localhost")
            : address.isLoopbackAddress() || address.isAnyLocalAddress();
    if (entries.contains("*") || (loopback && !entries.contains(PROXY_LOOPBACK))) {
      return true;
    }
    return entries.stream()
        .anyMatch(entry -> address == null ? isInDomain(name, entry) : isInNetwork(address, entry));
  }

  private static boolean isInDomain(String name, String entry) {
    String domain = entry.replaceAll("^\\.|\\.$", "");
    return name.equals(domain) || name.endsWith("." + domain);
  }

  private static boolean isInNetwork(InetAddress address, String entry) {
    String[] parts = entry.split("/", 2);
    InetAddress network = literal(parts[0]);
    int bits = 8 * address.getAddress().length;
    String prefix = parts.length == 2 ? parts[1] : Integer.toString(bits);
    if (network == null || 8 * network.getAddress().length != bits || !prefix.matches("\\d{1,3}")) {
      return false;
    }
    var difference =
        new BigInteger(1, address.getAddress()).xor(new BigInteger(1, network.getAddress()));
    return difference.bitLength() <= bits - Integer.parseInt(prefix);
  }

  private static @Nullable InetAddress literal(String text) {
    try {
      if (text.contains(":")) {
        // Java takes a name in brackets for an IPv6 address, and never looks it up.
        return InetAddress.getByName(text.startsWith("[") ? text : "[" + text + "]");
      }
      return IPV4.matcher(text).matches() ? InetAddress.getByName(text) : null;
    } catch (UnknownHostException e) {
      return null;
    }
  }
}
