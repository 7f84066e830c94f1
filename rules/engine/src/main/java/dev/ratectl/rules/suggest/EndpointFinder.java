package dev.ratectl.rules.suggest;

import static java.util.Objects.requireNonNull;

import dev.ratectl.rules.model.PathPattern;
import dev.ratectl.rules.model.Request;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Finds among requests the endpoints that deserve a rule: sign-in, and the busiest. */
final class EndpointFinder {
  private static final int MAX_SIGN_IN = 5;
  private static final int MAX_BUSY = 8;

  /**
   * A pattern that was found.
   *
   * @param signInMethods empty unless the endpoint looks like sign-in
   */
  record Endpoint(List<String> segments, List<String> signInMethods, long requests) {
    PathPattern pattern() {
      return PathPattern.parse("/" + String.join("/", segments));
    }

    List<String> literals() {
      return segments.stream().filter(segment -> !segment.startsWith(PathPattern.ONE)).toList();
    }
  }

  private final Map<String, PathTree> signInByMethod =
      Map.of("POST", new PathTree(), "PUT", new PathTree(), "GET", new PathTree());
  private final PathTree others = new PathTree();

  void add(Request request) {
    List<String> segments = request.path().segments();
    // One page loads dozens of these, and a limit on each of them protects nothing.
    if (PathSegments.isStaticFile(segments)) {
      return;
    }
    List<String> path =
        segments.stream().limit(PathTree.MAX_DEPTH + 1).map(PathSegments::generalise).toList();
    PathTree signIn = signInByMethod.get(request.method());
    boolean isSignIn =
        request.method().equals("GET")
            ? PathSegments.isSignInPage(path)
            : PathSegments.takesCredentials(path);
    (signIn != null && isSignIn ? signIn : others).add(path);
  }

  /** Returns the sign-in endpoints, and then the busiest of the others. */
  List<Endpoint> endpoints() {
    List<Endpoint> forms =
        Stream.concat(signIn("POST"), signIn("PUT"))
            .sorted(Comparator.comparingLong(Endpoint::requests).reversed())
            .toList();
    // Passwords are guessed by sending the form. Its page stands in only if the log has no form.
    Stream<Endpoint> signIn = forms.isEmpty() ? signIn("GET") : forms.stream();
    Stream<Endpoint> busy =
        others.busyPatterns().stream()
            .map(found -> new Endpoint(found.segments(), List.of(), found.requests()))
            .filter(found -> found.segments().isEmpty() || !found.literals().isEmpty());
    return Stream.concat(signIn.limit(MAX_SIGN_IN), busy.limit(MAX_BUSY)).toList();
  }

  private Stream<Endpoint> signIn(String method) {
    // A rule for the page alone would leave its form open to guessing.
    List<String> methods = method.equals("GET") ? List.of("GET", "POST") : List.of(method);
    return requireNonNull(signInByMethod.get(method)).allPatterns().stream()
        .filter(found -> PathSegments.takesCredentials(found.segments()))
        .map(found -> new Endpoint(found.segments(), methods, found.requests()));
  }
}
