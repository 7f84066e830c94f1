package dev.ratectl.shell.commands.chain.wallet;

import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.settings.CompletionCache;
import dev.ratectl.shell.framework.settings.KeyOptions;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code wallet new}. */
final class WalletNewCommand implements Command {
  /** The address is null in a dry run, which generates no key. */
  record NewKeyResult(@Nullable String address, Path file) implements CommandResult {
    @Override
    public void describe(TextOutput text) {
      if (address == null) {
        text.line("Dry run: this would write a new key to ", file, ".");
      } else {
        text.field("Address", address).field("Key file", file);
      }
    }
  }

  private static final Option<Path> FILE =
      Option.argument("FILE", ValueType.FILE, "The key file to create");

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("wallet new", "Write a new key file, in the Solana CLI's format")
        .detail("Only its owner can read the file. An existing file is never overwritten.")
        .with(FILE)
        .example("wallet new guardian.json");
  }

  @Override
  public CommandResult run(Invocation call) {
    Path file = call.get(FILE);
    if (file.toString().equals("-")) {
      throw CommandException.badInput("A secret key is never printed. Give a file name for it.");
    }
    // Someone who means to import a phrase would get an unrelated key, in a file named after it.
    KeyOptions.refuseSeedPhrase(file.toString());
    if (call.isDryRun() && !Files.exists(file)) {
      return new NewKeyResult(null, file);
    }
    Keypair key = Keypair.generate();
    KeyFiles.write(key, file);
    CompletionCache.WALLETS.add(call, List.of(key.address().toString()));
    return new NewKeyResult(key.address().toString(), file);
  }
}
