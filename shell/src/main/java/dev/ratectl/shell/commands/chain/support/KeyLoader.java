package dev.ratectl.shell.commands.chain.support;

import dev.ratectl.chain.keys.KeySource;
import dev.ratectl.chain.keys.ProgramSigner;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.GlobalOptions;
import dev.ratectl.shell.framework.spec.Invocation;
import java.io.InputStream;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Loads the keys of one command run. Each source is loaded once, because standard input cannot be
 * read twice, and a program or a device is slow to ask.
 */
final class KeyLoader {
  private final Invocation call;
  private final ChainConnection chain;
  private final Map<String, Signer> loaded = new HashMap<>();

  KeyLoader(Invocation call, ChainConnection chain) {
    this.chain = chain;
    this.call = call;
  }

  synchronized Signer load(String text) {
    KeySource source = KeySource.parse(text);
    // A record's own hashCode takes longer to link than a key takes to load.
    String name = source instanceof KeySource.StandardInput ? "-" : source.portableText();
    Signer signer = loaded.get(name);
    if (signer == null) {
      signer = open(source, text);
      loaded.put(name, signer);
    }
    return signer;
  }

  private Signer open(KeySource source, String text) {
    if (source instanceof KeySource.Program program) {
      refuseSolanaCliConfig(text);
      // A signature that takes much longer would come too late for its blockhash.
      Duration timeout = call.find(GlobalOptions.TIMEOUT).orElse(Duration.ofSeconds(30));
      return ProgramSigner.open(
          program.path(), call.session().variables(), timeout, call.console()::note);
    }
    if (source instanceof KeySource.Ledger ledger) {
      return LedgerPrompt.openLedger(ledger, call.console(), chain);
    }
    InputStream in =
        source instanceof KeySource.StandardInput
            ? call.standardInput()
            : InputStream.nullInputStream();
    return ((KeySource.Local) source).load(call.session().variables(), in);
  }

  /** That file belongs to another tool, whose users do not expect it to run anything. */
  private void refuseSolanaCliConfig(String text) {
    ResolvedTarget target = ResolvedTarget.of(call);
    if (!target.isExplicit(Setting.KEYPAIR)
        && target.find(Setting.KEYPAIR).equals(Optional.of(text))) {
      throw CommandException.badInput(
          "The Solana CLI's configuration cannot name a signer program, so "
              + text
              + " was not run. Give it with --keypair, in RATECTL_KEYPAIR or in a profile.");
    }
  }
}
