package dev.ratectl.shell.commands.web2.rules;

import static java.util.Objects.requireNonNull;

import dev.ratectl.rules.match.Explanation;
import dev.ratectl.rules.match.Match;
import dev.ratectl.rules.match.RuleMatcher;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.revision.Revisions;
import dev.ratectl.shell.commands.web2.support.InputFile;
import dev.ratectl.shell.commands.web2.support.RequestOptions;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code rules explain}. */
final class RulesExplainCommand implements Command {
  private static final Option<Path> FILE =
      Option.of("file", "FILE", ValueType.FILE, "Use this rule file instead of the live rules");

  record NearMiss(String rule, String why) {}

  record LayerMatch(String layer, String rule, String limit, Algorithm algorithm, Caller caller) {}

  /**
   * The limit and the caller are null if nothing would be counted.
   *
   * @param layers the rules of the named layers, which the request must pass too
   */
  record ExplainResult(
      String rule,
      String why,
      String method,
      String path,
      @Nullable String limit,
      @Nullable Algorithm algorithm,
      @Nullable Caller caller,
      List<String> shadows,
      List<NearMiss> near,
      @Nullable String host,
      List<LayerMatch> layers)
      implements CommandResult {
    @Override
    public void describe(TextOutput text) {
      text.field("Request", method, " ", host == null ? "" : host, path);
      text.field("Rule", Style.STRONG.of(rule));
      text.field("Because", why);
      if (caller != null) {
        text.field("Limit", limit, ", ", algorithm);
        text.field("Counted by", caller);
      }
      if (!layers.isEmpty()) {
        text.blank().line("The request must also pass one rule in each of these layers:");
        text.table("LAYER", "RULE", "LIMIT", "COUNTED BY");
        layers.forEach(
            match ->
                text.row(
                    match.layer(),
                    match.rule(),
                    match.limit() + ", " + match.algorithm(),
                    match.caller()));
      }
      if (!near.isEmpty()) {
        text.blank().table("OTHER RULE", "WHY NOT");
        near.forEach(loser -> text.row(loser.rule(), loser.why()));
      }
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of(
            "rules explain", "Show which rules apply to a request, and why others do not")
        .detail("It consumes no quota. To see usage, blocks or a pause, run `caller show`.")
        .with(RequestOptions.ALL)
        .with(FILE)
        .example("rules explain --ip 203.0.113.7 --method POST --path /login")
        .example("rules explain --ip 203.0.113.7 --user ann --path /api/items --file rules.yaml");
  }

  @Override
  public CommandResult run(Invocation call) {
    Request request = RequestOptions.request(call);
    RuleSet rules =
        call.find(FILE)
            .map(file -> new InputFile(file).readRules(call))
            .orElseGet(() -> RulesCommands.liveOrSuggestFile(call, Revisions::published).rules());
    Explanation explanation = new RuleMatcher(rules).explain(request);
    Match.Limited limited = explanation.match() instanceof Match.Limited match ? match : null;
    Charge winner = limited == null ? null : limited.winner();
    return new ExplainResult(
        explanation.match().rule(),
        explanation.why(),
        request.method(),
        request.path().toString(),
        winner == null ? null : RuleView.describeLimits(winner.quota()),
        winner == null ? null : winner.quota().algorithm(),
        winner == null ? null : winner.caller(),
        limited == null ? List.of() : limited.shadows().stream().map(Charge::rule).toList(),
        explanation.near().stream()
            .map(loser -> new NearMiss(loser.rule().name(), loser.why()))
            .toList(),
        request.host(),
        limited == null
            ? List.of()
            : limited.layers().stream().map(charge -> layerMatch(rules, charge)).toList());
  }

  private static LayerMatch layerMatch(RuleSet rules, Charge charge) {
    return new LayerMatch(
        requireNonNull(rules.get(charge.rule()).layer()),
        charge.rule(),
        RuleView.describeLimits(charge.quota()),
        charge.quota().algorithm(),
        charge.caller());
  }
}
