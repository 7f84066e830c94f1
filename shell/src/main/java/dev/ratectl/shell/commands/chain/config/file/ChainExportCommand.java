package dev.ratectl.shell.commands.chain.config.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.sync.DesiredState;
import dev.ratectl.rules.file.DocumentCodec;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.commands.support.ExportFile;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** {@code chain export}. */
final class ChainExportCommand implements Command {
  /** The JSON output must be a valid chain file too, so it has no extra fields. */
  record Printed(Map<String, Object> tree) implements CommandResult.ReadOnly {
    @Override
    public Object json() {
      return tree;
    }

    @Override
    public void describe(TextOutput text) {
      text.data(DocumentCodec.toYaml(tree));
    }
  }

  record Saved(Path file, int blockedCount, boolean dryRun) implements CommandResult {
    @Override
    public void describe(TextOutput text) {
      text.paragraph(
          dryRun ? "Dry run: this would save" : "Saved",
          " the limits, the roles and ",
          ChainFileCommands.count(blockedCount, "blocked wallet"),
          " to ",
          file,
          ".");
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("chain export", "Print the limits, roles and blocks as a chain file")
        .detail(
            "The output is YAML, or JSON with -o json. `chain diff --prune` finds no difference from either. A pause is not part of the file. The node must allow getProgramAccounts.")
        .with(ExportFile.TO)
        .example("chain export --to chain.yaml");
  }

  @Override
  public CommandResult run(Invocation call) {
    Optional<ExportFile> target = ExportFile.find(call);
    // A scan can take longer than the timeout of an ordinary read.
    RateLimiter limiter = ChainConnection.forSending(call).limiter();
    GlobalConfig config = limiter.config();
    DesiredState state = DesiredState.read(limiter, config);
    if (config.pendingAdmin() != null) {
      call.console()
          .warn(
              "The admin role is offered to "
                  + config.pendingAdmin()
                  + ". A file cannot hold an offer, so `chain diff` shows it as a difference until `chain admin accept` or `chain admin cancel` ends it.");
    }
    Map<String, Object> tree = ChainFile.tree(state);
    String yaml = DocumentCodec.toYaml(tree);
    if (yaml.getBytes(UTF_8).length > ChainFile.MAX_BYTES) {
      call.console()
          .warn(
              "The file is larger than the 10 MB that `chain diff` and `chain sync` read. Remove \"blocked\" from it to manage the rest.");
    }
    if (target.isEmpty()) {
      return new Printed(tree);
    }
    target.get().save(call, target.get().isJson() ? DocumentCodec.toJson(tree) + "\n" : yaml);
    return new Saved(
        target.get().path(), Objects.requireNonNull(state.blocked()).size(), call.isDryRun());
  }
}
