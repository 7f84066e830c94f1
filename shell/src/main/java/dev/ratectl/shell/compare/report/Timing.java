package dev.ratectl.shell.compare.report;

import dev.ratectl.shell.compare.measure.Latency;
import dev.ratectl.shell.compare.measure.Measurement;
import java.util.ArrayList;
import java.util.List;

/** One row of a latency table or chart. */
record Timing(String label, boolean onChain, Latency latency) {

  /** Allowed requests for each algorithm, and each plane's denials apart. */
  static List<Timing> of(Measurement measured) {
    List<Timing> rows = new ArrayList<>();
    for (Measurement.Web2 each : measured.algorithms()) {
      rows.add(new Timing(each.contender().title(), false, each.allowed()));
    }
    Latency web2Denial = measured.web2().denied();
    if (web2Denial != null) {
      rows.add(new Timing("Web2 denial", false, web2Denial));
    }
    rows.add(new Timing(measured.terms().solana().title(), true, measured.solana().allowed()));
    Latency solanaDenial = measured.solana().denied();
    if (solanaDenial != null) {
      rows.add(new Timing("Solana denial", true, solanaDenial));
    }
    return rows;
  }
}
