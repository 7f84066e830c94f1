package dev.ratectl.rules.saved;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.file.StoredRuleSetCodec;
import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.revision.Revision;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringWriter;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * The saved state as JSON Lines: the format and a checksum of the other lines, a header, the
 * revision, and then one line for each incident. An incident's author and reason are left out,
 * because no decision needs them.
 */
final class SavedStateCodec {
  private static final int FORMAT = 1;
  private static final JsonMapper JSON = JsonMapper.shared();

  private SavedStateCodec() {}

  static String write(SavedState state, String source) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = JSON.writer().withRootValueSeparator("\n").createGenerator(text)) {
      writeHeader(state, source, json);
      writeRevision(state.revision(), json);
      state.incidents().forEach(incident -> writeIncident(incident, json));
    }
    return withChecksum(text.append('\n').toString());
  }

  /** Puts the line with the format and the checksum before the others. */
  static String withChecksum(String body) {
    CRC32 checksum = new CRC32();
    checksum.update(body.getBytes(UTF_8));
    return "{\"format\":" + FORMAT + ",\"crc32\":" + checksum.getValue() + "}\n" + body;
  }

  static SavedState read(BufferedReader lines, String source) throws IOException {
    try {
      List<String> body = readBody(lines, source);
      JsonNode header = JSON.readTree(body.get(0));
      return new SavedState(
          time(header.required("savedAt")),
          Duration.ofMillis(header.required("clockOffsetMillis").longValue()),
          readRevision(JSON.readTree(body.get(1))),
          body.stream().skip(2).map(line -> readIncident(JSON.readTree(line))).toList());
    } catch (JacksonException | DateTimeException | RulesException e) {
      throw damaged();
    }
  }

  /** Reads only the first two lines, and so cannot check the checksum. */
  static SavedState.Version readVersion(BufferedReader lines) throws IOException {
    try {
      JsonNode header = readHeader(lines);
      return new SavedState.Version(
          time(header.required("savedAt")),
          time(header.required("revisionTime")),
          header.required("highestSequence").longValue());
    } catch (JacksonException | DateTimeException e) {
      throw damaged();
    }
  }

  /** Returns the header and at least one more line, if they are intact and from this source. */
  static List<String> readBody(BufferedReader lines, String source) throws IOException {
    long expected = readChecksum(lines);
    CRC32 checksum = new CRC32();
    List<String> body = new ArrayList<>();
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      if (!line.isBlank()) {
        checksum.update((line + "\n").getBytes(UTF_8));
        body.add(line);
      }
    }
    if (checksum.getValue() != expected || body.size() < 2) {
      throw damaged();
    }
    JsonNode header = JSON.readTree(body.get(0));
    if (!header.required("source").stringValue().equals(source)) {
      throw UnusableStateException.replaceable("It belongs to another namespace or other stores.");
    }
    return body;
  }

  static JsonNode readHeader(BufferedReader lines) throws IOException {
    var unused = readChecksum(lines);
    return nextLine(lines);
  }

  private static long readChecksum(BufferedReader lines) throws IOException {
    JsonNode first = nextLine(lines);
    long format = first.required("format").longValue();
    if (format > FORMAT) {
      throw UnusableStateException.newerFormat(format, FORMAT);
    }
    return first.required("crc32").longValue();
  }

  private static JsonNode nextLine(BufferedReader lines) throws IOException {
    String line = lines.readLine();
    if (line == null) {
      throw damaged();
    }
    // An editor in which the file was only looked at may still have added a byte-order mark.
    return JSON.readTree(line.startsWith("\uFEFF") ? line.substring(1) : line);
  }

  private static void writeHeader(SavedState state, String source, JsonGenerator json) {
    SavedState.Version version = state.version();
    json.writeStartObject()
        .writeStringProperty("source", source)
        .writeStringProperty("savedAt", version.savedAt().toString())
        .writeNumberProperty("clockOffsetMillis", state.clockOffset().toMillis())
        .writeStringProperty("revisionTime", version.revisionTime().toString())
        .writeNumberProperty("highestSequence", version.highestSequence())
        .writeEndObject();
  }

  private static void writeRevision(@Nullable Revision revision, JsonGenerator json) {
    if (revision == null) {
      json.writeNull();
      return;
    }
    json.writeStartObject()
        .writeNumberProperty("revision", revision.number())
        .writeStringProperty("time", revision.time().toString())
        .writeStringProperty("author", revision.author())
        .writeStringProperty("reason", revision.reason())
        .writeStringProperty("rules", StoredRuleSetCodec.write(revision.rules()))
        .writeEndObject();
  }

  private static @Nullable Revision readRevision(JsonNode json) {
    return json.isNull()
        ? null
        : new Revision(
            json.required("revision").longValue(),
            StoredRuleSetCodec.read(json.required("rules").stringValue()),
            json.required("author").stringValue(),
            time(json.required("time")),
            json.path("reason").stringValue(null));
  }

  /** Writes {@code [kind, subject, active, sequence, time, until]}, with times in milliseconds. */
  private static void writeIncident(Incident incident, JsonGenerator json) {
    json.writeStartArray();
    if (incident.subject() instanceof Subject.Network network) {
      json.writeString("ip").writeString(network.block().toString());
    } else if (incident.subject() instanceof Subject.User user) {
      json.writeString("user").writeString(user.id());
    } else {
      json.writeString("pause").writeNull();
    }
    json.writeBoolean(incident.active())
        .writeNumber(incident.sequence())
        .writeNumber(incident.time().toEpochMilli());
    Instant until = incident.until();
    if (until != null) {
      json.writeNumber(until.toEpochMilli());
    }
    json.writeEndArray();
  }

  private static Incident readIncident(JsonNode json) {
    Subject subject =
        switch (json.required(0).stringValue()) {
          case "ip" -> new Subject.Network(Cidr.parse(json.required(1).stringValue()));
          case "user" -> Subject.user(json.required(1).stringValue());
          case "pause" -> new Subject.Everyone();
          default -> throw RulesException.badInput("The kind of an incident is unknown.");
        };
    return new Incident(
        subject,
        json.required(2).booleanValue(),
        json.has(5) ? Instant.ofEpochMilli(json.required(5).longValue()) : null,
        json.required(3).longValue(),
        "",
        Instant.ofEpochMilli(json.required(4).longValue()),
        null);
  }

  private static Instant time(JsonNode text) {
    return Instant.parse(text.stringValue(""));
  }

  static UnusableStateException damaged() {
    return UnusableStateException.replaceable("It is damaged, or was edited.");
  }
}
