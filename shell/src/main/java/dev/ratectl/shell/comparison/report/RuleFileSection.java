package dev.ratectl.shell.comparison.report;

import static dev.ratectl.shell.report.ReportFormat.count;
import static dev.ratectl.shell.report.ReportFormat.number;

import dev.ratectl.shell.comparison.model.ChainGap;
import dev.ratectl.shell.comparison.model.RuleFileOutcome;
import dev.ratectl.shell.comparison.model.RuleFileOutcome.RuleFit;
import dev.ratectl.shell.report.ReportBlock;
import dev.ratectl.shell.report.ReportBlock.Paragraph;
import dev.ratectl.shell.report.ReportTable;
import dev.ratectl.shell.report.UntrustedText;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Says which of the user's rules the chain's single limit cannot express, and why. */
record RuleFileSection(RuleFileOutcome ruleFile) {
  static final String TITLE = "What the chain cannot express";

  private static final int MAX_RULES = 20;
  private static final int MAX_TEXT_LENGTH = 100;

  String verdict() {
    int all = ruleFile.rules().size();
    int missing = ruleFile.inexpressible().size();
    if (missing == 0) {
      return "The chain's single limit expresses the whole rule file.";
    }
    return missing == all
        ? "The chain's single limit can express none of the rules."
        : "The chain's single limit cannot express %s of the %s rules."
            .formatted(number(missing), number(all));
  }

  /** Paragraphs and tables only, so that the terminal can print them too. */
  List<ReportBlock> blocks() {
    List<ReportBlock> blocks = new ArrayList<>();
    blocks.add(
        new Paragraph(
            "%s The rule file denies %s that the chain allows, and allows %s that the chain denies."
                .formatted(
                    verdict(),
                    count(ruleFile.deniedOnlyByRules(), "request"),
                    number(ruleFile.deniedOnlyByChain()))));
    blocks.add(rules());
    int hidden = ruleFile.rules().size() - MAX_RULES;
    if (hidden > 0) {
      blocks.add(
          new Paragraph(
              "The table leaves out "
                  + count(hidden, "less busy rule")
                  + ". The JSON output has them all."));
    }
    if (!ruleFile.inexpressible().isEmpty()) {
      blocks.add(reasons());
    }
    return blocks;
  }

  private ReportTable rules() {
    ReportTable table = ReportTable.ofProse("Rule", "Allowed", "Denied", "The chain's limit lacks");
    ruleFile.rules().stream()
        .sorted(Comparator.comparingLong((RuleFit fit) -> fit.allowed() + fit.denied()).reversed())
        .limit(MAX_RULES)
        .forEach(
            fit ->
                table.row(
                    UntrustedText.shortened(fit.rule(), MAX_TEXT_LENGTH),
                    number(fit.allowed()),
                    number(fit.denied()),
                    describe(fit.gaps())));
    return table;
  }

  private ReportTable reasons() {
    ReportTable table = ReportTable.ofProse("Feature", "Why it lacks that");
    ruleFile.rules().stream()
        .flatMap(fit -> fit.gaps().stream().map(ChainGap::feature))
        .distinct()
        .sorted()
        .forEach(feature -> table.row(feature.key(), feature.reason()));
    return table;
  }

  private static List<Object> describe(List<ChainGap> gaps) {
    List<Object> parts = new ArrayList<>();
    for (ChainGap gap : gaps) {
      parts.add((parts.isEmpty() ? "" : "; ") + gap.feature().key());
      if (!gap.value().isEmpty()) {
        parts.add(" ");
        parts.add(UntrustedText.shortened(gap.value(), MAX_TEXT_LENGTH));
      }
    }
    return parts.isEmpty() ? List.of("nothing") : parts;
  }
}
