package dev.ratectl.shell.commands.operations.top;

import static dev.ratectl.shell.commands.operations.top.BusyCaller.formatCount;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.ratectl.rules.blocklist.ActiveBlocks;
import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.rules.stats.Statistics;
import dev.ratectl.rules.stats.TopCallers;
import dev.ratectl.rules.text.Durations;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.FallibleTask;
import dev.ratectl.shell.framework.spec.Invocation;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * The busiest callers of the Web2 plane. See {@link TopCallers} for the counts.
 *
 * @param callers the JSON has these in a field of their own
 */
record Web2Ranking(
    @JsonIgnore List<BusyCaller> callers,
    Instant from,
    long requests,
    long denied,
    long maxUndercount,
    long uncounted,
    boolean paused,
    List<String> notes) {

  static Web2Ranking read(
      Invocation call, Duration since, TopCallers.Grouping grouping, int limit) {
    Web2Plane plane = Web2Connection.of(call).plane();
    Statistics statistics = plane.statistics();
    // One more than the limit shows whether the list is cut.
    TopCallers found = statistics.topCallers(since, grouping, limit + 1);
    TopCallers top = found.first(limit);
    ActiveBlocks blocks = plane.activeBlocks();
    List<String> notes = new ArrayList<>();
    if (grouping == TopCallers.Grouping.CALLER) {
      notes.addAll(
          top.describeHiddenNetworks(
              statistics.topCallers(
                  since, TopCallers.Grouping.NETWORK, TopCallers.MAX_HIDDEN_NETWORKS)));
    }
    if (found.callers().size() > limit) {
      notes.add(BusyCaller.describeCut(limit));
    }
    notes.addAll(top.notes());
    if (since.compareTo(Statistics.KEPT) > 0) {
      notes.add("Counts are only kept for " + Durations.format(Statistics.KEPT) + ".");
    }
    // The rules only add remarks, and the list is needed most when a store is in trouble.
    FallibleTask<RuleSet> rules = FallibleTask.run(() -> plane.revisions().published().rules());
    rules
        .failure()
        .ifPresent(
            e -> call.console().warn("The allow and deny lists were not checked. " + e.message()));
    RuleSet known = rules.value().orElse(RuleSet.EMPTY);
    List<BusyCaller> callers =
        top.callers().stream().map(entry -> row(top, entry, blocks, known)).toList();
    blocks.warnings().forEach(call.console()::warn);
    return new Web2Ranking(
        callers,
        top.from(),
        top.requests(),
        top.denied(),
        top.maxUndercount(),
        top.uncounted(),
        blocks.incidents().pause().isPresent(),
        notes);
  }

  String headline() {
    return requests == 0
        ? "Web2: no requests were counted since " + from
        : "Web2: %s since %s, %s denied"
            .formatted(formatCount(requests, "request"), from, formatCount(denied));
  }

  void describe(TextOutput text) {
    text.paragraph(Style.STRONG.of(headline()));
    if (paused) {
      text.paragraph(
          Style.BAD.of("The plane is paused."), " Requests are denied and still counted.");
    }
    if (!callers.isEmpty()) {
      text.table("CALLER", "KIND", "REQUESTS", "SHARE", "DENIED", "STATE");
      for (BusyCaller row : callers) {
        text.row(
            row.printed(),
            row.kind(),
            row.requestsText(),
            row.shareText(),
            row.denied() == null ? null : formatCount(row.denied()),
            (row.blocked() ? Style.BAD : Style.WARN).of(row.state()));
      }
    }
    notes.forEach(text::paragraph);
  }

  private static BusyCaller row(
      TopCallers top, TopCallers.Entry entry, ActiveBlocks blocks, RuleSet rules) {
    Cidr network = entry.kind() == TopCallers.Kind.USER ? null : Cidr.parse(entry.caller());
    List<Incident> covering =
        network == null
            ? blocks.blocksOn(null, entry.caller())
            : blocks.covering(new Subject.Network(network));
    return new BusyCaller(
        entry.caller(),
        BusyCaller.Kind.valueOf(entry.kind().name()),
        entry.requests(),
        entry.denied(),
        !covering.isEmpty(),
        top.share(entry),
        network == null ? "" : addressList(rules, network));
  }

  private static String addressList(RuleSet rules, Cidr caller) {
    if (rules.deny().stream().anyMatch(entry -> entry.covers(caller))) {
      return "on the deny list";
    }
    if (rules.allow().stream().anyMatch(entry -> entry.covers(caller))) {
      return "on the allow list";
    }
    boolean partly = rules.allow().stream().anyMatch(caller::covers);
    return partly ? "partly on the allow list" : "";
  }
}
