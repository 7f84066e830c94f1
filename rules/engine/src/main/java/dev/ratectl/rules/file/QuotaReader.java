package dev.ratectl.rules.file;

import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Limit;
import dev.ratectl.rules.model.OnFailure;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Window;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the quota keys, which a rule and the fallback have in common. */
final class QuotaReader {
  private QuotaReader() {}

  /** Returns the quota, or null if a problem prevents building it. */
  static @Nullable Quota read(Fields fields) {
    Algorithm algorithm =
        fields.has("algorithm")
            ? fields.optional("algorithm", Algorithm::parse)
            : Algorithm.FIXED_WINDOW;
    OnFailure onFailure = fields.optional("on_failure", OnFailure::parse, OnFailure.LOCAL);
    Limit limit = limit(fields, algorithm);
    List<Limit> also = also(fields, algorithm);
    if (algorithm == null
        || limit == null
        || fields.attempt("limit", () -> new Quota(algorithm, limit, List.of(), onFailure))
            == null) {
      return null;
    }
    return fields.attempt("also", () -> new Quota(algorithm, limit, also, onFailure));
  }

  private static @Nullable Limit limit(Fields fields, @Nullable Algorithm algorithm) {
    Long count = fields.required("limit", text -> Values.count("limit", text), "100");
    Long burst = fields.optional("burst", text -> Values.count("burst", text));
    Window window = window(fields);
    if (burst != null && algorithm != null && algorithm != Algorithm.TOKEN_BUCKET) {
      fields.problem(
          "burst", "a burst does not apply to " + algorithm + ". Remove it, or use token_bucket.");
      return null;
    }
    if (count == null || window == null) {
      return null;
    }
    Limit plain = fields.attempt("limit", () -> new Limit(count, window));
    return plain == null || burst == null
        ? plain
        : fields.attempt("burst", () -> new Limit(count, window, burst));
  }

  private static @Nullable Window window(Fields fields) {
    if (!fields.has("timeWindow")) {
      return fields.required("window", Values::window, "1m");
    }
    Window theirs = fields.optional("timeWindow", Values::window);
    Window ours = fields.optional("window", Values::window);
    if (theirs != null && ours != null && !theirs.equals(ours)) {
      fields.problem("window", "\"window\" and \"timeWindow\" disagree. Keep one.");
    }
    return theirs;
  }

  private static List<Limit> also(Fields fields, @Nullable Algorithm algorithm) {
    List<Limit> limits = new ArrayList<>();
    for (Node item : fields.items("also")) {
      Limit limit;
      if (item instanceof Node.Mapping mapping) {
        String subject = "\"also\" of " + fields.subject();
        Fields further = new Fields(mapping, Keys.ALSO, subject, fields.findings());
        limit = limit(further.checkKeys(), algorithm);
      } else {
        limit = fields.parse("also", item, Values::limit);
      }
      if (limit != null) {
        limits.add(limit);
      }
    }
    return limits;
  }
}
