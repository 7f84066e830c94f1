package dev.ratectl.shell.compare.report;

import static dev.ratectl.shell.compare.report.Numbers.counted;
import static dev.ratectl.shell.compare.report.Numbers.millis;
import static dev.ratectl.shell.compare.report.Numbers.sol;
import static dev.ratectl.shell.compare.report.Numbers.whole;

import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.shell.compare.measure.Latency;
import dev.ratectl.shell.compare.measure.Measurement;
import dev.ratectl.shell.compare.model.Contender;
import dev.ratectl.shell.compare.model.Modelled;
import java.util.ArrayList;
import java.util.List;

/** The tables of a comparison. A bar width of zero leaves the bars to a chart. */
final class Tables {
  private Tables() {}

  /** What one request and one caller cost on each plane. */
  static Table perRequest(Comparison found, Table table) {
    String prices = found.priceBasis().toString();
    String fee = counted(found.fee(), "lamport") + found.worth(found.fee());
    String rent = sol(found.rent()) + found.worth(found.rent());
    table.row("Fee a request", "none", fee, prices).row("Rent a caller", "none", rent, prices);
    Measurement measured = found.measured();
    if (measured != null) {
      Long bytes = measured.web2().bytes();
      String basis = Basis.MEASURED.toString();
      table.row("Compute units", "none", whole(measured.solana().computeUnits()), basis);
      table.row(
          "State a caller",
          bytes == null ? "Redis will not say" : counted(bytes, "byte"),
          counted(measured.solana().bytes(), "byte"),
          basis);
    }
    return table;
  }

  static Table latency(Measurement measured, int barWidth) {
    List<Timing> timings = Timing.of(measured);
    LogScale scale = LogScale.around(timings);
    Table table = Table.of("Latency, measured", "p50, log scale", "p50", "p99", "Samples");
    for (Timing row : timings) {
      Latency latency = row.latency();
      table.row(
          row.label(),
          Bars.of(scale.position(latency.p50()), barWidth),
          millis(latency.p50()),
          millis(latency.p99()),
          whole(latency.samples()));
    }
    return barWidth > 0 ? table : withoutBars(table);
  }

  static Table outcomes(Modelled model, int barWidth) {
    Table table = Table.of("Modelled", "", "Allowed", "Denied", "Differ", "Worst burst");
    for (Modelled.Outcome each : model.outcomes()) {
      table.row(
          each.contender().title(),
          barWidth > 0 ? Bars.split(each.denied(), model.log().requests(), barWidth) : "",
          whole(each.allowed()),
          whole(each.denied()),
          each.contender() == model.terms().solana() ? "-" : whole(each.differing()),
          whole(each.worstBurst()));
    }
    return barWidth > 0 ? table : withoutBars(table);
  }

  static Table splits(Modelled model, int most) {
    Table table = Table.of("Allowed only by", "Requests", "The first (UTC)", "From", "Request");
    for (Modelled.Split split : model.splits().stream().limit(most).toList()) {
      table.row(
          names(split.allowedBy()),
          whole(split.requests()),
          Numbers.MINUTE.format(split.firstAt()),
          new Table.Foreign(split.caller()),
          new Table.Foreign(split.request()));
    }
    return table;
  }

  static Table costs(Comparison found, Modelled model) {
    Table table = Table.of("Solana's cost, modelled", "Fees", "Rent", "Total");
    addBills(found, table, "This log", Bill.forLog(model, found.quote()), "");
    addBills(found, table, "A month", Bill.forMonth(model, found.quote()), "≤ ");
    return table;
  }

  /** Such as {@code the token buckets and Web2 sliding window}. */
  static String names(List<Contender> contenders) {
    List<String> names = new ArrayList<>();
    for (Algorithm algorithm : Algorithm.values()) {
      List<Contender> alike = contenders.stream().filter(c -> c.algorithm() == algorithm).toList();
      if (!alike.isEmpty()) {
        Contender first = alike.get(0);
        names.add(alike.size() > 1 ? "the " + first.method() + "s" : first.title());
      }
    }
    String last = names.remove(names.size() - 1);
    return names.isEmpty() ? last : String.join(", ", names) + " and " + last;
  }

  private static void addBills(
      Comparison found, Table table, String period, List<Bill> bills, String ceiling) {
    for (Bill bill : bills) {
      table.row(
          period + ", " + bill.contender().method(),
          sol(bill.fees()),
          ceiling + sol(bill.rent()),
          ceiling + sol(bill.total()) + found.worth(bill.total()));
    }
  }

  private static Table withoutBars(Table table) {
    return new Table(
        withoutSecond(table.titles()), table.rows().stream().map(Tables::withoutSecond).toList());
  }

  private static <T> List<T> withoutSecond(List<T> cells) {
    List<T> rest = new ArrayList<>(cells);
    rest.remove(1);
    return rest;
  }
}
