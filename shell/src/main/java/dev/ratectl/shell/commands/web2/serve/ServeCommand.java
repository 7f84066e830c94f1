package dev.ratectl.shell.commands.web2.serve;

import dev.ratectl.gateway.Gateway;
import dev.ratectl.gateway.GatewaySettings;
import dev.ratectl.gateway.admin.AdminToken;
import dev.ratectl.gateway.dashboard.ChainReader;
import dev.ratectl.rules.plane.PlaneSettings;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.settings.PrivateFiles;
import dev.ratectl.shell.framework.settings.RatectlHome;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.ExitCode;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** {@code serve}. */
public final class ServeCommand implements Command {
  private static final String ADMIN_TOKEN_VARIABLE = "RATECTL_ADMIN_TOKEN";
  private static final int MIN_SAFE_TOKEN_LENGTH = 16;
  private static final Option<Duration> DECISION_TIMEOUT =
      Option.of(
              "decision-timeout",
              "TIME",
              ValueType.DURATION,
              "How long a decision waits for Redis before on_failure applies")
          .orElse("250ms");

  /** {@code adminTokenFile} is null if the operator supplied the token. */
  record Listening(String url, String adminUrl, @Nullable Path adminTokenFile)
      implements CommandResult {
    @Override
    public void describe(TextOutput text) {
      text.field("Checks", url)
          .field("Dashboard", adminUrl)
          .field(
              "Admin token", "in ", adminTokenFile == null ? ADMIN_TOKEN_VARIABLE : adminTokenFile);
    }
  }

  private final Function<Invocation, Optional<ChainReader>> chain;

  /** The dashboard's view of the chain is passed in, as a Web2 command knows no chain code. */
  public ServeCommand(Function<Invocation, Optional<ChainReader>> chain) {
    this.chain = chain;
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("serve", "Run the gateway and its dashboard")
        .detail(
            "The gateway answers rate-limit checks from nginx, Caddy, Traefik, Envoy or"
                + " your own code. It is not a proxy itself. On Ctrl-C or SIGTERM it finishes the"
                + " requests in flight, then stops.")
        .detail(
            "The admin port requires the token in RATECTL_ADMIN_TOKEN. If that is not set,"
                + " a token is generated and written to a private file. Users are identified by"
                + " JWTs, verified with RATECTL_JWT_SECRET or --jwks-url, or by --user-header.")
        .detail(
            "The gateway saves its rules, the pause and the blocks on disk. If it starts while"
                + " its stores are down, it enforces those until a store answers.")
        .detail(
            "If an option, a variable or the profile names a chain, the dashboard shows its state too. It only reads, and loads no key.")
        .with(GatewayOptions.ALL)
        .with(DECISION_TIMEOUT)
        .with(OutageOptions.ALL)
        .example("serve")
        .example("serve --trusted-proxy 10.0.0.0/8 --jwks-url https://id.example.com/jwks.json");
  }

  @Override
  public CommandResult run(Invocation call) {
    if (call.isDryRun()) {
      throw CommandException.badInput(
          "serve has no dry run. To count requests without denying them, set `shadow:"
              + " true` on the rules.");
    }
    Optional<String> given = call.variable(ADMIN_TOKEN_VARIABLE);
    String token = given.orElseGet(AdminToken::generate);
    GatewaySettings settings = GatewayOptions.settings(call, new AdminToken(token));
    PlaneSettings stores =
        OutageOptions.applyTo(Web2Connection.of(call).announceTarget().settings(), call);
    if (token.length() < MIN_SAFE_TOKEN_LENGTH) {
      call.console()
          .warn(
              ADMIN_TOKEN_VARIABLE
                  + " is short enough to guess. Generate a longer one with `openssl rand -hex 32`.");
    } else if (!settings.adminToken().isTooLongToGuess()) {
      call.console()
          .warn(
              ADMIN_TOKEN_VARIABLE
                  + " is too short or too repetitive to be accepted ahead of wrong tokens, so a"
                  + " guesser who shares your address can keep you out of the admin port. Generate"
                  + " another with `openssl rand -hex 32`.");
    }
    try (Web2Plane plane = Web2Plane.open(stores.withDecisionTimeout(call.get(DECISION_TIMEOUT)));
        Gateway gateway = Gateway.start(plane, settings, chain.apply(call).orElse(null))) {
      // Standard output ends up in logs, so a generated token is written to a private file.
      Path tokenFile = given.isPresent() ? null : tokenFile(call, gateway);
      try {
        if (tokenFile != null) {
          PrivateFiles.write(tokenFile, token + "\n");
        }
        call.show(
            new Listening(gateway.url().toString(), gateway.adminUrl().toString(), tokenFile));
        Thread.sleep(Long.MAX_VALUE);
      } catch (InterruptedException stop) {
        call.console().note("Finishing the requests in flight, then stopping.");
      } finally {
        if (tokenFile != null) {
          PrivateFiles.delete(tokenFile);
        }
      }
    }
    return new CommandResult.AlreadyPrinted(ExitCode.DONE);
  }

  private static Path tokenFile(Invocation call, Gateway gateway) {
    Path folder = new RatectlHome(call.session().variables()).state();
    return folder.resolve("admin-token-" + gateway.adminUrl().getPort());
  }
}
