package dev.ratectl.starter;

import java.util.List;

/** Matches paths as a servlet container maps a filter, for WebFlux, which has no container. */
record ServletUrlPatterns(List<String> patterns) {
  ServletUrlPatterns {
    for (String pattern : patterns) {
      if (!pattern.matches("|/[^*]*|(/[^*]*)?/\\*|\\*\\.[^*/]+")) {
        throw new StarterSetupException(
            "ratectl.before-authentication has \"" + pattern + "\", which is not a URL pattern.",
            "Write an exact path such as /login, a prefix such as /account/*, or an extension such"
                + " as *.do.");
      }
    }
  }

  /** Takes a decoded path within the application. */
  boolean matches(String path) {
    return patterns.stream().anyMatch(pattern -> matches(pattern, path));
  }

  private static boolean matches(String pattern, String path) {
    if (pattern.endsWith("/*")) {
      return (path + "/").startsWith(pattern.substring(0, pattern.length() - 1));
    }
    if (pattern.startsWith("*.")) {
      return path.endsWith(pattern.substring(1));
    }
    return withFinalSlash(path).equals(withFinalSlash(pattern));
  }

  private static String withFinalSlash(String path) {
    return path.endsWith("/") ? path : path + "/";
  }
}
