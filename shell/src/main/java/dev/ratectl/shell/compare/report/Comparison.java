package dev.ratectl.shell.compare.report;

import static java.util.Objects.requireNonNull;

import dev.ratectl.shell.compare.measure.Measurement;
import dev.ratectl.shell.compare.measure.Quote;
import dev.ratectl.shell.compare.model.Modelled;
import dev.ratectl.shell.compare.model.Terms;
import dev.ratectl.shell.terminal.Text;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** All that one run found. It has a measurement, a model of a log, or both. */
public record Comparison(
    Setup setup,
    Quote quote,
    @Nullable Measurement measured,
    @Nullable Modelled modelled,
    @Nullable Price price) {

  /** The requests that are set side by side: the log's if there is one, else those sent. */
  record Decisions(
      long requests, long web2Denied, long solanaDenied, long differing, Basis basis) {}

  public void describe(Text text) {
    new TerminalForm(this, text).write();
  }

  public Map<String, @Nullable Object> json() {
    return JsonForm.of(this);
  }

  Terms terms() {
    return modelled != null ? modelled.terms() : requireNonNull(measured).terms();
  }

  Decisions decisions() {
    if (modelled != null) {
      Modelled.Outcome web2 = modelled.of(terms().web2());
      long solana = modelled.of(terms().solana()).denied();
      return new Decisions(
          modelled.log().requests(), web2.denied(), solana, web2.differing(), Basis.MODELLED);
    }
    Measurement run = requireNonNull(measured);
    return new Decisions(
        run.exchanges().size(),
        run.count(exchange -> !exchange.web2()),
        run.count(exchange -> !exchange.solana()),
        run.count(exchange -> exchange.web2() != exchange.solana()),
        Basis.MEASURED);
  }

  long fee() {
    return measured != null ? measured.solana().feeLamports() : quote.feeLamports();
  }

  long rent() {
    return measured != null ? measured.solana().rentLamports() : quote.rentLamports();
  }

  /** Of the fee and the rent. */
  Basis priceBasis() {
    return measured != null ? Basis.MEASURED : Basis.QUOTED;
  }

  /** In money when there is a price, and else in SOL. */
  String amount(long lamports) {
    return price == null ? Numbers.sol(lamports) : price.of(lamports);
  }

  /** The money in brackets, or nothing without a price. */
  String worth(long lamports) {
    return price == null ? "" : " (" + price.of(lamports) + ")";
  }
}
