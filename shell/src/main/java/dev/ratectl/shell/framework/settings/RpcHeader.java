package dev.ratectl.shell.framework.settings;

import dev.ratectl.chain.rpc.Endpoint;
import dev.ratectl.chain.rpc.HeaderSyntax;
import dev.ratectl.shell.framework.spec.CommandException;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * One value of {@code --rpc-header}: {@code Name: value} for the first node, or {@code NODE=Name:
 * value} for another. A variable or a profile holds several, one on each line.
 *
 * @param node a position in the list of nodes, counted from 1, or a host with an optional port
 */
public record RpcHeader(String node, String name, String value) {
  private static final String FIRST_NODE = "1";
  private static final Pattern SYNTAX =
      Pattern.compile(
          " *(?:(?<node>(?:https?://)?(?:[\\w.-]+|\\[[\\p{XDigit}:.]+])(?::\\d{1,5})?)/?=)?"
              + "(?<name>[^:]*):(?<value>.*)",
          Pattern.DOTALL);

  /** A mistyped node must not pass for a header's name, or its key would go to the first node. */
  private static final Pattern NOT_A_NAME = Pattern.compile("(?i)https?|localhost|.*[.=/].*");

  static RpcHeader parse(String text) {
    Matcher parts = SYNTAX.matcher(text);
    if (!parts.matches() || NOT_A_NAME.matcher(parts.group("name")).matches()) {
      throw new IllegalArgumentException(
          "Write a header as 'Name: value' for the first node, or as 'NODE=Name: value', where NODE"
              + " is a node's host or its position in --url.");
    }
    HeaderSyntax.check(parts.group("name"), parts.group("value"));
    String value = parts.group("value").strip();
    if (value.equals("***")) {
      throw new IllegalArgumentException(
          "The history does not keep a header's value. Type it again.");
    }
    String node = parts.group("node");
    return new RpcHeader(node == null ? FIRST_NODE : node, parts.group("name"), value);
  }

  /** Lists headers for display, without their values. */
  public static String describe(String lines) {
    return lines.lines().map(RpcHeader::describeLine).collect(Collectors.joining(", "));
  }

  private static String describeLine(String line) {
    try {
      return parse(line).toString();
    } catch (RuntimeException malformed) {
      return "*** (not a valid header)";
    }
  }

  /**
   * Gives each header to the node that it was meant for, if that very URL is in use.
   *
   * @param intended the nodes that were set beside the headers
   * @param used the nodes of this run, which differ if an option or a variable overrides those
   */
  static List<Endpoint> attach(String lines, List<Endpoint> intended, List<Endpoint> used) {
    List<Endpoint> nodes = new ArrayList<>(used);
    Set<String> seen = new HashSet<>();
    for (String line : lines.lines().distinct().toList()) {
      RpcHeader header = parse(line);
      URI owner = header.ownerAmong(intended);
      if (!seen.add(owner + " " + header.name().toLowerCase(Locale.ROOT))) {
        throw CommandException.badInput(
            "--rpc-header gives "
                + header.name()
                + " twice for one node. Remove one, or name its node, as in '2="
                + header.name()
                + ": value'.");
      }
      nodes.replaceAll(
          node -> node.uri().equals(owner) ? node.withHeader(header.name(), header.value()) : node);
    }
    return nodes;
  }

  /**
   * The headers of those nodes that are also in the new list, each naming its node's new position.
   * Empty if none is.
   */
  public static Optional<String> follow(String lines, String oldUrls, String newUrls) {
    List<Endpoint> before = Endpoint.parseList(oldUrls);
    List<URI> after = Endpoint.parseList(newUrls).stream().map(Endpoint::uri).toList();
    List<String> kept = new ArrayList<>();
    for (String line : lines.lines().toList()) {
      RpcHeader header = parse(line);
      int position = after.indexOf(header.ownerAmong(before)) + 1;
      if (position > 0) {
        kept.add((position == 1 ? "" : position + "=") + header.name() + ": " + header.value());
      }
    }
    return kept.isEmpty() ? Optional.empty() : Optional.of(String.join("\n", kept));
  }

  private URI ownerAmong(List<Endpoint> nodes) {
    Set<URI> owners = new HashSet<>();
    for (int i = 0; i < nodes.size(); i++) {
      if (node.equals(Integer.toString(i + 1)) || names(nodes.get(i).uri())) {
        owners.add(nodes.get(i).uri());
      }
    }
    if (owners.size() != 1) {
      throw CommandException.badInput(
          ("The node that --rpc-header names for " + name + " matches ")
              + (owners.isEmpty() ? "none" : "several")
              + (" of " + nodes + ". Name it by its position, from 1 to " + nodes.size() + "."));
    }
    return owners.iterator().next();
  }

  private boolean names(URI uri) {
    int defaultPort = uri.getScheme().equalsIgnoreCase("https") ? 443 : 80;
    String host = (node.contains("://") ? uri.getScheme() + "://" : "") + uri.getHost();
    return node.equalsIgnoreCase(host)
        || node.equalsIgnoreCase(host + ":" + (uri.getPort() < 0 ? defaultPort : uri.getPort()));
  }

  @Override
  public String toString() {
    return (node.equals(FIRST_NODE) ? "" : node + "=") + name + ": ***";
  }
}
