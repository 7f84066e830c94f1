package dev.ratectl.rules.mongo;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.mongodb.ConnectionString;
import com.mongodb.MongoClientSettings;
import com.mongodb.MongoCompressor;
import com.mongodb.ReadConcern;
import com.mongodb.ReadPreference;
import com.mongodb.WriteConcern;
import dev.ratectl.rules.RulesException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A parsed MongoDB URI, including the options of mongosh that the Java driver does not know. */
final class MongoAddress {
  private static final String MAJORITY = "majority";

  /** The driver offers these to the server even when the library that they need is missing. */
  private static final Map<String, String> COMPRESSOR_CLASSES =
      Map.of(
          "zstd", "/com/github/luben/zstd/Zstd.class", "snappy", "/org/xerial/snappy/Snappy.class");

  private final ConnectionString parsed;
  private final MongoTlsFiles tlsFiles = new MongoTlsFiles();

  MongoAddress(String uri) {
    String[] parts = uri.split("\\?", 2);
    List<String> options = new ArrayList<>();
    for (String option : parts.length == 1 ? new String[0] : parts[1].split("[&;]")) {
      if (!tlsFiles.take(option)) {
        options.add(option);
      }
    }
    parsed = parse(parts[0], options).orElseThrow(() -> invalid(parts[0], options));
    if (!writeConcern().isAcknowledged()) {
      throw RulesException.badInput(
          "The MongoDB URI has w=0, which hides whether a change was made. Remove it.");
    }
  }

  String database() {
    return requireNonNullElse(parsed.getDatabase(), "ratectl");
  }

  /** Returns the driver's settings. The timeout applies wherever the URI sets none. */
  MongoClientSettings settings(Duration timeout) {
    long millis = Math.min(timeout.toMillis(), Integer.MAX_VALUE);
    MongoClientSettings.Builder settings =
        MongoClientSettings.builder()
            .applyToClusterSettings(c -> c.serverSelectionTimeout(millis, MILLISECONDS))
            .applyToSocketSettings(
                s -> s.connectTimeout(millis, MILLISECONDS).readTimeout(millis, MILLISECONDS))
            .readConcern(readConcern())
            .applyConnectionString(parsed)
            .writeConcern(writeConcern())
            .compressorList(
                parsed.getCompressorList().stream().filter(MongoAddress::isAvailable).toList())
            // A secondary may not have the newest revision yet.
            .readPreference(ReadPreference.primary());
    if (tlsFiles.areGiven() && !Boolean.FALSE.equals(parsed.getSslEnabled())) {
      settings.applyToSslSettings(tls -> tls.enabled(true).context(tlsFiles.load()));
    }
    return settings.build();
  }

  /** For the driver, {@code wtimeoutMS} or {@code journal} alone replaces the whole concern. */
  private WriteConcern writeConcern() {
    WriteConcern given = requireNonNullElse(parsed.getWriteConcern(), WriteConcern.MAJORITY);
    return given.getWObject() == null ? given.withW(MAJORITY) : given;
  }

  /** With a weaker write concern, a majority read could miss this process's own last write. */
  private ReadConcern readConcern() {
    return MAJORITY.equals(writeConcern().getWObject())
        ? ReadConcern.MAJORITY
        : ReadConcern.DEFAULT;
  }

  private static boolean isAvailable(MongoCompressor compressor) {
    String needed = COMPRESSOR_CLASSES.get(compressor.getName());
    return needed == null || MongoCompressor.class.getResource(needed) != null;
  }

  private static Optional<ConnectionString> parse(String base, List<String> options) {
    try {
      return Optional.of(
          new ConnectionString(options.isEmpty() ? base : base + "?" + String.join("&", options)));
    } catch (IllegalArgumentException e) {
      // Do not pass on the exception: its message may contain part of the password.
      return Optional.empty();
    }
  }

  /** Names the option without which the URI is valid, if there is one. */
  private static RulesException invalid(String base, List<String> options) {
    for (String option : options) {
      List<String> others = options.stream().filter(other -> !other.equals(option)).toList();
      if (option.matches("\\w+=.*") && parse(base, others).isPresent()) {
        return RulesException.badInput(
            ("The MongoDB URI's option %s has an invalid value, or conflicts with the rest of the"
                    + " URI. Correct it or remove it.")
                .formatted(option.substring(0, option.indexOf('='))));
      }
    }
    return MongoUriSyntax.malformed();
  }
}
