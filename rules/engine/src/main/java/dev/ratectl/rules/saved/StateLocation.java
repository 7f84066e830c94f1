package dev.ratectl.rules.saved;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.UUID;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where the state of one namespace on one set of stores is saved.
 *
 * @param source names the namespace and the stores. It has only what selects the data, so a new
 *     password, TLS setting or order of hosts keeps the saved state.
 */
public record StateLocation(Path file, String source) {
  private static final Pattern REDIS_SELECTOR =
      Pattern.compile("(?i)(?<=[?&])(?:database|sentinelMasterId)=[\\w.-]*|#[\\w.-]*$");

  /** Takes each store's address as it is printed, without credentials or parameters. */
  public static StateLocation of(
      Path folder,
      String namespace,
      String redisAddress,
      String redisUri,
      @Nullable String mongoAddress) {
    String selectors =
        REDIS_SELECTOR.matcher(redisUri).results().map(MatchResult::group).collect(joining(" "));
    String source =
        "%s in Redis %s%s"
            .formatted(
                namespace,
                (normalise(redisAddress) + " " + selectors).strip(),
                mongoAddress == null ? "" : " and MongoDB " + normalise(mongoAddress));
    String name = namespace + "-" + UUID.nameUUIDFromBytes(source.getBytes(UTF_8)) + ".jsonl";
    return new StateLocation(folder.toAbsolutePath().resolve(name), source);
  }

  StateLocation forBlockLists() {
    String name = file.getFileName().toString().replaceFirst("(\\.jsonl)?$", ".lists.jsonl");
    return new StateLocation(file.resolveSibling(name), source);
  }

  private static String normalise(String address) {
    String[] parts = address.substring(address.indexOf("://") + 3).split("/", 2);
    String hosts =
        Arrays.stream(parts[0].toLowerCase(Locale.ROOT).split(",")).sorted().collect(joining(","));
    return parts.length == 1 || parts[1].isEmpty() ? hosts : hosts + "/" + parts[1];
  }
}
