package dev.ratectl.rules.file;

import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.model.HostPattern;
import dev.ratectl.rules.model.PathPattern;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RequestPath;
import dev.ratectl.rules.model.RequestValues;
import dev.ratectl.rules.model.Rule;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes the most general requests that a rule matches. Whatever the rule leaves open gets a value
 * that no rule names, so that a narrower rule does not match. Each request is anonymous, and has
 * every header.
 */
final class SampleRequests {
  /** Stands for any text. Nobody names a method, a host or a segment with it. */
  private static final String ANY = "…";

  private static final int MAX_EXTRA_SEGMENTS = 8;
  private static final ClientAddress ADDRESS = ClientAddress.parse("192.0.2.1");
  private static final RequestValues EVERY_HEADER = name -> List.of("invented");

  /** Longer than every pattern, so that only a final {@code **} matches a path of this length. */
  private final int maxSegments;

  SampleRequests(List<Rule> rules) {
    maxSegments = 1 + rules.stream().mapToInt(rule -> segments(rule).size()).max().orElse(0);
  }

  /** Returns requests for the rule that take from {@code other} what the rule leaves open. */
  Stream<Request> matching(Rule rule, Rule other) {
    List<String> named = rule.methods().isEmpty() ? other.methods() : rule.methods();
    List<String> methods = named.isEmpty() ? List.of(ANY) : named;
    String plan = rule.plan() == null ? other.plan() : rule.plan();
    String host = host(rule.host(), other.host());
    return paths(segments(rule), segments(other))
        .flatMap(path -> methods.stream().map(method -> request(plan, method, host, path)));
  }

  /** For example {@code POST api.example.com/orders/*}. */
  static String describe(Request request) {
    String method = request.method().equals(ANY) ? "" : request.method() + " ";
    String host = request.host() == null ? "" : request.host();
    return (method + host + request.path()).replace(ANY, PathPattern.ONE);
  }

  private static Request request(
      @Nullable String plan, String method, @Nullable String host, RequestPath path) {
    return new Request(
        ADDRESS, null, plan, method, path, host, EVERY_HEADER, RequestValues.NONE, false);
  }

  private static @Nullable String host(@Nullable HostPattern own, @Nullable HostPattern other) {
    String others = other == null ? null : sample(other);
    return own == null || own.matches(others) ? others : sample(own);
  }

  private static String sample(HostPattern host) {
    return host.isWildcard() ? ANY + host.key() : host.key();
  }

  private Stream<RequestPath> paths(List<String> own, List<String> other) {
    if (!own.contains(PathPattern.REST)) {
      return Stream.of(path(own, other, own.size()));
    }
    int shortest = own.size() - 1;
    int longest = Math.min(maxSegments, shortest + MAX_EXTRA_SEGMENTS);
    // The shortest path comes last, because it makes the least telling example.
    return IntStream.concat(IntStream.rangeClosed(shortest + 1, longest), IntStream.of(shortest))
        .mapToObj(length -> path(own, other, length));
  }

  private static RequestPath path(List<String> own, List<String> other, int length) {
    List<String> segments = new ArrayList<>();
    for (int i = 0; i < length; i++) {
      String mine = segmentAt(own, i);
      String theirs = segmentAt(other, i);
      boolean theirsIsNarrower =
          mine.equals(PathPattern.ONE)
              || (mine.contains(PathPattern.ONE) && !theirs.contains(PathPattern.ONE));
      segments.add(encode(theirsIsNarrower ? theirs : mine).replace(PathPattern.ONE, ANY));
    }
    return RequestPath.of("/" + String.join("/", segments));
  }

  private static String segmentAt(List<String> segments, int index) {
    boolean isOpen = index >= segments.size() || segments.get(index).equals(PathPattern.REST);
    return isOpen ? PathPattern.ONE : segments.get(index);
  }

  /** A pattern's segments are decoded, and the path that is made of them is decoded again. */
  private static String encode(String segment) {
    return segment.replace("%", "%25").replace("/", "%2f").replace("?", "%3f").replace("#", "%23");
  }

  private static List<String> segments(Rule rule) {
    return rule.endpoint() == null ? List.of(PathPattern.REST) : rule.endpoint().segments();
  }
}
