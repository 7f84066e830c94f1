package dev.ratectl.shell.compare.report;

import dev.ratectl.shell.compare.measure.Quote;
import dev.ratectl.shell.compare.model.Contender;
import dev.ratectl.shell.compare.model.Modelled;
import java.time.Duration;
import java.util.List;

/** What callers would pay on Solana for some traffic, in lamports. A denial costs nothing. */
record Bill(Contender contender, long fees, long rent) {
  private static final Duration MONTH = Duration.ofDays(30);

  /** A shorter log says nothing about a month. */
  private static final Duration SHORTEST = Duration.ofMinutes(1);

  /** For the log as it stands: a fee for each allowed request, and a bucket for each caller. */
  static List<Bill> forLog(Modelled model, Quote quote) {
    long rent = model.callers() * quote.rentLamports();
    return model.outcomes().stream()
        .filter(outcome -> outcome.contender().isOnChain())
        .map(each -> new Bill(each.contender(), each.allowed() * quote.feeLamports(), rent))
        .toList();
  }

  /** For 30 days at the log's pace. The rent is a ceiling, as a caller who returns pays none. */
  static List<Bill> forMonth(Modelled model, Quote quote) {
    if (model.span().compareTo(SHORTEST) < 0) {
      return List.of();
    }
    double scale = (double) MONTH.toMillis() / model.span().toMillis();
    return forLog(model, quote).stream()
        .map(
            bill ->
                new Bill(
                    bill.contender, Math.round(bill.fees * scale), Math.round(bill.rent * scale)))
        .toList();
  }

  long total() {
    return fees + rent;
  }
}
