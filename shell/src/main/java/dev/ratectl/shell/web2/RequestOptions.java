package dev.ratectl.shell.web2;

import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RequestPath;
import dev.ratectl.rules.text.Quoted;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Value;
import java.util.List;

/** The options that describe one request. */
public final class RequestOptions {
  public static final Option<ClientAddress> IP =
      Option.of("ip", "ADDRESS", Value.of(ClientAddress::parse), "The caller's address");
  public static final Option<String> USER =
      Option.of("user", "ID", Value.of(RequestOptions::user), "The user, if one is signed in");
  public static final Option<String> PLAN =
      Option.of("plan", "NAME", Value.TEXT, "The user's plan");
  public static final Option<String> METHOD =
      Option.of("method", "METHOD", Value.of(RequestOptions::method), "The HTTP method")
          .orElse("GET");
  public static final Option<RequestPath> PATH =
      Option.of("path", "PATH", Value.of(RequestOptions::path), "The path, as a client sends it");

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
  private static String user(String text) {
    if (text.isEmpty()) {
      throw new IllegalArgumentException(
          "The user id is empty. Leave the option out for an anonymous caller.");
    }
    return text;
  }

  private static String method(String text) {
    if (!text.matches("[A-Za-z][A-Za-z_-]*")) {
      throw new IllegalArgumentException(
          Quoted.of(text) + " is not an HTTP method, such as GET or POST.");
    }
    return text;
  }

  private static RequestPath path(String text) {
    if (!text.startsWith("/") && !text.contains("://")) {
      throw new IllegalArgumentException(Quoted.of(text) + " is not a path. Start it with /.");
    }
    return RequestPath.of(text);
  }
}
