package dev.ratectl.shell.compare.report;

import static dev.ratectl.shell.compare.report.Numbers.counted;
import static java.util.Objects.requireNonNull;

import dev.ratectl.shell.compare.measure.Measurement;
import dev.ratectl.shell.compare.model.Modelled;
import dev.ratectl.shell.compare.report.Table.Foreign;
import java.util.List;
import java.util.stream.Stream;

/**
 * All that follows a report's first screen.
 *
 * @param barWidth of the bars in tables, for a form that has no charts; else zero
 */
record Outline(Comparison found, int barWidth) {
  private static final int SPLITS = 8;
  private static final long EXAMPLE_REQUESTS = 1_000_000;
  private static final long EXAMPLE_CALLERS = 1000;

  List<Section> sections() {
    return List.of(latency(), cost(), decisions(), properties(), method());
  }

  private Section latency() {
    Section section = new Section("How long a decision takes");
    Measurement measured = found.measured();
    if (measured != null) {
      section
          .draw(
              "Measured. The dot is the median (p50), and the line ends at the 99th percentile"
                  + " (p99). Each step of the scale is ten times the last.",
              Charts.latency(Timing.of(measured)))
          .show(Tables.latency(measured, barWidth));
    }
    return section.note(Notes.onLatency(found));
  }

  private Section cost() {
    Section section = new Section("What it costs");
    Modelled model = found.modelled();
    String key = " The strong colour is fees, and the faint one rent.";
    if (model == null) {
      long fees = EXAMPLE_REQUESTS * found.fee();
      Bill example = new Bill(found.terms().solana(), fees, EXAMPLE_CALLERS * found.rent());
      section.draw(
          "Modelled from the measured prices: %s from %s.%s"
              .formatted(
                  counted(EXAMPLE_REQUESTS, "allowed request"),
                  counted(EXAMPLE_CALLERS, "caller"),
                  key),
          Charts.cost(List.of(example), found));
    } else {
      List<Bill> month = Bill.forMonth(model, found.quote());
      section
          .draw(
              "Modelled from quoted prices: "
                  + (month.isEmpty() ? "this log." : "a month at the log's pace.")
                  + key,
              Charts.cost(month.isEmpty() ? Bill.forLog(model, found.quote()) : month, found))
          .show(Tables.costs(found, model))
          .note(Notes.onCost(found));
    }
    return section
        .show(Tables.perRequest(found, Table.of("", "Web2", "Solana", "Basis")))
        .say(
            "SOL is Solana's currency, and a lamport is a billionth of one. Rent is the deposit"
                + " that keeps a caller's account on chain; this program never pays it back. Compute"
                + " units count the work of one request.",
            found.price() == null
                ? ""
                : " Money is at the given price of " + found.price() + " a SOL.");
  }

  private Section decisions() {
    Section section = new Section("Who is turned away");
    Modelled model = found.modelled();
    if (model == null) {
      Measurement measured = requireNonNull(found.measured());
      return section
          .draw(
              "Measured. The requests in the order sent: grey were allowed, and red denied.",
              TimeChart.of(measured))
          .say("Both planes counted with a " + found.terms().solana().method() + ".")
          .note(Notes.onDecisions(found));
    }
    section
        .say(
            "A fixed window starts its count afresh when the window ends. A sliding window looks"
                + " back one window from each request. A token bucket gives allowance back little by"
                + " little.")
        .draw(
            "Modelled. Requests in each "
                + Numbers.spoken(model.step())
                + " of the log: grey are allowed, and red denied.",
            TimeChart.of(model))
        .show(Tables.outcomes(model, barWidth))
        .note(Notes.onDecisions(found))
        .draw(
            "Modelled. The worst burst, against the limit (the dashed line).",
            Charts.bursts(model));
    return model.splits().isEmpty()
        ? section.say("Every algorithm decides every request of this log alike.")
        : section
            .say("Where they disagree, commonest first (modelled):")
            .list(Tables.splits(model, SPLITS));
  }

  private Section properties() {
    Table table = Table.of("Property", "The question", "Web2", "Solana");
    Property.all()
        .forEach(each -> table.row(each.title(), each.question(), each.web2(), each.solana()));
    return new Section("How they differ by design").list(table);
  }

  private Section method() {
    Setup setup = found.setup();
    Section section =
        new Section("Method")
            .note(
                Stream.of(Basis.values())
                    .map(basis -> "A " + basis + " figure is " + basis.meaning() + ".")
                    .toList());
    Measurement measured = found.measured();
    if (measured != null) {
      section
          .say(
              "%s went to both planes in turn, as a throwaway caller and a new wallet, under the limit on chain: %s. No live setting was changed. %s"
                  .formatted(
                      counted(measured.exchanges().size(), "request"),
                      Numbers.limit(measured.terms()),
                      Notes.spent(measured)))
          .say(
              "Times are the client's, one request at a time, after a warm-up. For Web2 that is one"
                  + " script in Redis, without an HTTP gateway. For Solana it runs from simulation until"
                  + " the transaction is "
                  + setup.commitment()
                  + ". Redis's state is what it reports after one request; a sliding window's grows.");
    }
    Modelled model = found.modelled();
    if (model != null) {
      section.say(
          "The log runs from %s to %s UTC, and was replayed on its own clock. Each address, or IPv6 /64, stands for a wallet that registers with its first request. The models are held equal to the Redis scripts and to the program by differential tests. Every request is taken to land at its logged time, and no caller to react to a denial."
              .formatted(
                  Numbers.MINUTE.format(model.log().from()),
                  Numbers.MINUTE.format(model.log().to())));
      model.warnings().forEach(warning -> section.say("Warning: " + warning));
    }
    Table where =
        Table.of("Setup", "")
            .row("Made by ratectl", Numbers.MINUTE.format(setup.time()) + " UTC")
            .row("Solana node", new Foreign(setup.node()))
            .row("Program", new Foreign(setup.programId()));
    return section.list(
        setup.redis() == null ? where : where.row("Redis", new Foreign(setup.redis())));
  }
}
