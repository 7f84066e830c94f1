package dev.ratectl.shell.commands.web2.support;

import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RequestPath;
import dev.ratectl.rules.model.RuleTarget;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.text.QuotedText;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The options that describe one request. */
public final class RequestOptions {
  public static final Option<ClientAddress> IP =
      Option.of("ip", "ADDRESS", ValueType.of(ClientAddress::parse), "The caller's address");
  public static final Option<String> USER =
      Option.of(
          "user", "ID", ValueType.of(RequestOptions::parseUser), "The user, if one is signed in");
  public static final Option<String> PLAN =
      Option.of("plan", "NAME", ValueType.TEXT, "The user's plan");
  public static final Option<String> METHOD =
      Option.of("method", "METHOD", ValueType.of(RequestOptions::parseMethod), "The HTTP method")
          .orElse("GET");
  public static final Option<RequestPath> PATH =
      Option.of(
          "path",
          "PATH",
          ValueType.of(RequestOptions::parsePath),
          "The path, as a client sends it");
  public static final Option<String> HOST =
      Option.of(
          "host",
          "HOST",
          ValueType.of(RequestOptions::parseHost),
          "The host, as a client sends it");
  public static final Option<HeaderOption.Source> HEADER =
      HeaderOption.withHelp("A header as 'Name: value', or @FILE or @- to read such lines")
          .repeatable();
  public static final Option<Claim> CLAIM =
      Option.of("claim", "NAME=VALUE", ValueType.of(Claim::parse), "A claim of the verified token")
          .repeatable();

  /** The options for a command that takes one complete request. Read them with {@link #request}. */
  public static final List<Option<?>> ALL =
      List.of(IP.required(), USER, PLAN, METHOD, PATH.orElse("/"), HOST, HEADER, CLAIM);

  private static final Pattern URL_HOST = Pattern.compile("\\w+://(?:[^/?#]*@)?([^/?#]+)");

  /** One value of {@code --claim}. */
  public record Claim(String name, String value) {
    public Caller caller() {
      return Caller.claim(name, value);
    }

    static Claim parse(String text) {
      int equals = text.indexOf('=');
      if (equals < 1 || text.substring(equals + 1).isBlank()) {
        throw new IllegalArgumentException(
            "Give the claim's name and its value, as in org_id=acme.");
      }
      String name = text.substring(0, equals);
      var unused = new RuleTarget(Target.CLAIM, name);
      return new Claim(name, text.substring(equals + 1));
    }
  }

  private RequestOptions() {}

  /** Call it once, because it may read standard input. */
  public static Request request(Invocation call) {
    List<HeaderOption.Header> headers = HeaderOption.read(call, HEADER);
    if (headers.stream().anyMatch(HeaderOption.Header::isHash)) {
      throw CommandException.badInput(
          "--header: A request has the header's value, not its hash. Give the value, or look the"
              + " hash up with `caller show --header`.");
    }
    return request(call, call.get(IP), call.find(USER).orElse(null), headers, claims(call));
  }

  /** Makes the request of a caller that the command has read for itself. */
  public static Request request(
      Invocation call,
      ClientAddress address,
      @Nullable String user,
      List<HeaderOption.Header> headers,
      List<Claim> claims) {
    Request request =
        new Request(
                address,
                user,
                call.find(PLAN).orElse(null),
                call.get(METHOD),
                call.get(PATH.orElse("/")))
            .withHost(call.find(HOST).orElseGet(() -> hostInPath(call)));
    for (HeaderOption.Header header : headers) {
      request = request.withHeader(header.name(), header.value());
    }
    for (Claim claim : claims) {
      request = request.withClaim(claim.name(), claim.value());
    }
    return request;
  }

  public static List<Claim> claims(Invocation call) {
    Set<String> names = new HashSet<>();
    for (Claim claim : call.all(CLAIM)) {
      if (!names.add(claim.name())) {
        throw CommandException.badInput(
            "--claim gives " + claim.name() + " twice, but a token has each claim once.");
      }
    }
    return call.all(CLAIM);
  }

  private static @Nullable String hostInPath(Invocation call) {
    Matcher url = URL_HOST.matcher(String.join("", call.arguments().texts(PATH)));
    return url.lookingAt() ? url.group(1) : null;
  }

  private static String parseHost(String text) {
    if (!text.matches("[^/@*\\s]+")) {
      throw new IllegalArgumentException(
          QuotedText.of(text) + " is not a host. Give one name, as in api.example.com.");
    }
    return text;
  }

  /** An empty id is most likely an unset shell variable, and would silently mean "anonymous". */
  private static String parseUser(String text) {
    if (text.isEmpty()) {
      throw new IllegalArgumentException(
          "The user id is empty. Leave the option out for an anonymous caller.");
    }
    return text;
  }

  private static String parseMethod(String text) {
    if (!text.matches("[A-Za-z][A-Za-z_-]*")) {
      throw new IllegalArgumentException(
          QuotedText.of(text) + " is not an HTTP method, such as GET or POST.");
    }
    return text;
  }

  private static RequestPath parsePath(String text) {
    if (!text.startsWith("/") && !text.contains("://")) {
      throw new IllegalArgumentException(QuotedText.of(text) + " is not a path. Start it with /.");
    }
    return RequestPath.of(text);
  }
}
