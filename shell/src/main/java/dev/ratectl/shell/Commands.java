package dev.ratectl.shell;

import dev.ratectl.shell.caller.CallerCommands;
import dev.ratectl.shell.chain.ChainCommands;
import dev.ratectl.shell.client.ClientCommands;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Group;
import dev.ratectl.shell.compare.CompareCommands;
import dev.ratectl.shell.ownerlimiter.LimiterCommands;
import dev.ratectl.shell.pause.Pause;
import dev.ratectl.shell.profile.ProfileCommands;
import dev.ratectl.shell.program.ProgramCommands;
import dev.ratectl.shell.rules.RulesCommands;
import dev.ratectl.shell.sandbox.Demo;
import dev.ratectl.shell.sandbox.SandboxCommands;
import dev.ratectl.shell.serve.ServeCommands;
import dev.ratectl.shell.status.Doctor;
import dev.ratectl.shell.status.Status;
import dev.ratectl.shell.wallet.WalletCommands;
import dev.ratectl.shell.watch.Watch;
import java.util.List;
import java.util.Locale;

/** The top-level command groups, in the order in which {@code help} lists them. */
enum Commands implements Group {
  DEMO("Start here", "Tour both limiters in a local sandbox"),
  SANDBOX("Start here", "Run Redis, MongoDB and a Solana node on this machine"),
  PROFILE("Start here", "Save and switch between connection profiles"),
  STATUS("Both planes", "Show both planes on one screen"),
  WATCH("Both planes", "Follow both planes live"),
  DOCTOR("Both planes", "Check that this profile is ready to use"),
  PAUSE("Both planes", "Deny every request"),
  RESUME("Both planes", "End a pause"),
  COMPARE("Both planes", "Measure Web2 against Solana"),
  RULES("Web2: Redis and MongoDB", "Check, preview, sync and roll back rule sets"),
  CALLER("Web2: Redis and MongoDB", "Check, reset or block an address or a user"),
  VIOLATIONS("Web2: Redis and MongoDB", "List the callers most often denied"),
  SERVE("Web2: Redis and MongoDB", "Run the gateway and its dashboard"),
  CHAIN("Solana", "Manage the GlobalConfig and its roles"),
  CLIENT("Solana", "Use, list, block and reset ClientBuckets"),
  LIMITER("Solana", "Use the per-owner limiter"),
  PROGRAM("Solana", "Deploy and verify the programs"),
  WALLET("Solana", "Create and fund a wallet");

  private final String section;
  private final String summary;

  Commands(String section, String summary) {
    this.section = section;
    this.summary = summary;
  }

  @Override
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  @Override
  public String section() {
    return section;
  }

  @Override
  public String summary() {
    return summary;
  }

  /** Uses a switch, so that running a command does not load the classes of other groups. */
  @Override
  public List<Command> commands() {
    return switch (this) {
      case DEMO -> List.of(new Demo());

      case SANDBOX -> SandboxCommands.all();

      case PROFILE -> ProfileCommands.all();

      case STATUS -> List.of(new Status());

      case WATCH -> List.of(new Watch());

      case DOCTOR -> List.of(new Doctor());

      case PAUSE -> List.of(new Pause(true));

      case RESUME -> List.of(new Pause(false));

      case COMPARE -> CompareCommands.all();

      case RULES -> RulesCommands.all();

      case CALLER -> CallerCommands.all();

      case VIOLATIONS -> CallerCommands.violations();

      case SERVE -> ServeCommands.all();

      case CHAIN -> ChainCommands.all();

      case CLIENT -> ClientCommands.all();

      case LIMITER -> LimiterCommands.all();

      case PROGRAM -> ProgramCommands.all();

      case WALLET -> WalletCommands.all();
    };
  }
}
