package dev.ratectl.gateway;

import dev.ratectl.gateway.admin.AdminToken;
import dev.ratectl.gateway.identity.IdentitySettings;
import dev.ratectl.rules.model.Cidr;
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
}
