package dev.ratectl.shell.commands.setup.demo;

import dev.ratectl.chain.SecondsFormat;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Sender;
import dev.ratectl.shell.commands.setup.sandbox.Sandbox;
import dev.ratectl.shell.commands.setup.sandbox.SandboxView;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.settings.PrivateFiles;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.ExitCode;
import dev.ratectl.shell.framework.spec.Invocation;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** {@code demo}. */
public final class DemoCommand implements Command {
  record DemoResult(List<DemoRunner.Step> steps) implements CommandResult {
    @Override
    public void describe(TextOutput text) {
      text.blank()
          .paragraph(
              "The sandbox is still running, and its profile is named sandbox. Try ",
              Style.ACCENT.of("`status`"),
              ", ",
              Style.ACCENT.of("`help`"),
              " or ",
              Style.ACCENT.of("`serve`"),
              ". To stop it, run ",
              Style.ACCENT.of("`sandbox down`"),
              ".");
    }
  }

  /**
   * The demo has its own namespace, so that it does not change rules that the user has synced to
   * the sandbox.
   */
  private static final String NAMESPACE = "--namespace demo";

  private static final String RULES =
      """
      rules:
        - name: login
          target: ip
          endpoint: /api/login
          limit: 2
          window: 5m
        - name: api
          target: user
          endpoint: /api/**
          algorithm: token_bucket
          limit: 600
          window: 1m
          burst: 50
      """;

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("demo", "Tour both limiters in a local sandbox")
        .detail(
            "Starts the sandbox and runs real commands on it, regardless of the current"
                + " profile and the environment variables. Afterwards it restores the on-chain"
                + " limits and leaves the sandbox unpaused. On a terminal, it then opens the"
                + " prompt.")
        .example("demo");
  }

  @Override
  public CommandResult run(Invocation call) {
    Sandbox.UpOptions options = Sandbox.UpOptions.of(call, Optional.empty());
    if (call.isDryRun()) {
      throw CommandException.badInput("The demo has no dry run. It changes only the sandbox.");
    }
    Sandbox sandbox = new Sandbox(call);
    if (!options.external().isEmpty()) {
      sandbox.up(options);
    }
    DemoRunner runner = new DemoRunner(call);
    runner.heading("A real Redis, a MongoDB-compatible server and the real Solana VM, on loopback");
    runner.run("sandbox up");
    Limits before = limits(call, SandboxView.of(sandbox, false, ""));
    runner.runSilently("resume --plane all");
    runner.runSilently("resume --plane web2 " + NAMESPACE);

    try {
      showChain(runner, sandbox.folder().resolve("client.json"));
    } catch (RuntimeException e) {
      // Clear the interrupt, so that the clean-up also runs after Ctrl-C and the sandbox is not
      // left paused.
      Thread.interrupted();
      runner.runSilently("resume");
      runner.runSilently(setLimitsCommand(before));
      throw e;
    }
    runner.run(setLimitsCommand(before));
    showWeb2(runner, sandbox.folder().resolve("rules.yaml"));
    runner.heading("Who sent the traffic, and who changed what");
    runner.run("top --limit 3 " + NAMESPACE);
    runner.run("audit --since 10m " + NAMESPACE);

    runner.heading("The same requests through both planes, measured now");
    runner.run("compare");
    if (call.session().streams().isInteractive() && !call.wantsJson()) {
      call.session().continueAtPrompt(runner.variables());
    }
    return new DemoResult(runner.steps());
  }

  private static void showChain(DemoRunner runner, Path key) {
    runner.heading("On Solana: allow two requests per hour, and send three from a new wallet");
    runner.run("chain set --max-requests 2 --window 1h --burst 10 --mode fixed_window");
    PrivateFiles.delete(key);
    runner.run("wallet new", key);
    runner.run("wallet airdrop 1 -k", key);
    runner.run("client register -k", key);
    runner.run("client consume -k", key);
    runner.run("client consume -k", key);
    runner.expect(ExitCode.DENIED, "client consume -k", key);

    runner.heading("An incident: block the wallet, then pause all requests");
    Address wallet = KeyFiles.read(key).address();
    runner.run("client block " + wallet + " --reason flooding");
    runner.run("pause --reason 'under attack'");
    runner.expect(ExitCode.DENIED, "client consume -k", key);
    runner.run("resume");
    runner.run("client unblock", wallet);
  }

  private static void showWeb2(DemoRunner runner, Path rules) {
    runner.heading("In Redis and MongoDB: sync a rule file, and try to log in three times");
    PrivateFiles.write(rules, RULES);
    runner.run("rules sync --yes " + NAMESPACE, rules);
    String caller = " --ip 203.0.113.7 --path /api/login " + NAMESPACE;
    runner.runSilently("caller reset" + caller);
    runner.run("caller check" + caller);
    runner.run("caller check" + caller);
    runner.expect(ExitCode.DENIED, "caller check" + caller);
  }

  private static Limits limits(Invocation call, SandboxView sandbox) {
    Sender sender = new Sender(Rpc.of(sandbox.rpcUrl(), call.timeout()));
    return new RateLimiter(sender, Address.parse(sandbox.programId())).config().limits();
  }

  private static String setLimitsCommand(Limits limits) {
    return String.format(
        Locale.ROOT,
        "chain set --max-requests %d --window %s --burst %d --mode %s",
        limits.maxRequests(),
        SecondsFormat.format(limits.windowSeconds()),
        limits.burstLimit(),
        limits.mode().name().toLowerCase(Locale.ROOT));
  }
}
