package dev.ratectl.rules.model;

import dev.ratectl.rules.text.Sha256;
import java.util.Locale;

/**
 * Whom a counter belongs to.
 *
 * @param id an IPv4 address, an IPv6 block, or a user's id, which may be any text; for a claim,
 *     {@code org_id=acme}; for a header, its name and the hash of its value, {@code
 *     x-api-key=sha256:…}
 */
public record Caller(Target kind, String id) implements Comparable<Caller> {
  /** The one caller of a rule with {@code target: all}. */
  public static final Caller ALL = new Caller(Target.ALL, "callers");

  private static final int HASH_BYTES = 16;

  /** A header's value may be a secret, so the caller keeps only the first half of its SHA-256. */
  public static Caller header(String name, String value) {
    return new Caller(
        Target.HEADER,
        name.toLowerCase(Locale.ROOT) + "=sha256:" + Sha256.hex(value.strip(), HASH_BYTES));
  }

  public static Caller claim(String name, String value) {
    return new Caller(Target.CLAIM, name + "=" + value);
  }

  public static Caller user(String id) {
    return new Caller(Target.USER, id);
  }

  /** An IPv6 host can pick any address of its network, so the network is the caller. */
  public static Caller ip(ClientAddress address, int ipv6Prefix) {
    return new Caller(
        Target.IP,
        address.isIpv4() ? address.toString() : new Cidr(address, ipv6Prefix).toString());
  }

  /** Comparable keys keep a hash table fast even if ids are crafted to collide. */
  @Override
  public int compareTo(Caller other) {
    return kind != other.kind ? kind.compareTo(other.kind) : id.compareTo(other.id);
  }

  @Override
  public String toString() {
    return kind + " " + id;
  }
}
