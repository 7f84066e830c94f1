package dev.ratectl.rules.file;

import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Limit;
import dev.ratectl.rules.model.OnFailure;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Window;
import dev.ratectl.rules.text.Durations;
import dev.ratectl.rules.text.WrittenRate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the quota keys, which a rule and the fallback have in common. */
final class QuotaReader {
  static final List<String> KEYS = AllowedKeys.FALLBACK.supported();

  private QuotaReader() {}

  /** Returns the quota, or null if a problem prevents building it. */
  static @Nullable Quota read(FieldReader fields) {
    Algorithm algorithm =
        fields.has("algorithm")
            ? fields.optional("algorithm", Algorithm::parse)
            : Algorithm.FIXED_WINDOW;
    OnFailure onFailure = fields.optional("on_failure", OnFailure::parse, OnFailure.LOCAL);
    Limit limit = limit(fields, algorithm);
    List<Limit> also = also(fields, algorithm);
    if (algorithm == null
        || limit == null
        || fields.buildOrReport("limit", () -> new Quota(algorithm, limit, List.of(), onFailure))
            == null) {
      return null;
    }
    return fields.buildOrReport("also", () -> new Quota(algorithm, limit, also, onFailure));
  }

  private static @Nullable Limit limit(FieldReader fields, @Nullable Algorithm algorithm) {
    Long count = fields.required("limit", ScalarParser::parseRuleLimit, "100");
    Long burst = fields.optional("burst", text -> ScalarParser.parseCount("burst", text));
    Window window = window(fields);
    if (burst != null && algorithm != null && algorithm != Algorithm.TOKEN_BUCKET) {
      fields.problem(
          "burst", "a burst does not apply to " + algorithm + ". Remove it, or use token_bucket.");
      return null;
    }
    if (count == null || window == null) {
      return null;
    }
    Limit plain = fields.buildOrReport("limit", () -> new Limit(count, window));
    return plain == null || burst == null
        ? plain
        : fields.buildOrReport("burst", () -> new Limit(count, window, burst));
  }

  private static @Nullable Window window(FieldReader fields) {
    // The problem with a limit such as 10/minute already says which window to write.
    String limit = fields.peek("limit");
    boolean limitIsRate = limit != null && WrittenRate.find(limit).isPresent();
    if (!fields.has("window") && !fields.has("timeWindow") && !limitIsRate) {
      fields.reportMissing("window", "1m");
    }
    Window apiShieldWindow = fields.window("timeWindow");
    Window nativeWindow = fields.window("window");
    if (apiShieldWindow != null && nativeWindow != null && !apiShieldWindow.equals(nativeWindow)) {
      fields.problem("window", "\"window\" and \"timeWindow\" disagree. Keep one.");
    }
    return fields.has("timeWindow") ? apiShieldWindow : nativeWindow;
  }

  private static List<Limit> also(FieldReader fields, @Nullable Algorithm algorithm) {
    List<Limit> limits = new ArrayList<>();
    for (DocumentNode item : fields.items("also")) {
      Limit limit;
      if (item instanceof DocumentNode.Mapping mapping) {
        String subject = "\"also\" of " + fields.subject();
        FieldReader alsoFields =
            new FieldReader(mapping, AllowedKeys.ALSO, subject, fields.collector());
        limit = limit(alsoFields.checkKeys(), algorithm);
      } else {
        limit = fields.parse("also", item, text -> shortLimit(fields, text));
      }
      if (limit != null) {
        limits.add(limit);
      }
    }
    return limits;
  }

  private static Limit shortLimit(FieldReader fields, String text) {
    Durations.monthWarning(text.substring(text.indexOf('/') + 1))
        .ifPresent(message -> fields.warning("also", message));
    return ScalarParser.parseLimit(text);
  }
}
