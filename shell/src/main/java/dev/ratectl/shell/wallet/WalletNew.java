package dev.ratectl.shell.wallet;

import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.command.Value;
import dev.ratectl.shell.settings.Known;
import dev.ratectl.shell.terminal.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code wallet new}. */
final class WalletNew implements Command {
  /** The address is null in a dry run, which generates no key. */
  record Made(@Nullable String address, Path file) implements Result {
    @Override
    public void describe(Text text) {
      if (address == null) {
        text.line("Dry run: this would write a new key to ", file, ".");
      } else {
        text.field("Address", address).field("Key file", file);
      }
    }
  }

  private static final Option<Path> FILE =
      Option.argument("FILE", Value.FILE, "The key file to create");

  @Override
  public Spec spec() {
    return Spec.of("wallet new", "Write a new key file, in the Solana CLI's format")
        .detail("Only its owner can read the file. An existing file is never overwritten.")
        .with(FILE)
        .example("wallet new guardian.json");
  }

  @Override
  public Result run(Invocation call) {
    Path file = call.get(FILE);
    if (file.toString().equals("-")) {
      throw Failure.badInput("A secret key is never printed. Give a file name for it.");
    }
    if (call.isDryRun() && !Files.exists(file)) {
      return new Made(null, file);
    }
    Keypair key = Keypair.generate();
    KeyFiles.write(key, file);
    Known.WALLETS.add(call, List.of(key.address().toString()));
    return new Made(key.address().toString(), file);
  }
}
