package dev.ratectl.gateway;

import dev.ratectl.gateway.admin.AdminToken;
import dev.ratectl.gateway.identity.IdentitySettings;
import dev.ratectl.rules.model.Cidr;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;

/** Starts from two free loopback ports, proxies on this machine only, and anonymous callers. */
public final class GatewaySettingsBuilder {
  private InetSocketAddress check = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
  private InetSocketAddress admin = check;
  private List<Cidr> proxies = GatewaySettings.LOOPBACK;
  private List<Cidr> hops = List.of();
  private IdentitySettings identity = IdentitySettings.NONE;
  private String adminToken;

  public GatewaySettingsBuilder withAddresses(InetSocketAddress check, InetSocketAddress admin) {
    this.check = check;
    this.admin = admin;
    return this;
  }

  public GatewaySettingsBuilder withTrust(List<Cidr> proxies, List<Cidr> hops) {
    this.proxies = proxies;
    this.hops = hops;
    return this;
  }

  public GatewaySettingsBuilder withIdentity(IdentitySettings identity) {
    this.identity = identity;
    return this;
  }

  public GatewaySettingsBuilder withAdminToken(String adminToken) {
    this.adminToken = adminToken;
    return this;
  }

  GatewaySettings build(String defaultToken) {
    AdminToken token = new AdminToken(adminToken != null ? adminToken : defaultToken);
    return new GatewaySettings(check, admin, token, proxies, hops, identity);
  }
}
