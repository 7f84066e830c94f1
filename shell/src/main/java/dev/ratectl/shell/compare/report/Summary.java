package dev.ratectl.shell.compare.report;

import static dev.ratectl.shell.compare.report.Numbers.counted;
import static dev.ratectl.shell.compare.report.Numbers.millis;
import static dev.ratectl.shell.compare.report.Numbers.whole;

import dev.ratectl.shell.compare.measure.Latency;
import dev.ratectl.shell.compare.measure.Measurement;
import dev.ratectl.shell.compare.model.Modelled;
import dev.ratectl.shell.compare.report.Table.Figure;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.List;

/** A report's first screen, from which a reader who knows neither plane can choose. */
record Summary(Comparison found) {
  static final String TITLE = "Rate limiting: on your own servers, or on Solana?";

  /** Nearer than this, two timings are noise apart. */
  private static final double CLEARLY = 1.5;

  /** What was compared. */
  List<Object> subject() {
    String limit =
        "each caller limited to %s per %s"
            .formatted(
                counted(found.terms().limit(), "request"),
                Numbers.spoken(Duration.ofSeconds(found.terms().windowSeconds())));
    if (found.terms().burst() != found.terms().limit()) {
      limit += ", with token buckets that hold " + whole(found.terms().burst());
    }
    Modelled model = found.modelled();
    return model == null
        ? List.of(
            counted(found.decisions().requests(), "real request") + " through both, " + limit + ".")
        : List.of(
            Notes.traffic(model) + " in ", new Table.Foreign(model.name()), ", " + limit + ".");
  }

  String verdict() {
    return decisions()
        + " "
        + speed()
        + " Solana charges for each allowed request, but anyone can check its limit.";
  }

  Table choice() {
    Comparison.Decisions decisions = found.decisions();
    return Table.of("", "Web2: your own servers", "Solana: a public blockchain")
        .row(
            "Choose it when",
            "You guard a website or an API, and callers can take your word for the limit.",
            "You guard something that is on Solana already, or callers must see for themselves that the limit is fair.")
        .row("Time to decide", web2Time(), solanaTime())
        .row(
            isMonthly() ? "Cost a month" : "Cost",
            new Figure("No fees", "You pay for your servers, which are not priced here.", null),
            solanaCost())
        .row("Turned away", denied(decisions.web2Denied()), denied(decisions.solanaDenied()))
        .row("Each caller needs", "Nothing new.", "A wallet that holds SOL, Solana's currency.");
  }

  private String decisions() {
    Comparison.Decisions decisions = found.decisions();
    if (decisions.differing() > 0) {
      return "They agree on all but %s of %s."
          .formatted(whole(decisions.differing()), counted(decisions.requests(), "request"));
    }
    return decisions.web2Denied() == 0
        ? "Both let every request through."
        : "Both turn away exactly the same requests.";
  }

  private String speed() {
    Measurement measured = found.measured();
    if (measured == null) {
      return "Your own servers (Web2) charge no fee.";
    }
    double ratio =
        measured.solana().allowed().p50() / Math.max(0.001, measured.web2().allowed().p50());
    if (ratio < CLEARLY && ratio > 1 / CLEARLY) {
      return "Your own servers (Web2) were about as fast here.";
    }
    double times =
        BigDecimal.valueOf(Math.max(ratio, 1 / ratio)).round(new MathContext(2)).doubleValue();
    return "Your own servers (Web2) decided about %s times %s here."
        .formatted(Numbers.rounded(times, 2), ratio > 1 ? "faster" : "slower");
  }

  private Figure web2Time() {
    Measurement measured = found.measured();
    return measured == null
        ? new Figure("Not measured", "One round trip to Redis.", null)
        : time(measured.web2().allowed(), "");
  }

  private Figure solanaTime() {
    Measurement measured = found.measured();
    if (measured == null) {
      return new Figure("Not measured", "A wait for the network to confirm.", null);
    }
    String cluster = found.setup().cluster();
    String where = cluster == null ? "" : ", on " + cluster;
    return time(
        measured.solana().allowed(),
        found.setup().local() ? ", on a local test node. The real network is slower" : where);
  }

  private static Figure time(Latency latency, String where) {
    String meaning = "The median of " + counted(latency.samples(), "request") + where + ".";
    return new Figure(millis(latency.p50()), meaning, Basis.MEASURED);
  }

  private Figure solanaCost() {
    Modelled model = found.modelled();
    if (model == null) {
      String meaning =
          "For each allowed request, and "
              + found.amount(found.rent())
              + " once for each new caller's account.";
      return new Figure(found.amount(found.fee()), meaning, found.priceBasis());
    }
    List<Bill> month = Bill.forMonth(model, found.quote());
    Bill bill =
        (month.isEmpty() ? Bill.forLog(model, found.quote()) : month)
            .stream()
                .filter(each -> each.contender() == model.terms().solana())
                .findAny()
                .orElseThrow();
    String fees = found.amount(bill.fees());
    String total = found.amount(bill.total());
    String rent = found.amount(found.quote().rentLamports());
    return month.isEmpty()
        ? new Figure(
            total + " for this log",
            "%s in fees, and %s once for each caller's account.".formatted(fees, rent),
            Basis.MODELLED)
        : new Figure(
            fees + " to " + total,
            "The low end is fees alone. The high end adds %s for each new caller, if they keep coming at this pace."
                .formatted(rent),
            Basis.MODELLED);
  }

  private boolean isMonthly() {
    Modelled model = found.modelled();
    return model != null && !Bill.forMonth(model, found.quote()).isEmpty();
  }

  private Figure denied(long denied) {
    Comparison.Decisions decisions = found.decisions();
    return new Figure(
        Numbers.percent(denied, decisions.requests()),
        whole(denied) + " of " + counted(decisions.requests(), "request") + ".",
        decisions.basis());
  }
}
