package dev.ratectl.rules.model;

/**
 * The address or user that a counter belongs to.
 *
 * @param id an IPv4 address, an IPv6 block, or a user's id, which may be any text
 */
public record Caller(Target kind, String id) implements Comparable<Caller> {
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
