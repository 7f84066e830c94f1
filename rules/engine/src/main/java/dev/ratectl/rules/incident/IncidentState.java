package dev.ratectl.rules.incident;

import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.model.Request;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/** The latest incident of each subject. It checks expiry against Redis's clock. */
public final class IncidentState {
  private static final Subject EVERYONE = new Subject.Everyone();

  private final Supplier<IncidentTable> table;
  private final InstantSource clock;
  private final @Nullable String warning;
  private final @Nullable Supplier<? extends ListedBlocks> lists;

  IncidentState(Supplier<IncidentTable> table, InstantSource clock, @Nullable String warning) {
    this(table, clock, warning, null);
  }

  private IncidentState(
      Supplier<IncidentTable> table,
      InstantSource clock,
      @Nullable String warning,
      @Nullable Supplier<? extends ListedBlocks> lists) {
    this.table = table;
    this.clock = clock;
    this.warning = warning;
    this.lists = lists;
  }

  /**
   * Returns a view whose {@link #stopping} and {@link #blocksOn} also look in the block lists.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public IncidentState with(Supplier<? extends ListedBlocks> blockLists) {
    return new IncidentState(table, clock, warning, blockLists);
  }

  /** Returns the time by Redis's clock, by which blocks end. It does no I/O. */
  @ApiStatus.Internal
  public Instant now() {
    return clock.instant();
  }

  public Optional<Incident> pause() {
    return on(EVERYONE);
  }

  /** Returns the active blocks, newest first. */
  public List<Incident> blocks() {
    Instant now = now();
    return table.get().entries().stream()
        .filter(incident -> incident.holdsAt(now) && !incident.subject().equals(EVERYONE))
        .sorted(Comparator.comparingLong(Incident::sequence).reversed())
        .toList();
  }

  /** Returns the incident in effect for exactly this subject. */
  public Optional<Incident> on(Subject subject) {
    return Optional.ofNullable(table.get().get(subject)).filter(found -> found.holdsAt(now()));
  }

  /**
   * Returns the pause if there is one, or else the longest-lasting block that applies to this
   * request, or else null.
   */
  public @Nullable Incident stopping(Request request) {
    if (table.get().isEmpty() && (lists == null || lists.get().isEmpty())) {
      return null;
    }
    Incident pause = pause().orElse(null);
    if (pause != null) {
      return pause;
    }
    List<Incident> blocks = blocksOn(request.address(), request.user());
    if (lists != null && lists.get().hasHeaders()) {
      blocks.addAll(lists.get().onHeaders(request.headers(), now()));
    }
    return blocks.isEmpty() ? null : Collections.max(blocks, Comparator.comparing(Incident::end));
  }

  /** Returns the active blocks on a user, and on the networks that contain an address. */
  public List<Incident> blocksOn(@Nullable ClientAddress address, @Nullable String user) {
    List<Incident> blocks = new ArrayList<>();
    if (user != null && Subject.User.isValidId(user)) {
      blocks.addAll(covering(Subject.user(user)));
    }
    if (address != null) {
      blocks.addAll(covering(new Subject.Network(Cidr.of(address))));
    }
    return blocks;
  }

  /**
   * Returns the active blocks that stop this user or header, or every address of this network.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public List<Incident> covering(Subject subject) {
    List<Incident> blocks = new ArrayList<>();
    if (subject instanceof Subject.Network network) {
      Cidr block = network.block();
      for (int prefix : table.get().prefixesLike(block.network())) {
        if (prefix <= block.prefix()) {
          on(new Subject.Network(new Cidr(block.network(), prefix))).ifPresent(blocks::add);
        }
      }
    } else {
      on(subject).ifPresent(blocks::add);
    }
    if (lists != null && !lists.get().isEmpty()) {
      blocks.addAll(lists.get().covering(subject, now()));
    }
    return blocks;
  }

  /**
   * Returns the reason, if any, why this state may be incomplete, is not yet durable, or is not the
   * same in both stores.
   */
  public Optional<String> warning() {
    return Optional.ofNullable(warning);
  }
}
