package dev.ratectl.rules.file;

import dev.ratectl.rules.text.QuotedText;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.common.Anchor;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** Reads and writes YAML. It reads parser events, so tags are ignored and values stay untyped. */
final class RuleYamlCodec {
  private static final Set<String> NULLS = Set.of("null", "Null", "NULL", "~");

  /**
   * Text that every YAML parser, including those for version 1.1, reads as a string without quotes.
   */
  private static final Pattern SAFE_UNQUOTED =
      Pattern.compile(
          "(?i)(?!(null|true|false|yes|no|on|off|y|n)$)[a-z/][a-z0-9_./*%-]*"
              + "|([0-9]+[dhms])+|[0-9]+(\\.[0-9]+){3}(/[0-9]+)?");

  private static final Pattern UNQUOTED_STAR = Pattern.compile(": ++\\*(?!\\w)");
  private static final Pattern SPACED_TARGET = Pattern.compile("target: ++(?:header|claim): ");

  private RuleYamlCodec() {}

  /**
   * Feeds every document of the text to the tree builder. Returns the syntax error, or null if
   * none.
   */
  static @Nullable InvalidRules read(String text, DocumentTreeBuilder tree) {
    // Use one large buffer: the scanner copies it on each refill, which takes quadratic time on a
    // long line.
    LoadSettings settings =
        LoadSettings.builder()
            .setBufferSize(text.length() + 1)
            .setCodePointLimit(Integer.MAX_VALUE)
            .build();
    try {
      for (Event event : new Parse(settings).parseString(text)) {
        feed(event, tree);
      }
      return null;
    } catch (MarkedYamlEngineException e) {
      int line = line(e.getProblemMark());
      int begun = line(e.getContextMark());
      String context =
          begun > 1 && begun != line ? ", in the element that starts on line " + begun : "";
      String cause = e.getProblem().strip().replaceAll("\\s+", " ") + context;
      return tree.error(line, "this is not valid YAML: " + cause + ". " + advice(text, line));
    } catch (ReaderException e) {
      String character = Character.toString(e.getCodePoint());
      long line = text.substring(0, text.indexOf(character) + 1).lines().count();
      return tree.error(
          (int) Math.max(1, line),
          "YAML does not allow " + QuotedText.of(character) + ". Remove it.");
    } catch (YamlEngineException | IllegalArgumentException e) {
      return tree.error(1, "this is not valid YAML: " + e.getMessage() + ".");
    }
  }

  private static String advice(String text, int lineNumber) {
    String line = text.lines().skip(lineNumber - 1L).findFirst().orElse("");
    if (UNQUOTED_STAR.matcher(line).find()) {
      return "Quote a value that starts with *, as in \"*.example.com\".";
    }
    return SPACED_TARGET.matcher(line).find()
        ? "Write the target with no space after its colon, as in header:X-Api-Key."
        : "Check the indentation and the quotes.";
  }

  private static void feed(Event event, DocumentTreeBuilder tree) {
    int line = line(event.getStartMark());
    String anchor =
        event instanceof NodeEvent node
            ? node.getAnchor().map(Anchor::getValue).orElse(null)
            : null;
    switch (event.getEventId()) {
      case MappingStart -> tree.start(line, true, anchor);
      case SequenceStart -> tree.start(line, false, anchor);
      case MappingEnd, SequenceEnd -> tree.end();
      case Alias -> tree.alias(line, ((AliasEvent) event).getAlias().getValue());
      case Scalar -> {
        ScalarEvent scalar = (ScalarEvent) event;
        boolean isNull = scalar.isPlain() && NULLS.contains(scalar.getValue());
        tree.scalar(line, isNull ? null : scalar.getValue(), anchor);
      }
      default -> {}
    }
  }

  private static int line(Optional<Mark> mark) {
    return mark.map(at -> at.getLine() + 1).orElse(1);
  }

  /** Writes one line per key and per item of a top-level list, so that diffs are short. */
  static String write(Map<String, Object> document) {
    StringBuilder text = new StringBuilder();
    document.forEach(
        (key, value) -> {
          text.append(key).append(':');
          if (value instanceof List<?> items && !items.isEmpty()) {
            items.forEach(item -> text.append("\n  - ").append(blockStyle(item)));
          } else {
            text.append(' ').append(flowStyle(value));
          }
          text.append('\n');
        });
    return text.toString();
  }

  private static String blockStyle(Object item) {
    return item instanceof Map<?, ?> map
        ? entries(map, new StringJoiner("\n    "))
        : flowStyle(item);
  }

  private static String flowStyle(Object value) {
    if (value instanceof Map<?, ?> map) {
      return entries(map, new StringJoiner(", ", "{ ", " }"));
    }
    if (value instanceof List<?> list) {
      StringJoiner items = new StringJoiner(", ", "[", "]");
      list.forEach(item -> items.add(flowStyle(item)));
      return items.toString();
    }
    if (value instanceof String text && !SAFE_UNQUOTED.matcher(text).matches()) {
      return RuleJsonCodec.write(text).replace("\uFFFE", "\\uFFFE").replace("\uFFFF", "\\uFFFF");
    }
    return value.toString();
  }

  private static String entries(Map<?, ?> map, StringJoiner joiner) {
    map.forEach((key, value) -> joiner.add(key + ": " + flowStyle(value)));
    return joiner.toString();
  }
}
