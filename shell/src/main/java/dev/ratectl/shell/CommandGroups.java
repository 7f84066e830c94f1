package dev.ratectl.shell;

import dev.ratectl.shell.commands.chain.client.ClientCommands;
import dev.ratectl.shell.commands.chain.config.ChainCommands;
import dev.ratectl.shell.commands.chain.limiter.LimiterCommands;
import dev.ratectl.shell.commands.chain.program.ProgramCommands;
import dev.ratectl.shell.commands.chain.wallet.WalletCommands;
import dev.ratectl.shell.commands.operations.audit.AuditCommand;
import dev.ratectl.shell.commands.operations.compare.CompareCommand;
import dev.ratectl.shell.commands.operations.dashboard.DashboardChainReader;
import dev.ratectl.shell.commands.operations.guard.GuardCommand;
import dev.ratectl.shell.commands.operations.pause.PauseCommand;
import dev.ratectl.shell.commands.operations.status.DoctorCommand;
import dev.ratectl.shell.commands.operations.status.StatusCommand;
import dev.ratectl.shell.commands.operations.top.TopCommand;
import dev.ratectl.shell.commands.operations.watch.WatchCommand;
import dev.ratectl.shell.commands.setup.demo.DemoCommand;
import dev.ratectl.shell.commands.setup.profile.ProfileCommands;
import dev.ratectl.shell.commands.setup.sandbox.SandboxCommands;
import dev.ratectl.shell.commands.web2.caller.CallerCommands;
import dev.ratectl.shell.commands.web2.rules.RulesCommands;
import dev.ratectl.shell.commands.web2.serve.ServeCommand;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandGroup;
import java.util.List;
import java.util.Locale;

/** The top-level command groups, in the order in which {@code help} lists them. */
enum CommandGroups implements CommandGroup {
  DEMO("Start here", "Tour both limiters in a local sandbox"),
  SANDBOX("Start here", "Run Redis, MongoDB and a Solana node on this machine"),
  PROFILE("Start here", "Save and switch between connection profiles"),
  STATUS("Both planes", "Show both planes on one screen"),
  WATCH("Both planes", "Follow both planes live"),
  TOP("Both planes", "List the busiest callers"),
  GUARD("Both planes", "Pause a plane when too many requests are allowed"),
  AUDIT("Both planes", "Show who changed what, in one timeline"),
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

  CommandGroups(String section, String summary) {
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
      case DEMO -> List.of(new DemoCommand());

      case SANDBOX -> SandboxCommands.all();

      case PROFILE -> ProfileCommands.all();

      case STATUS -> List.of(new StatusCommand());

      case WATCH -> List.of(new WatchCommand());

      case TOP -> List.of(new TopCommand());

      case GUARD -> List.of(new GuardCommand());

      case AUDIT -> List.of(new AuditCommand());

      case DOCTOR -> List.of(new DoctorCommand());

      case PAUSE -> List.of(new PauseCommand(true));

      case RESUME -> List.of(new PauseCommand(false));

      case COMPARE -> List.of(new CompareCommand());

      case RULES -> RulesCommands.all();

      case CALLER -> CallerCommands.all();

      case VIOLATIONS -> CallerCommands.violations();

      case SERVE -> List.of(new ServeCommand(DashboardChainReader::ifConfigured));

      case CHAIN -> ChainCommands.all();

      case CLIENT -> ClientCommands.all();

      case LIMITER -> LimiterCommands.all();

      case PROGRAM -> ProgramCommands.all();

      case WALLET -> WalletCommands.all();
    };
  }
}
