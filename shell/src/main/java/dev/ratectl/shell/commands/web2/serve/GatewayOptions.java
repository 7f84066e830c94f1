package dev.ratectl.shell.commands.web2.serve;

import static java.util.Objects.requireNonNull;

import dev.ratectl.gateway.GatewaySettings;
import dev.ratectl.gateway.admin.AdminToken;
import dev.ratectl.gateway.identity.IdentitySettings;
import dev.ratectl.gateway.identity.JwtSettings;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.model.RuleTarget;
import dev.ratectl.rules.model.Target;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The options that set where the gateway listens, and which proxies and credentials it trusts. */
final class GatewayOptions {
  private static final String JWT_SECRET_VARIABLE = "RATECTL_JWT_SECRET";

  private static final ValueType<Long> PORT_NUMBER = ValueType.number(0, 65_535);
  private static final ValueType<Cidr> CIDR_BLOCK = ValueType.of(Cidr::parse);
  private static final ValueType<String> ADDRESS =
      ValueType.of(
          text -> text.equals("localhost") ? "127.0.0.1" : ClientAddress.parse(text).toString());
  private static final ValueType<String> HEADER_NAME =
      ValueType.of(IdentitySettings::checkHeaderName);

  private static final ValueType<String> CLAIM_NAME =
      ValueType.of(name -> requireNonNull(new RuleTarget(Target.CLAIM, name).name()));

  private static final Option<Long> PORT =
      Option.of("port", "N", PORT_NUMBER, "Port of the check routes; 0 picks a free one")
          .orElse("8080");
  private static final Option<Long> ADMIN_PORT =
      Option.of(
              "admin-port",
              "N",
              PORT_NUMBER,
              "Port of the dashboard, admin API and metrics; 0 picks a free one")
          .orElse("9090");
  private static final Option<String> BIND =
      Option.of(
          "bind",
          "ADDRESS",
          ADDRESS,
          "Address of the check port: loopback by default, or all interfaces with"
              + " --trusted-proxy");
  private static final Option<String> ADMIN_BIND =
      Option.of("admin-bind", "ADDRESS", ADDRESS, "Address of the admin port").orElse("127.0.0.1");
  private static final Option<Cidr> TRUSTED_PROXY =
      Option.of(
              "trusted-proxy",
              "CIDR",
              CIDR_BLOCK,
              "Peers that may ask for a decision, instead of loopback")
          .repeatable();
  private static final Option<Cidr> TRUSTED_HOP =
      Option.of(
              "trusted-hop",
              "CIDR",
              CIDR_BLOCK,
              "Entries of X-Forwarded-For that are proxies, not the client")
          .repeatable();
  private static final Option<URI> JWKS_URL =
      Option.of(
          "jwks-url",
          "URL",
          ValueType.of(URI::create),
          "Verify JWTs with the keys published at this URL");
  private static final Option<String> JWT_ISSUER =
      Option.of("jwt-issuer", "TEXT", ValueType.TEXT, "The issuer (iss) that a JWT must have");
  private static final Option<String> JWT_AUDIENCE =
      Option.of(
          "jwt-audience", "TEXT", ValueType.TEXT, "The audience (aud) that a JWT must include");
  private static final Option<String> JWT_USER_CLAIM =
      Option.of(
          "jwt-user-claim",
          "NAME",
          CLAIM_NAME,
          "The claim that names the user, instead of id or sub; a.b is a nested claim");
  private static final Option<String> JWT_PLAN_CLAIM =
      Option.of(
          "jwt-plan-claim", "NAME", CLAIM_NAME, "The claim that names the plan, instead of plan");
  private static final Option<String> USER_HEADER =
      Option.of(
          "user-header",
          "NAME",
          HEADER_NAME,
          "Take the user from this header, which the proxy must overwrite");
  private static final Option<String> PLAN_HEADER =
      Option.of(
          "plan-header",
          "NAME",
          HEADER_NAME,
          "Take the plan from this header, which the proxy must overwrite");

  static final List<Option<?>> ALL =
      List.of(
          PORT,
          ADMIN_PORT,
          BIND,
          ADMIN_BIND,
          TRUSTED_PROXY,
          TRUSTED_HOP,
          JWKS_URL,
          JWT_ISSUER,
          JWT_AUDIENCE,
          JWT_USER_CLAIM,
          JWT_PLAN_CLAIM,
          USER_HEADER,
          PLAN_HEADER);

  private GatewayOptions() {}

  static GatewaySettings settings(Invocation call, AdminToken token) {
    int port = call.get(PORT).intValue();
    int adminPort = call.get(ADMIN_PORT).intValue();
    if (port == adminPort && port != 0) {
      throw CommandException.badInput(
          "--port and --admin-port are both " + port + ". Use two different ports.");
    }
    boolean onlyLocal = !call.has(TRUSTED_PROXY);
    return new GatewaySettings(
        new InetSocketAddress(call.find(BIND).orElse(onlyLocal ? "127.0.0.1" : "0.0.0.0"), port),
        new InetSocketAddress(call.get(ADMIN_BIND), adminPort),
        token,
        onlyLocal ? GatewaySettings.LOOPBACK : call.all(TRUSTED_PROXY),
        call.all(TRUSTED_HOP),
        new IdentitySettings(
            jwt(call), call.find(USER_HEADER).orElse(null), call.find(PLAN_HEADER).orElse(null)));
  }

  private static @Nullable JwtSettings jwt(Invocation call) {
    Optional<JwtSettings.KeySource> secret =
        call.variable(JWT_SECRET_VARIABLE).map(JwtSettings.SharedSecret::new);
    Optional<JwtSettings.KeySource> published = call.find(JWKS_URL).map(JwtSettings.Jwks::new);
    if (secret.isPresent() && published.isPresent()) {
      throw CommandException.badInput(
          "Both " + JWT_SECRET_VARIABLE + " and --jwks-url are set. Use only one.");
    }
    JwtSettings.KeySource keys = secret.or(() -> published).orElse(null);
    if (keys != null) {
      return new JwtSettings(
          keys,
          call.find(JWT_ISSUER).orElse(null),
          call.find(JWT_AUDIENCE).orElse(null),
          call.find(JWT_USER_CLAIM).map(List::of).orElse(JwtSettings.DEFAULT_USER_CLAIMS),
          call.find(JWT_PLAN_CLAIM).orElse(JwtSettings.DEFAULT_PLAN_CLAIM));
    }
    if (Stream.of(JWT_ISSUER, JWT_AUDIENCE, JWT_USER_CLAIM, JWT_PLAN_CLAIM).anyMatch(call::has)) {
      throw CommandException.badInput(
          "There is no key to verify JWTs with. Set "
              + JWT_SECRET_VARIABLE
              + " or give --jwks-url.");
    }
    return null;
  }
}
