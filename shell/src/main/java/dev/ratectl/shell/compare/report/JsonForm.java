package dev.ratectl.shell.compare.report;

import dev.ratectl.chain.limiter.Mode;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.replay.LogSummary;
import dev.ratectl.shell.compare.measure.Latency;
import dev.ratectl.shell.compare.measure.Measurement;
import dev.ratectl.shell.compare.model.Contender;
import dev.ratectl.shell.compare.model.Modelled;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A comparison for programs. A figure that was not obtained is null, and never a guess. */
final class JsonForm {
  private record Web2(
      Algorithm algorithm,
      long allowed,
      long denied,
      @Nullable Latency latencyMs,
      @Nullable Latency deniedLatencyMs,
      @Nullable Long stateBytes,
      List<Timed> algorithms) {}

  private record Timed(
      Algorithm algorithm,
      Latency latencyMs,
      @Nullable Latency deniedLatencyMs,
      @Nullable Long stateBytes) {}

  private record Solana(
      Mode mode,
      long allowed,
      long denied,
      @Nullable Latency latencyMs,
      @Nullable Latency deniedLatencyMs,
      long feeLamports,
      @Nullable Long computeUnits,
      long rentLamports,
      @Nullable Long stateBytes,
      int wallets,
      long spentLamports,
      long returnedLamports) {}

  private record Log(
      long requests,
      long skippedLines,
      Instant from,
      Instant to,
      long wallets,
      boolean walletsEstimated,
      List<Modelled.Outcome> outcomes,
      List<Modelled.Split> differences,
      List<Priced> cost,
      List<Priced> monthlyCost) {}

  private record Priced(
      Contender contender, long feeLamports, long rentLamports, @Nullable Double money) {}

  private JsonForm() {}

  static Map<String, @Nullable Object> of(Comparison found) {
    Modelled model = found.modelled();
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("requests", found.decisions().requests());
    json.put("limit", found.terms());
    json.put("web2", web2(found));
    json.put("solana", solana(found));
    json.put("differing", found.decisions().differing());
    json.put("log", model == null ? null : log(found, model));
    json.put("quote", found.quote());
    json.put("solPrice", found.price());
    json.put("basis", basis(found));
    json.put("properties", Property.all());
    json.put("notes", Notes.all(found));
    json.put("setup", found.setup());
    return json;
  }

  private static Web2 web2(Comparison found) {
    long denied = found.decisions().web2Denied();
    long allowed = found.decisions().requests() - denied;
    Algorithm algorithm = found.terms().web2().algorithm();
    Measurement measured = found.measured();
    if (measured == null) {
      return new Web2(algorithm, allowed, denied, null, null, null, List.of());
    }
    List<Timed> all =
        measured.algorithms().stream()
            .map(a -> new Timed(a.contender().algorithm(), a.allowed(), a.denied(), a.bytes()))
            .toList();
    Measurement.Web2 seen = measured.web2();
    return new Web2(algorithm, allowed, denied, seen.allowed(), seen.denied(), seen.bytes(), all);
  }

  private static Solana solana(Comparison found) {
    long denied = found.decisions().solanaDenied();
    long allowed = found.decisions().requests() - denied;
    Mode mode = found.terms().mode();
    Measurement measured = found.measured();
    if (measured == null) {
      return new Solana(
          mode, allowed, denied, null, null, found.fee(), null, found.rent(), null, 0, 0, 0);
    }
    Measurement.Solana seen = measured.solana();
    return new Solana(
        mode,
        allowed,
        denied,
        seen.allowed(),
        seen.denied(),
        seen.feeLamports(),
        seen.computeUnits(),
        seen.rentLamports(),
        seen.bytes(),
        seen.wallets(),
        seen.spentLamports(),
        seen.returnedLamports());
  }

  private static Log log(Comparison found, Modelled model) {
    LogSummary log = model.log();
    return new Log(
        log.requests(),
        log.skippedLines(),
        log.from(),
        log.to(),
        model.callers(),
        model.callersEstimated(),
        model.outcomes(),
        model.splits(),
        priced(Bill.forLog(model, found.quote()), found.price()),
        priced(Bill.forMonth(model, found.quote()), found.price()));
  }

  private static List<Priced> priced(List<Bill> bills, @Nullable Price price) {
    return bills.stream()
        .map(
            bill ->
                new Priced(
                    bill.contender(),
                    bill.fees(),
                    bill.rent(),
                    price == null ? null : price.valueOf(bill.total())))
        .toList();
  }

  private static Map<String, Basis> basis(Comparison found) {
    Map<String, Basis> basis = new LinkedHashMap<>();
    Stream.of("allowed", "denied", "differing")
        .forEach(field -> basis.put(field, found.decisions().basis()));
    Stream.of("feeLamports", "rentLamports").forEach(field -> basis.put(field, found.priceBasis()));
    if (found.measured() != null) {
      Stream.of("latencyMs", "deniedLatencyMs", "computeUnits", "stateBytes")
          .forEach(field -> basis.put(field, Basis.MEASURED));
    }
    if (found.modelled() != null) {
      basis.put("log", Basis.MODELLED);
    }
    basis.put("quote", Basis.QUOTED);
    return basis;
  }
}
