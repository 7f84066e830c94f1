package dev.ratectl.gateway;

import dev.ratectl.gateway.admin.AdminToken;
import dev.ratectl.gateway.identity.IdentitySettings;
import dev.ratectl.rules.model.Cidr;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;

/**
 * The addresses that a gateway listens on, and the proxies and credentials that it trusts.
 *
 * @param trustedProxies the peers that may ask for a decision
 * @param trustedHops the entries of {@code X-Forwarded-For} that are proxies, and not the client
 */
public record GatewaySettings(
    InetSocketAddress checkAddress,
    InetSocketAddress adminAddress,
    AdminToken adminToken,
    List<Cidr> trustedProxies,
    List<Cidr> trustedHops,
    IdentitySettings identity) {
  public static final List<Cidr> LOOPBACK = List.of(Cidr.parse("127.0.0.0/8"), Cidr.parse("::1"));

  public GatewaySettings {
    trustedProxies = List.copyOf(trustedProxies);
    trustedHops = List.copyOf(trustedHops);
  }

  /**
   * Uses two free loopback ports, trusts only proxies on this machine, and treats every caller as
   * anonymous.
   */
  public static GatewaySettings local(AdminToken adminToken) {
    InetSocketAddress free = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    return new GatewaySettings(free, free, adminToken, LOOPBACK, List.of(), IdentitySettings.NONE);
  }

  public GatewaySettings withAddresses(InetSocketAddress check, InetSocketAddress admin) {
    return new GatewaySettings(check, admin, adminToken, trustedProxies, trustedHops, identity);
  }

  public GatewaySettings withTrust(List<Cidr> proxies, List<Cidr> hops) {
    return new GatewaySettings(checkAddress, adminAddress, adminToken, proxies, hops, identity);
  }

  public GatewaySettings withIdentity(IdentitySettings identity) {
    return new GatewaySettings(
        checkAddress, adminAddress, adminToken, trustedProxies, trustedHops, identity);
  }
}
