package dev.ratectl.shell.commands.chain.config.file;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.sync.DesiredState;
import dev.ratectl.chain.sync.SyncPlanner;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.framework.input.TextInput;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** The commands that work with a chain file, and the options and steps that they share. */
public final class ChainFileCommands {
  static final Option<Path> FILE =
      Option.argument("FILE", ValueType.FILE, "A chain file, or - for standard input");
  static final Option<Boolean> PRUNE =
      Option.flag(
          "prune",
          "Include the blocked wallets that the file does not list, which a sync unblocks");

  private ChainFileCommands() {}

  public static List<Command> all() {
    return List.of(
        new ChainValidateCommand(),
        new ChainDiffCommand(),
        new ChainSyncCommand(),
        new ChainExportCommand());
  }

  static String fileName(Invocation call) {
    return new TextInput(call.get(FILE)).name();
  }

  /** Parses the file and prints its warnings. */
  static ChainFile read(Invocation call) {
    TextInput input = new TextInput(call.get(FILE));
    ChainFile file = ChainFile.parse(input.read(call, ChainFile.MAX_BYTES), input.name());
    file.warnings().forEach(call.console()::warn);
    return file;
  }

  /** Settles which program the state is compared with. It contacts no node. */
  static SyncPlanner planner(Invocation call, DesiredState desired) {
    if (call.has(PRUNE) && desired.blocked() == null) {
      call.console().note("The file has no \"blocked\" key, so --prune has no effect.");
    }
    // Reading thousands of wallets takes longer than the timeout of an ordinary read.
    ChainConnection chain = ChainConnection.forSending(call);
    Address named = desired.programId();
    if (named != null) {
      ResolvedTarget.of(call).useIfUnset(Setting.PROGRAM_ID, named.toString());
    }
    Address program = chain.programId();
    if (named != null && !named.equals(program)) {
      throw CommandException.failed(
          "wrong_program",
          "The file is for the program %s, not for %s. Nothing was sent. Choose the profile or the --program-id that it is meant for."
              .formatted(named, program));
    }
    return new SyncPlanner(chain.limiter(), desired, call.has(PRUNE));
  }

  static String count(int count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }
}
