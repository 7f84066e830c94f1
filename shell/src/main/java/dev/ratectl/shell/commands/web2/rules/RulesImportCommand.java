package dev.ratectl.shell.commands.web2.rules;

import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.rules.text.QuotedText;
import dev.ratectl.shell.commands.support.ExportFile;
import dev.ratectl.shell.commands.web2.support.InputFile;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.nio.file.Path;
import java.util.List;

/** {@code rules import}. */
final class RulesImportCommand implements Command {
  private static final Option<Path> EXPORT =
      Option.argument("FILE", ValueType.FILE, "The output of mongoexport, or - for standard input")
          .optional();
  private static final Option<String> COLLECTION =
      Option.of("collection", "NAME", ValueType.TEXT, "The collection to read").orElse("raterules");

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("rules import", "Print APIShield's rules as a rule file")
        .detail(
            "Without FILE, it reads APIShield's collection from the database that --mongo"
                + " names. It changes nothing in Redis or MongoDB: review the result, then apply"
                + " it with `rules sync`.")
        .with(EXPORT, COLLECTION, ExportFile.TO)
        .example("rules import export.json --to rules.yaml")
        .example("rules import --mongo mongodb://localhost/apishield");
  }

  @Override
  public CommandResult run(Invocation call) {
    InputFile export = call.find(EXPORT).map(InputFile::new).orElse(null);
    if (export != null && call.has(COLLECTION)) {
      throw CommandException.badInput("Give a FILE or --collection, not both.");
    }
    RuleFile imported =
        export == null
            ? RuleFile.importApiShield(readCollection(call), call.get(COLLECTION))
            : RuleFile.importApiShield(export.readText(call), export.name());
    imported.warnings().forEach(call.console()::warn);
    return RuleFileOutput.printOrSave(call, imported.rules());
  }

  /** Returns one document per line, so that a problem's line number identifies its document. */
  private static String readCollection(Invocation call) {
    Web2Plane plane = Web2Connection.of(call).plane();
    List<String> documents = plane.readCollection(call.get(COLLECTION));
    if (documents.isEmpty()) {
      throw CommandException.failed(
          "no_rules",
          ("%s at %s has no documents. End the URI with the name of APIShield's database,"
                  + " such as /apishield.")
              .formatted(QuotedText.of(call.get(COLLECTION)), plane.mongoAddress()));
    }
    return String.join("\n", documents);
  }
}
