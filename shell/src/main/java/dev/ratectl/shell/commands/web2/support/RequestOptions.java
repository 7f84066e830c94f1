package dev.ratectl.shell.commands.web2.support;

import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RequestPath;
import dev.ratectl.rules.text.QuotedText;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.util.List;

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

  /** The options for a command that takes one complete request. Read them with {@link #request}. */
  public static final List<Option<?>> ALL =
      List.of(IP.required(), USER, PLAN, METHOD, PATH.orElse("/"));

  private RequestOptions() {}

  public static Request request(Invocation call) {
    return new Request(
        call.get(IP),
        call.find(USER).orElse(null),
        call.find(PLAN).orElse(null),
        call.get(METHOD),
        call.get(PATH.orElse("/")));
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
