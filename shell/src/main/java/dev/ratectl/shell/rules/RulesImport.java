package dev.ratectl.shell.rules;

import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.rules.text.Quoted;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.command.Value;
import dev.ratectl.shell.web2.Web2Connection;
import java.nio.file.Path;
import java.util.List;

/** {@code rules import}. */
final class RulesImport implements Command {
  private static final Option<Path> EXPORT =
      Option.argument("FILE", Value.FILE, "The output of mongoexport, or - for standard input")
          .optional();
  private static final Option<String> COLLECTION =
      Option.of("collection", "NAME", Value.TEXT, "The collection to read").orElse("raterules");

  @Override
  public Spec spec() {
    return Spec.of("rules import", "Print APIShield's rules as a rule file")
        .detail(
            "Without FILE, it reads APIShield's collection from the database that --mongo"
                + " names. It changes nothing in Redis or MongoDB: review the result, then apply"
                + " it with `rules sync`.")
        .with(EXPORT, COLLECTION, Output.TO)
        .example("rules import export.json --to rules.yaml")
        .example("rules import --mongo mongodb://localhost/apishield");
  }

  @Override
  public Result run(Invocation call) {
    Input export = call.find(EXPORT).map(Input::new).orElse(null);
    if (export != null && call.has(COLLECTION)) {
      throw Failure.badInput("Give a FILE or --collection, not both.");
    }
    RuleFile imported =
        export == null
            ? RuleFile.importApiShield(liveDocuments(call), call.get(COLLECTION))
            : RuleFile.importApiShield(export.text(call), export.name());
    imported.warnings().forEach(call.console()::warn);
    return Output.of(call, imported.rules());
  }

  /** Returns one document per line, so that a problem's line number identifies its document. */
  private static String liveDocuments(Invocation call) {
    Web2Plane plane = Web2Connection.of(call).plane();
    List<String> documents = plane.readCollection(call.get(COLLECTION));
    if (documents.isEmpty()) {
      throw Failure.failed(
          "no_rules",
          ("%s at %s has no documents. End the URI with the name of APIShield's database,"
                  + " such as /apishield.")
              .formatted(Quoted.of(call.get(COLLECTION)), plane.mongoAddress()));
    }
    return String.join("\n", documents);
  }
}
