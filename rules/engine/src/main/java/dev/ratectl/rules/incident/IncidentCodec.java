package dev.ratectl.rules.incident;

import dev.ratectl.rules.RulesException;
import java.time.Instant;
import java.util.Date;
import java.util.Objects;
import java.util.Optional;
import org.bson.Document;

/** Converts an incident to and from a MongoDB document. Redis stores the same document as JSON. */
final class IncidentCodec {
  private static final int FORMAT = 1;

  private IncidentCodec() {}

  /** Returns an id that is unique to the incident, and the same in every process that writes it. */
  static String id(Incident incident) {
    return incident.rank() + ":" + formatSubject(incident.subject());
  }

  static String formatSubject(Subject subject) {
    if (subject instanceof Subject.Network network) {
      return "ip:" + network.block().network() + "/" + network.block().prefix();
    }
    return subject instanceof Subject.User user ? "user:" + user.id() : "pause";
  }

  static Document toDocument(Incident incident) {
    Instant until = incident.until();
    return new Document("rank", incident.rank())
        .append("format", FORMAT)
        .append("subject", formatSubject(incident.subject()))
        .append("active", incident.active())
        .append("until", until == null ? null : Date.from(until))
        .append("sequence", incident.sequence())
        .append("author", incident.author())
        .append("time", Date.from(incident.time()))
        .append("reason", incident.reason());
  }

  /** Returns empty if the document is corrupt, so that the other store's copy is used instead. */
  static Optional<Incident> fromDocument(Document document) {
    if (document.get("format") instanceof Number format && format.longValue() > FORMAT) {
      throw RulesException.failed(
          "newer_format",
          ("A pause or block is stored in format %s, but this ratectl reads only up to"
                  + " format %s. Upgrade ratectl.")
              .formatted(format, FORMAT));
    }
    if (document.get("subject") instanceof String text
        && document.get("active") instanceof Boolean active
        && document.get("sequence") instanceof Number sequence
        && document.get("time") instanceof Date time) {
      return parseSubject(text)
          .map(
              subject ->
                  new Incident(
                      subject,
                      active,
                      document.get("until") instanceof Date until ? until.toInstant() : null,
                      sequence.longValue(),
                      Objects.toString(document.get("author"), ""),
                      time.toInstant(),
                      document.get("reason") instanceof String reason ? reason : null));
    }
    return Optional.empty();
  }

  static Optional<Incident> fromJson(String json) {
    return parseJson(json).flatMap(IncidentCodec::fromDocument);
  }

  static Optional<Document> parseJson(String json) {
    try {
      return Optional.of(Document.parse(json));
    } catch (org.bson.json.JsonParseException | org.bson.BSONException damaged) {
      return Optional.empty();
    }
  }

  private static Optional<Subject> parseSubject(String text) {
    String value = text.substring(text.indexOf(':') + 1);
    try {
      if (text.startsWith("ip:")) {
        return Optional.of(Subject.address(value));
      }
      if (text.startsWith("user:")) {
        return Optional.of(Subject.user(value));
      }
      return text.equals("pause") ? Optional.of(new Subject.Everyone()) : Optional.empty();
    } catch (RulesException damaged) {
      return Optional.empty();
    }
  }
}
