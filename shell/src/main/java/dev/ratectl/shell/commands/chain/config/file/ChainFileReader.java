package dev.ratectl.shell.commands.chain.config.file;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.admin.LimitChange;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.chain.limiter.Mode;
import dev.ratectl.chain.sync.DesiredState;
import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.file.AllowedKeys;
import dev.ratectl.rules.file.DocumentCodec;
import dev.ratectl.rules.file.DocumentNode;
import dev.ratectl.rules.file.FieldReader;
import dev.ratectl.rules.file.ProblemCollector;
import dev.ratectl.rules.file.ScalarParser;
import dev.ratectl.rules.model.Window;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads a chain file with the parser of rule files, and collects all of its problems. */
final class ChainFileReader {
  static final AllowedKeys FILE_KEYS =
      new AllowedKeys(
          List.of(
              "version",
              "program_id",
              "limits",
              "guardian",
              "admin",
              "upgrade_authority",
              "blocked"),
          List.of("$schema"));

  static final AllowedKeys LIMIT_KEYS =
      new AllowedKeys(List.of("max_requests", "window", "burst", "mode"), List.of());

  private static final String NOT_A_CHAIN_FILE =
      "there are no keys, such as \"limits\" or \"blocked\". `chain export` writes a file to start from.";

  private final String source;
  private final ProblemCollector collector;

  ChainFileReader(String source) {
    this.source = source;
    this.collector = new ProblemCollector(source);
  }

  ChainFile read(String text) {
    DocumentNode.Mapping mapping = DocumentCodec.parseMapping(text, source, NOT_A_CHAIN_FILE);
    if (mapping.hasAnyKey(List.of("rules"))) {
      collector.addProblem(
          mapping.line(),
          null,
          "this looks like a rule file, not a chain file. Use `rules validate`, `rules diff` or `rules sync`.");
      collector.throwIfAny();
    }
    FieldReader file =
        new FieldReader(mapping, FILE_KEYS, FieldReader.WHOLE_FILE, collector)
            .checkVersion(ChainFile.VERSION)
            .checkKeys();
    var state =
        new DesiredState(
            value(file, "program_id", Address::parse),
            readLimits(file),
            value(file, "guardian", ChainFileReader::parseHolder),
            value(file, "admin", ChainFileReader::parseAdmin),
            value(file, "upgrade_authority", ChainFileReader::parseHolder),
            readBlocked(file));
    collector.throwIfAny();
    return new ChainFile(state, collector.warnings());
  }

  private LimitChange readLimits(FieldReader file) {
    if (!isGiven(file, "limits")) {
      return DesiredState.NO_LIMITS;
    }
    if (!(file.node("limits") instanceof DocumentNode.Mapping mapping)) {
      file.problem(
          "limits", "\"limits\" must be a mapping, such as { max_requests: 100, window: 1m }.");
      return DesiredState.NO_LIMITS;
    }
    FieldReader limits = new FieldReader(mapping, LIMIT_KEYS, "\"limits\"", collector).checkKeys();
    return new LimitChange(
        value(limits, "max_requests", ChainFileReader::parseMaxRequests),
        windowSeconds(limits),
        value(limits, "burst", text -> parseCount("burst", text)),
        value(limits, "mode", text -> Mode.parse(text.replace(' ', '_'))));
  }

  private static @Nullable Long windowSeconds(FieldReader limits) {
    Window window = isGiven(limits, "window") ? limits.window("window") : null;
    return window == null ? null : window.seconds();
  }

  private @Nullable List<Address> readBlocked(FieldReader file) {
    if (!isGiven(file, "blocked")) {
      return null;
    }
    List<DocumentNode> items = file.items("blocked");
    if (items.isEmpty() && file.node("blocked") instanceof DocumentNode.Scalar) {
      reportNoValue(file, "blocked");
    }
    var firstLines = new LinkedHashMap<Address, Integer>();
    for (DocumentNode item : items) {
      Address wallet = file.parse("blocked", item, reporting(Address::parse));
      Integer first = wallet == null ? null : firstLines.putIfAbsent(wallet, item.line());
      if (first != null) {
        collector.addWarning(
            item.line(),
            wallet + " is already listed on line " + first + ". To unblock it, remove both.");
      }
    }
    return List.copyOf(firstLines.keySet());
  }

  private static <T> @Nullable T value(FieldReader fields, String key, Function<String, T> parse) {
    return isGiven(fields, key) ? fields.optional(key, reporting(parse)) : null;
  }

  /**
   * A key with no value is a problem. It could mean "nobody" or "not managed", and is often a
   * template's unset variable.
   */
  private static boolean isGiven(FieldReader fields, String key) {
    if (fields.lacksValue(key)) {
      reportNoValue(fields, key);
      return false;
    }
    return fields.has(key);
  }

  private static void reportNoValue(FieldReader fields, String key) {
    String advice =
        switch (key) {
          case "blocked" -> "List the wallets, write [] for none";
          case "guardian", "upgrade_authority" -> "Give an address, write none";
          default -> "Fill it in";
        };
    fields.problem(
        key,
        "\"" + key + "\" has no value. " + advice + ", or remove the key to leave it unmanaged.");
  }

  /** Turns the chain client's errors into those that a {@link FieldReader} collects. */
  private static <T> Function<String, T> reporting(Function<String, T> parse) {
    return text -> {
      try {
        return parse.apply(text);
      } catch (ChainException e) {
        throw RulesException.badInput(String.valueOf(e.getMessage()));
      }
    };
  }

  private static long parseMaxRequests(String text) {
    ScalarParser.rejectRate("max_requests", text);
    return parseCount("max_requests", text);
  }

  private static long parseCount(String key, String text) {
    long count = ScalarParser.parseCount(key, text);
    if (count > Limits.MAX_REQUESTS) {
      throw RulesException.badInput(
          "\"" + key + "\" must be at most 1,000,000,000, not " + count + ".");
    }
    return count;
  }

  private static Address parseAdmin(String text) {
    Address admin = parseHolder(text).address();
    if (admin == null) {
      throw RulesException.badInput(
          "a limiter always has an admin. Give its address, or remove the key to leave it unchecked.");
    }
    return admin;
  }

  private static DesiredState.Holder parseHolder(String text) {
    if (text.equalsIgnoreCase("none")) {
      return DesiredState.Holder.NONE;
    }
    Address holder = Address.parse(text);
    if (holder.equals(Address.ZERO)) {
      throw RulesException.badInput(holder + " is the System program, which cannot hold a role.");
    }
    return new DesiredState.Holder(holder);
  }
}
