package dev.ratectl.rules.incident;

import static java.util.Objects.requireNonNullElse;

import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.model.Request;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The latest incident of each subject. It is immutable, but checks expiry against the clock. */
public final class IncidentState {
  static final IncidentState EMPTY = new IncidentState(Map.of(), null);

  private static final Subject EVERYONE = new Subject.Everyone();

  private final Map<Subject, Incident> latest;
  private final @Nullable String warning;

  /**
   * The prefix lengths in use. A request needs one look-up per length, however many blocks exist.
   */
  private final Set<Integer> ipv4Prefixes = new TreeSet<>();

  private final Set<Integer> ipv6Prefixes = new TreeSet<>();

  private IncidentState(Map<Subject, Incident> latest, @Nullable String warning) {
    this.latest = latest;
    this.warning = warning;
    for (Incident incident : latest.values()) {
      if (incident.active() && incident.subject() instanceof Subject.Network network) {
        prefixes(network.block().network()).add(network.block().prefix());
      }
    }
  }

  public Optional<Incident> pause() {
    return on(EVERYONE);
  }

  /** Returns the active blocks, newest first. */
  public List<Incident> blocks() {
    Instant now = Instant.now();
    return latest.values().stream()
        .filter(incident -> incident.holdsAt(now) && !incident.subject().equals(EVERYONE))
        .sorted(Comparator.comparingLong(Incident::sequence).reversed())
        .toList();
  }

  /** Returns the incident in effect for exactly this subject. */
  public Optional<Incident> on(Subject subject) {
    return Optional.ofNullable(latest.get(subject)).filter(found -> found.holdsAt(Instant.now()));
  }

  /**
   * Returns the pause if there is one, or else the longest-lasting block that applies to this
   * request, or else null.
   */
  public @Nullable Incident stopping(Request request) {
    if (latest.isEmpty()) {
      return null;
    }
    Incident pause = pause().orElse(null);
    if (pause != null) {
      return pause;
    }
    List<Incident> blocks = blocksOn(request.address(), request.user());
    return blocks.isEmpty()
        ? null
        : Collections.max(blocks, Comparator.comparing(IncidentState::end));
  }

  /** Returns the active blocks on a user, and on the networks that contain an address. */
  public List<Incident> blocksOn(@Nullable ClientAddress address, @Nullable String user) {
    List<Incident> blocks = new ArrayList<>();
    if (user != null && Subject.User.isValidId(user)) {
      on(Subject.user(user)).ifPresent(blocks::add);
    }
    if (address != null) {
      for (int prefix : prefixes(address)) {
        on(new Subject.Network(new Cidr(address, prefix))).ifPresent(blocks::add);
      }
    }
    return blocks;
  }

  /** Returns the reason, if any, why this state may be incomplete or not yet durable. */
  public Optional<String> warning() {
    return Optional.ofNullable(warning);
  }

  IncidentState withWarning(String text) {
    return new IncidentState(latest, text);
  }

  IncidentState merge(Collection<Incident> others) {
    Map<Subject, Incident> merged = new HashMap<>(latest);
    for (Incident other : others) {
      merged.merge(other.subject(), other, (a, b) -> a.rank().compareTo(b.rank()) >= 0 ? a : b);
    }
    return new IncidentState(merged, null);
  }

  Collection<Incident> entries() {
    return latest.values();
  }

  /** Returns the entries that are in effect or ended recently. */
  List<Incident> recent() {
    Instant now = Instant.now();
    return latest.values().stream().filter(incident -> !incident.isPastRetention(now)).toList();
  }

  long highestSequence() {
    return latest.values().stream().mapToLong(Incident::sequence).max().orElse(0);
  }

  private Set<Integer> prefixes(ClientAddress address) {
    return address.isIpv4() ? ipv4Prefixes : ipv6Prefixes;
  }

  private static Instant end(Incident block) {
    return requireNonNullElse(block.until(), Instant.MAX);
  }
}
