package dev.ratectl.shell.comparison.report;

import static dev.ratectl.shell.report.FigureBasis.MEASURED;
import static dev.ratectl.shell.report.FigureBasis.MODELLED;

import dev.ratectl.shell.comparison.measure.MeasuredResult;
import dev.ratectl.shell.comparison.model.Contender;
import dev.ratectl.shell.comparison.model.ModelledResult;
import dev.ratectl.shell.comparison.report.ComparisonResult.Cost;
import dev.ratectl.shell.report.FigureBasis;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Renders a comparison for programs. A figure that was not obtained is null, or marked as assumed.
 */
public final class JsonReport {
  private JsonReport() {}

  public static Map<String, @Nullable Object> render(ComparisonResult result) {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("requests", result.decisions().requests());
    json.put("limit", result.limit());
    json.put("web2", web2(result));
    json.put("solana", solana(result));
    json.put("differing", result.decisions().differing());
    json.put("log", result.modelled() == null ? null : log(result, result.modelled()));
    json.put("ruleFile", result.ruleFile());
    json.put("quote", result.quote());
    json.put("solPrice", result.price());
    json.put("basis", basis(result));
    json.put("properties", PlaneProperty.ALL);
    json.put("notes", ReportNotes.all(result));
    json.put("warnings", result.warnings());
    json.put("setup", result.setup());
    return json;
  }

  private static Map<String, @Nullable Object> web2(ComparisonResult result) {
    MeasuredResult measured = result.measured();
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("algorithm", result.limit().web2().algorithm());
    json.put("allowed", result.decisions().requests() - result.decisions().web2Denied());
    json.put("denied", result.decisions().web2Denied());
    json.putAll(web2Figures(result.limit().web2(), measured == null ? null : measured.web2()));
    List<MeasuredResult.Web2> all = measured == null ? List.of() : measured.algorithms();
    json.put("algorithms", all.stream().map(each -> web2Figures(each.contender(), each)).toList());
    return json;
  }

  private static Map<String, @Nullable Object> web2Figures(
      Contender contender, MeasuredResult.@Nullable Web2 run) {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("algorithm", contender.algorithm());
    json.put("latencyMs", run == null ? null : run.allowed());
    json.put("deniedLatencyMs", run == null ? null : run.denied());
    json.put("stateBytes", run == null ? null : run.stateBytes());
    return json;
  }

  private static Map<String, @Nullable Object> solana(ComparisonResult result) {
    MeasuredResult.Solana run = result.measured() == null ? null : result.measured().solana();
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("mode", result.limit().mode());
    json.put("allowed", result.decisions().requests() - result.decisions().solanaDenied());
    json.put("denied", result.decisions().solanaDenied());
    json.put("latencyMs", run == null ? null : run.allowed());
    json.put("deniedLatencyMs", run == null ? null : run.denied());
    json.put("feeLamports", result.feePerRequest());
    json.put("computeUnits", run == null ? null : run.computeUnits());
    json.put("rentLamports", result.rentPerCaller());
    json.put("stateBytes", run == null ? null : run.stateBytes());
    json.put("wallets", run == null ? 0 : run.wallets());
    json.put("spentLamports", run == null ? 0 : run.spentLamports());
    json.put("returnedLamports", run == null ? 0 : run.returnedLamports());
    return json;
  }

  private static Map<String, Object> log(ComparisonResult result, ModelledResult model) {
    SolPrice price = result.price();
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("requests", model.log().requests());
    json.put("skippedLines", model.log().skippedLines());
    json.put("from", model.log().from());
    json.put("to", model.log().to());
    json.put("wallets", model.callers());
    json.put("walletsEstimated", model.callersEstimated());
    json.put("outcomes", model.outcomes());
    json.put("differences", model.disagreements());
    json.put("cost", result.logCosts().stream().map(each -> cost(each, price)).toList());
    json.put("monthlyCost", result.monthlyCosts().stream().map(each -> cost(each, price)).toList());
    return json;
  }

  private static Map<String, @Nullable Object> cost(Cost cost, @Nullable SolPrice price) {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("contender", cost.contender());
    json.put("feeLamports", cost.fees());
    json.put("rentLamports", cost.rent());
    json.put("money", price == null ? null : price.valueOf(cost.total()));
    return json;
  }

  private static Map<String, FigureBasis> basis(ComparisonResult result) {
    Map<String, FigureBasis> json = new LinkedHashMap<>();
    Stream.of("allowed", "denied", "differing")
        .forEach(field -> json.put(field, result.decisions().basis()));
    Stream.of("feeLamports", "rentLamports").forEach(field -> json.put(field, result.priceBasis()));
    if (result.measured() != null) {
      Stream.of("latencyMs", "deniedLatencyMs", "computeUnits", "stateBytes")
          .forEach(field -> json.put(field, MEASURED));
    }
    if (result.modelled() != null) {
      json.put("log", MODELLED);
      Stream.of("cost", "monthlyCost").forEach(field -> json.put(field, result.costBasis()));
    }
    if (result.ruleFile() != null) {
      json.put("ruleFile", MODELLED);
    }
    json.put("quote", result.quoteBasis());
    return json;
  }
}
