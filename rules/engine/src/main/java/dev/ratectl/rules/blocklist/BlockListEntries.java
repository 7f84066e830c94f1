package dev.ratectl.rules.blocklist;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.text.Sha256;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The entries of one list. They are stored as sorted lines of ASCII, such as {@code ip 10.0.0.0/8},
 * {@code user mallory} and {@code header x-api-key=sha256:…}. A line of another kind comes from a
 * newer version: it blocks nobody here, and survives an edit.
 */
public final class BlockListEntries {
  /** It keeps a list within one MongoDB document, which may have 16 MB. */
  static final int MAX_BYTES = 12 << 20;

  private static final String IP = "ip ";
  private static final String USER = "user ";
  private static final String HEADER = "header ";

  private final String text;
  private final String digest;
  private final NetworkIndex networks;
  private final Set<String> users;
  private final Set<Subject.Header> headers;
  private final int size;

  private BlockListEntries(String text) {
    this.text = text;
    digest = digestOf(text);
    size = (int) text.lines().count();
    networks = new NetworkIndex(valuesOf(text, IP).map(Cidr::parse).toList());
    users =
        valuesOf(text, USER).map(id -> URLDecoder.decode(id, UTF_8)).collect(Collectors.toSet());
    headers =
        valuesOf(text, HEADER)
            .filter(Subject.Header::isValidId)
            .map(Subject.Header::new)
            .collect(Collectors.toSet());
  }

  public static BlockListEntries of(Collection<Subject> subjects) {
    return ofLines(subjects.stream().map(BlockListEntries::lineOf).sorted().distinct());
  }

  /** Reads what {@link #text} returned. */
  public static BlockListEntries parse(String text) {
    return new BlockListEntries(text);
  }

  static String digestOf(String text) {
    return Sha256.hex(text, 32);
  }

  public String text() {
    return text;
  }

  public String digest() {
    return digest;
  }

  int size() {
    return size;
  }

  List<Cidr> covering(Cidr network) {
    return networks.covering(network);
  }

  Stream<Cidr> networks() {
    return networks.stream();
  }

  Stream<Subject> subjects() {
    return Stream.<Stream<? extends Subject>>of(
            networks().sorted().map(Subject.Network::new),
            users.stream().sorted().map(Subject::user),
            headers.stream().sorted(Comparator.comparing(Subject.Header::id)))
        .flatMap(kind -> kind);
  }

  Set<Subject.Header> headers() {
    return headers;
  }

  boolean contains(Subject subject) {
    if (subject instanceof Subject.Header header) {
      return headers.contains(header);
    }
    return subject instanceof Subject.Network network
        ? networks.contains(network.block())
        : subject instanceof Subject.User user && users.contains(user.id());
  }

  BlockListEntries without(Collection<Subject> subjects) {
    Set<String> lines =
        subjects.stream()
            .filter(this::contains)
            .map(BlockListEntries::lineOf)
            .collect(Collectors.toSet());
    return lines.isEmpty() ? this : ofLines(text.lines().filter(line -> !lines.contains(line)));
  }

  int countShared(BlockListEntries other) {
    Set<String> lines = text.lines().collect(Collectors.toSet());
    return (int) other.text.lines().filter(lines::contains).count();
  }

  private static BlockListEntries ofLines(Stream<String> lines) {
    return new BlockListEntries(lines.collect(joining("\n")));
  }

  private static String lineOf(Subject subject) {
    if (subject instanceof Subject.Network network) {
      return IP + network.block();
    }
    if (subject instanceof Subject.User user) {
      return USER + URLEncoder.encode(user.id(), UTF_8);
    }
    if (subject instanceof Subject.Header header) {
      return HEADER + header.id();
    }
    throw RulesException.badInput("A list cannot block everyone. Pause instead.");
  }

  private static Stream<String> valuesOf(String text, String kind) {
    return text.lines()
        .filter(line -> line.startsWith(kind))
        .map(line -> line.substring(kind.length()));
  }
}
