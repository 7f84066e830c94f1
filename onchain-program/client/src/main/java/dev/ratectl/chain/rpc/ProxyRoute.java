package dev.ratectl.chain.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.chain.rpc.RpcNodeException.Kind;
import java.io.IOException;
import java.net.Authenticator;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.Proxy;
import java.net.URI;
import java.net.URL;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The way to a node through the proxy that an environment variable names. A value that cannot be
 * used fails the requests to this node, and so leaves the nodes that need no proxy usable.
 */
final class ProxyRoute {
  private static final Pattern SYNTAX =
      Pattern.compile(
          "(?:(?<scheme>\\w+)://)?(?:(?<user>[^:]*)(?::(?<password>.*))?@)?"
              + "(?<host>\\[[\\p{XDigit}:.]+]|[\\w.-]+)(?::(?<port>\\d{1,5}))?/?");

  /** This is curl's default for HTTP proxies too. */
  private static final int DEFAULT_PORT = 1080;

  private static final String TUNNEL_PROPERTY = "jdk.http.auth.tunneling.disabledSchemes";

  private final String variable;

  /** Null if the variable names no proxy that Java can use. */
  private final @Nullable Proxy proxy;

  private final @Nullable Login login;

  ProxyRoute(String variable, String value) {
    this.variable = variable;
    Matcher parts = SYNTAX.matcher(value.strip());
    proxy = parts.matches() ? proxyOf(parts) : null;
    login =
        proxy == null || parts.group("user") == null
            ? null
            : new Login(decode(parts.group("user")), decode(parts.group("password")));
  }

  private static @Nullable Proxy proxyOf(Matcher parts) {
    String scheme = parts.group("scheme") == null ? "http" : parts.group("scheme");
    int port = parts.group("port") == null ? DEFAULT_PORT : Integer.parseInt(parts.group("port"));
    // Java takes a SOCKS password only from an authenticator for the whole JVM.
    boolean socks = scheme.matches("(?i)socks5h?") && parts.group("user") == null;
    if (port == 0 || port > 0xffff || !(socks || scheme.equalsIgnoreCase("http"))) {
      return null;
    }
    return new Proxy(
        socks ? Proxy.Type.SOCKS : Proxy.Type.HTTP,
        InetSocketAddress.createUnresolved(parts.group("host"), port));
  }

  /** As in curl, a plus sign and a stray percent sign stand for themselves. */
  private static String decode(@Nullable String text) {
    return text == null
        ? ""
        : URLDecoder.decode(
            text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
  }

  HttpURLConnection open(URI node) throws IOException {
    if (proxy == null) {
      throw new RpcNodeException(
              Kind.REFUSED,
              "was not asked, because "
                  + variable
                  + " is malformed, or names a kind of proxy that is not supported (https://,"
                  + " SOCKS 4, or SOCKS with a password)")
          .withAdvice(
              "Set it to http://HOST:PORT or socks5://HOST:PORT, or list the node in NO_PROXY.");
    }
    // An HTTP proxy is sent the whole URL, which must have a path and no password.
    String path = node.getRawPath().isEmpty() ? "/" : node.getRawPath();
    String query = node.getRawQuery() == null ? "" : "?" + node.getRawQuery();
    URL url = URI.create(Endpoint.originOf(node) + path + query).toURL();
    var http = (HttpURLConnection) url.openConnection(proxy);
    if (login != null && url.getProtocol().equals("https")) {
      // A header would travel inside the tunnel, and so reach the node instead of the proxy.
      login.offered.remove();
      http.setAuthenticator(login);
    } else if (login != null) {
      http.setRequestProperty("Proxy-Authorization", login.header());
    }
    return http;
  }

  /** Java reports a proxy's refusal of a tunnel only as text, which ends with its status line. */
  RpcNodeException connectionFailure(String cause) {
    if (!cause.matches(".*HTTP/1\\.[01] 407.*")) {
      return new RpcNodeException(
          Kind.UNREACHABLE, "cannot be reached through " + this + " (" + cause + ")");
    }
    boolean withheld =
        login != null && System.getProperty(TUNNEL_PROPERTY, "Basic").contains("Basic");
    return withheld
        ? refusal("needs a password that Java withholds")
            .withAdvice("Start Java with -D" + TUNNEL_PROPERTY + "=.")
        : loginFailure();
  }

  RpcNodeException loginFailure() {
    return login == null
        ? refusal("needs a user name and password (HTTP 407)")
            .withAdvice("In " + variable + ", put USER:PASSWORD@ before the proxy's host.")
        : refusal("refused the user name or password (HTTP 407)")
            .withAdvice("Correct " + variable + ".");
  }

  private RpcNodeException refusal(String what) {
    return new RpcNodeException(Kind.REFUSED, "cannot be reached, because " + this + " " + what);
  }

  List<String> secrets() {
    var secrets = new ArrayList<String>();
    if (login != null) {
      secrets.add(login.password);
      secrets.addAll(HeaderSyntax.secretsIn(login.header()));
    }
    return secrets;
  }

  @Override
  public String toString() {
    return proxy != null && proxy.address() instanceof InetSocketAddress address
        ? "the proxy " + address.getHostString() + ":" + address.getPort() + " from " + variable
        : "the proxy from " + variable;
  }

  /** One instance serves all requests, because Java reuses a tunnel only for the same one. */
  private static final class Login extends Authenticator {
    private final String user;
    private final String password;

    /** Java would offer a wrong password twenty times, which can lock a company account. */
    @SuppressWarnings("ThreadLocalUsage") // Each proxy has its own password.
    private final ThreadLocal<@Nullable Boolean> offered = new ThreadLocal<>();

    Login(String user, String password) {
      this.user = user;
      this.password = password;
    }

    String header() {
      return Endpoint.basicCredentials(user + ":" + password);
    }

    @Override
    protected @Nullable PasswordAuthentication getPasswordAuthentication() {
      if (getRequestorType() != RequestorType.PROXY || offered.get() != null) {
        return null;
      }
      offered.set(true);
      return new PasswordAuthentication(user, password.toCharArray());
    }
  }
}
