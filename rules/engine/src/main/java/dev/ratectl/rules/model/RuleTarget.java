package dev.ratectl.rules.model;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.text.QuotedText;
import java.util.regex.Pattern;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * A rule's {@code target} as a file spells it, such as {@code ip} or {@code header:X-Api-Key}.
 *
 * @param name the header or claim as it was written, and null for the other kinds
 * @hidden
 */
@ApiStatus.Internal
public record RuleTarget(Target kind, @Nullable String name) {
  private static final int MAX_NAME_LENGTH = 200;
  private static final Pattern HEADER_NAME = Pattern.compile("[A-Za-z0-9!#$%&'*+.^_`|~-]+");

  public RuleTarget {
    boolean needsName = kind == Target.HEADER || kind == Target.CLAIM;
    if (!needsName && name != null) {
      throw RulesException.badInput("the target " + kind + " takes no name. Remove the name.");
    }
    if (needsName) {
      checkName(kind, name == null ? "" : name);
    }
  }

  public static RuleTarget parse(String text) {
    int colon = text.indexOf(':');
    return colon < 0
        ? new RuleTarget(Target.parse(text), null)
        : new RuleTarget(Target.parse(text.substring(0, colon)), text.substring(colon + 1).strip());
  }

  private static void checkName(Target kind, String name) {
    String example = kind == Target.HEADER ? "X-Api-Key" : "org_id";
    if (name.isEmpty()) {
      throw RulesException.badInput(
          "the target %s needs a name, as in %s:%s.".formatted(kind, kind, example));
    }
    // A caller's id is the name, an equals sign and the value.
    boolean valid =
        kind == Target.HEADER
            ? HEADER_NAME.matcher(name).matches()
            : name.codePoints()
                .noneMatch(c -> c == '=' || Character.isSpaceChar(c) || QuotedText.isInvisible(c));
    if (!valid || name.length() > MAX_NAME_LENGTH) {
      throw RulesException.badInput(
          "%s is not the name of a %s. Give one name of up to %s characters, such as %s."
              .formatted(QuotedText.of(name), kind, MAX_NAME_LENGTH, example));
    }
  }

  @Override
  public String toString() {
    return name == null ? kind.toString() : kind + ":" + name;
  }
}
