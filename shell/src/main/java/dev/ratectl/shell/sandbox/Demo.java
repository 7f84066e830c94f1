package dev.ratectl.shell.sandbox;

import dev.ratectl.chain.Seconds;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Sender;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.ExitCode;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.settings.PrivateFiles;
import dev.ratectl.shell.terminal.Style;
import dev.ratectl.shell.terminal.Text;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** {@code demo}. */
public final class Demo implements Command {
  record Toured(List<Tour.Step> steps) implements Result {
    @Override
    public void describe(Text text) {
      text.blank()
          .paragraph(
              "The sandbox is still running, and its profile is named sandbox. Try ",
              Style.ACCENT.of("status"),
              ", ",
              Style.ACCENT.of("help"),
              " or ",
              Style.ACCENT.of("serve"),
              ". ",
              Style.ACCENT.of("sandbox down"),
              " stops it.");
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
  public Spec spec() {
    return Spec.of("demo", "Tour both limiters in a local sandbox")
        .detail(
            "Starts the sandbox and runs real commands on it, regardless of the current"
                + " profile and the environment variables. Afterwards it restores the on-chain"
                + " limits and leaves the sandbox unpaused. On a terminal, it then opens the"
                + " prompt.")
        .example("demo");
  }

  @Override
  public Result run(Invocation call) {
    Sandbox.Wishes wishes = Sandbox.Wishes.of(call, Optional.empty());
    if (call.isDryRun()) {
      throw Failure.badInput("The demo has no dry run. It changes only the sandbox.");
    }
    Sandbox sandbox = new Sandbox(call);
    if (!wishes.outside().isEmpty()) {
      sandbox.up(wishes);
    }
    Tour tour = new Tour(call);
    tour.chapter("A real Redis, a MongoDB-compatible server and the real Solana VM, on loopback");
    tour.run("sandbox up");
    Limits before = limits(call, SandboxView.of(sandbox, false, ""));
    tour.quietly("resume --plane all");
    tour.quietly("resume --plane web2 " + NAMESPACE);
    try {
      chain(tour, sandbox.folder().resolve("client.json"));
    } catch (RuntimeException e) {
      // Clear the interrupt, so that the clean-up also runs after Ctrl-C and the sandbox is not
      // left paused.
      Thread.interrupted();
      tour.quietly("resume");
      tour.quietly(setting(before));
      throw e;
    }
    tour.run(setting(before));
    web2(tour, sandbox.folder().resolve("rules.yaml"));
    tour.chapter("The same requests through both planes, measured now");
    tour.run("compare");
    if (call.session().streams().isInteractive() && !call.wantsJson()) {
      call.session().continueAtPrompt(tour.variables());
    }
    return new Toured(tour.steps());
  }

  private static void chain(Tour tour, Path key) {
    tour.chapter("On Solana: allow two requests per hour, and send three from a new wallet");
    tour.run("chain set --max-requests 2 --window 1h --burst 10 --mode fixed_window");
    PrivateFiles.delete(key);
    tour.run("wallet new", key);
    tour.run("wallet airdrop 1 -k", key);
    tour.run("client register -k", key);
    tour.run("client consume -k", key);
    tour.run("client consume -k", key);
    tour.expect(ExitCode.DENIED, "client consume -k", key);

    tour.chapter("An incident: block the wallet, then pause all requests");
    Address wallet = KeyFiles.read(key).address();
    tour.run("client block " + wallet + " --reason flooding");
    tour.run("pause --reason 'under attack'");
    tour.expect(ExitCode.DENIED, "client consume -k", key);
    tour.run("resume");
    tour.run("client unblock", wallet);
  }

  private static void web2(Tour tour, Path rules) {
    tour.chapter("In Redis and MongoDB: sync a rule file, and try to log in three times");
    PrivateFiles.write(rules, RULES);
    tour.run("rules sync --yes " + NAMESPACE, rules);
    String caller = " --ip 203.0.113.7 --path /api/login " + NAMESPACE;
    tour.quietly("caller reset" + caller);
    tour.run("caller check" + caller);
    tour.run("caller check" + caller);
    tour.expect(ExitCode.DENIED, "caller check" + caller);
  }

  private static Limits limits(Invocation call, SandboxView sandbox) {
    Sender sender = new Sender(Rpc.of(sandbox.rpcUrl(), call.timeout()));
    return new RateLimiter(sender, Address.parse(sandbox.programId())).config().limits();
  }

  private static String setting(Limits limits) {
    return String.format(
        Locale.ROOT,
        "chain set --max-requests %d --window %s --burst %d --mode %s",
        limits.maxRequests(),
        Seconds.format(limits.windowSeconds()),
        limits.burstLimit(),
        limits.mode().name().toLowerCase(Locale.ROOT));
  }
}
