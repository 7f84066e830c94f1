package dev.ratectl.shell.commands.chain.client;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.rules.text.TextFile;
import dev.ratectl.shell.framework.input.ListFile;
import dev.ratectl.shell.framework.input.ListFormat;
import dev.ratectl.shell.framework.spec.Invocation;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Reads a list of wallets. */
final class WalletFile {
  /** A batch is planned in memory, and sends a transaction for every ten wallets. */
  static final int MAX_WALLETS = 20_000;

  static final String MAX_WALLETS_TEXT = "20,000";

  private static final ListFormat<Address> FORMAT =
      new ListFormat<>(
          "wallet",
          "wallets",
          Pattern.compile("\\p{Alnum}{24}"),
          Pattern.compile("\\p{Alnum}{30,46}+"),
          Pattern.compile(
              "(?i)((wallet|client|owner|account|solana|address|addr|pub(lic)?|key|id)(e?s)?[ _-]?){1,3}:?"),
          "wallet",
          Address::parse,
          MAX_WALLETS,
          false);

  private WalletFile() {}

  static Set<Address> read(Invocation call, Path file) {
    return ListFile.open(call, file, WalletFile::read);
  }

  /** Returns the wallets in file order, without duplicates. It stops at the first fault. */
  static Set<Address> read(String name, InputStream in, Consumer<String> note) {
    try {
      return ListFile.read(name, TextFile.reader(in), FORMAT, note);
    } catch (IOException e) {
      throw TextFile.unreadable(name, e);
    }
  }
}
