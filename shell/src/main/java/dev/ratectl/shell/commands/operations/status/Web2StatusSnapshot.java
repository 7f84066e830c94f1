package dev.ratectl.shell.commands.operations.status;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.ratectl.rules.blocklist.ActiveBlocks;
import dev.ratectl.rules.blocklist.BlockList;
import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.incident.IncidentState;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.plane.Health;
import dev.ratectl.rules.plane.StoreHealth;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.rules.revision.Drift;
import dev.ratectl.rules.revision.Revision;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.FallibleTask;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The state of the Web2 plane at one moment. A value is null if its store is unreachable.
 *
 * @param blockedCallers the single blocks, without the entries of block lists
 * @param revision the revision that enforcers use
 * @param warnings drift, and incidents or block lists that are not yet durable or that one store
 *     has lost
 */
public record Web2StatusSnapshot(
    String namespace,
    StoreHealth redis,
    StoreHealth mongo,
    @Nullable Boolean paused,
    @Nullable String pausedBy,
    @Nullable Integer blockedCallers,
    @Nullable Integer blockLists,
    @Nullable Integer blockListEntries,
    @Nullable Long revision,
    @Nullable Long activeRules,
    Drift.@Nullable Kind drift,
    List<String> warnings,
    @JsonIgnore Optional<CommandException> problem) {

  public static Web2StatusSnapshot read(Web2Plane plane) {
    FallibleTask<ActiveBlocks> blocks = FallibleTask.start(plane::activeBlocks);
    FallibleTask<Revision> rules = FallibleTask.start(plane.revisions()::published);
    FallibleTask<Drift> drift = FallibleTask.start(plane.revisions()::drift);
    Health health = plane.health();
    Optional<IncidentState> state = blocks.value().map(ActiveBlocks::incidents);
    Optional<List<BlockList>> lists =
        blocks.value().filter(ActiveBlocks::knowsLists).map(ActiveBlocks::lists);
    Optional<Drift> drifted = drift.value().filter(found -> found.kind() != Drift.Kind.NONE);
    return new Web2StatusSnapshot(
        plane.namespace(),
        health.redis(),
        health.mongo(),
        state.map(known -> known.pause().isPresent()).orElse(null),
        state.flatMap(IncidentState::pause).map(Web2StatusSnapshot::describePause).orElse(null),
        blocks.value().map(known -> known.singleBlocks().size()).orElse(null),
        lists.map(List::size).orElse(null),
        lists.map(all -> all.stream().mapToInt(BlockList::entries).sum()).orElse(null),
        rules.value().map(Revision::number).orElse(null),
        rules
            .value()
            .map(r -> r.rules().rules().stream().filter(Rule::active).count())
            .orElse(null),
        drift.value().map(Drift::kind).orElse(null),
        Stream.concat(
                drifted.map(Drift::describe).stream(),
                blocks.value().stream().flatMap(known -> known.warnings().stream()))
            .toList(),
        Stream.of(health.redis(), health.mongo())
            .filter(store -> !store.reachable())
            .map(store -> CommandException.failed("unreachable", store.detail()))
            .findFirst()
            .or(blocks::failure)
            .or(rules::failure)
            .or(drift::failure));
  }

  /** Writes the state as labelled fields. */
  public void describe(TextOutput text) {
    if (paused == null) {
      text.field("  State", Style.WARN.of("unknown"));
    } else {
      text.field(
          "  State",
          paused ? List.of(Style.BAD.of("PAUSED"), " by " + pausedBy) : Style.GOOD.of("running"));
      text.field(
          "  Blocked",
          blockedCallers,
          Integer.valueOf(1).equals(blockedCallers) ? " caller" : " callers",
          describeLists());
    }
    if (revision != null) {
      text.field(
          "  Rules",
          revision == 0
              ? "none synced yet: the default fallback applies"
              : activeRules + " active, revision " + revision);
    }
    describeStore(text, "  Redis", redis);
    describeStore(text, "  MongoDB", mongo);
    warnings.forEach(warning -> text.field("  Warning", Style.WARN.of(warning)));
  }

  private String describeLists() {
    return blockLists == null || blockLists == 0
        ? ""
        : String.format(
            Locale.ROOT,
            ", and %d block %s with %,d %s",
            blockLists,
            blockLists == 1 ? "list" : "lists",
            blockListEntries,
            Integer.valueOf(1).equals(blockListEntries) ? "entry" : "entries");
  }

  private static void describeStore(TextOutput text, String label, StoreHealth store) {
    if (store.reachable()) {
      text.field(label, store.address(), Style.FAINT.of(" (" + store.detail() + ")"));
    } else {
      text.field(label, Style.BAD.of("unreachable: "), store.detail());
    }
  }

  private static String describePause(Incident pause) {
    return pause.author()
        + " at "
        + pause.time().truncatedTo(ChronoUnit.SECONDS)
        + (pause.reason() == null ? "" : ": " + pause.reason());
  }
}
