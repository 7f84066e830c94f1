package dev.ratectl.shell.commands.web2.caller;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.stats.RecordedUserIds;
import dev.ratectl.rules.text.QuotedText;
import dev.ratectl.shell.framework.spec.CommandException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Reads the callers in the JSON of {@code top}, {@code violations} or {@code caller blocked}, in an
 * array of addresses, or in JSON Lines such as Spamhaus publishes.
 */
final class CallerJsonReader {
  private static final List<String> ARRAY_FIELDS = List.of("web2", "blocks", "data");
  private static final List<String> CALLER_FIELDS =
      List.of("ip", "cidr", "address", "ipAddress", "network", "user", "header", "caller");

  private final Set<Subject> callers = new LinkedHashSet<>();
  private final Consumer<String> note;

  private CallerJsonReader(Consumer<String> note) {
    this.note = note;
  }

  static Set<Subject> read(String name, String text, Consumer<String> note) {
    CallerJsonReader reader = new CallerJsonReader(note);
    try (JsonParser json =
        JsonMapper.builder()
            .disable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build()
            .createParser(text)) {
      while (json.nextToken() != null) {
        reader.addDocument(json.readValueAsTree());
      }
    } catch (JacksonException e) {
      String line = e.getLocation() == null ? "" : ":" + e.getLocation().getLineNr();
      throw CommandException.badInput(
          name + line + ": the JSON is invalid, or was cut off. Nothing was sent.");
    } catch (RulesException e) {
      throw CommandException.of(e).at(name).followedBy("Nothing was sent.");
    }
    return reader.callers;
  }

  private void addDocument(JsonNode json) {
    Optional<String> array = ARRAY_FIELDS.stream().filter(json::has).findFirst();
    if (json.path("chain").size() > 0) {
      note.accept(
          "The wallets under \"chain\" are skipped. They need `client block` or `client unblock`.");
    }
    if (json.isArray() || array.isPresent()) {
      array.map(json::path).orElse(json).forEach(this::addEntry);
    } else if (json.path("ip").isObject() && json.path("user").isObject()) {
      json.path("ip").propertyNames().forEach(address -> callers.add(Subject.address(address)));
      json.path("user").propertyNames().forEach(this::addUser);
      json.path("header").propertyNames().forEach(id -> callers.add(new Subject.Header(id)));
      if (json.path("claim").size() > 0) {
        note.accept("The claims are skipped, because a claim cannot be blocked.");
      }
    } else if (!json.path("type").asString("").equals("metadata")) {
      addEntry(json);
    }
  }

  private void addEntry(JsonNode entry) {
    if (entry.isString()) {
      callers.add(CallerBlockOptions.address(entry.stringValue()));
      return;
    }
    List<String> fields =
        CALLER_FIELDS.stream().filter(name -> entry.path(name).isString()).toList();
    if (fields.size() != 1) {
      // A field's value may be an API key, so only the names are quoted.
      String found =
          entry.isObject()
              ? "An entry with the fields "
                  + QuotedText.of(String.join(", ", entry.propertyNames()))
              : "An entry that is not an object";
      throw RulesException.badInput(
          "%s does not name one caller. An entry needs exactly one of the fields %s."
              .formatted(found, String.join(", ", CALLER_FIELDS)));
    }
    String field = fields.get(0);
    String caller = entry.path(field).stringValue();
    String kind = field.equals("caller") ? entry.path("kind").asString("") : field;
    if (kind.equals("user")) {
      addUser(caller);
    } else if (kind.equals("header")) {
      callers.add(new Subject.Header(caller));
    } else {
      callers.add(CallerBlockOptions.address(caller));
    }
  }

  /** Refusing the file would let one caller with a long id protect all the others. */
  private void addUser(String id) {
    if (RecordedUserIds.isCut(id)) {
      note.accept(
          "The user "
              + QuotedText.of(id)
              + " is skipped, because the file has only the start of the id.");
    } else {
      callers.add(Subject.user(id));
    }
  }
}
