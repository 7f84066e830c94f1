package dev.ratectl.shell.commands.operations.status;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.output.SecretMasker;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.settings.Profile;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.ExitCode;
import dev.ratectl.shell.framework.spec.FallibleTask;
import dev.ratectl.shell.framework.spec.Invocation;
import java.net.URI;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** {@code status}. */
public final class StatusCommand implements Command {
  /**
   * A plane is null when it is not set up. The chain plane is also null when it could not be read.
   */
  record StatusResult(
      @Nullable String profile,
      @Nullable String rpcUrl,
      @Nullable String wsUrl,
      @Nullable String redisUri,
      @Nullable String mongoUri,
      @Nullable String programId,
      @Nullable String limiterProgramId,
      @Nullable String keypair,
      @Nullable ChainStatusSnapshot chain,
      @Nullable Web2StatusSnapshot web2,
      @JsonIgnore Optional<CommandException> chainProblem,
      @JsonIgnore Optional<CommandException> problem)
      implements CommandResult {

    @Override
    public void describe(TextOutput text) {
      text.line(profile == null ? "No profile" : "Profile " + profile).blank().heading("Solana");
      if (chain != null) {
        chain.describe(text);
        text.field("  Program", programId)
            .field("  Node", rpcUrl, chain.cluster() == null ? "" : " (" + chain.cluster() + ")");
      } else if (chainProblem.isPresent()) {
        boolean unreachable = chainProblem.get().code().equals("unreachable");
        text.field("  State", Style.WARN.of("unknown"))
            .field(
                "  Node",
                Style.BAD.of(unreachable ? "unreachable: " : ""),
                chainProblem.get().message());
      } else {
        text.line(Style.FAINT.of("  not set up: no --program-id"));
      }
      text.blank();
      if (web2 == null) {
        text.heading("Web2").line(Style.FAINT.of("  not set up: no --redis or --mongo"));
      } else {
        web2.describe(text.heading("Web2, namespace " + web2.namespace()));
      }
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("status", "Show both planes on one screen")
        .detail(
            "An unreachable server is marked as such, the rest is still shown, and the exit"
                + " code is 1.")
        .example("status");
  }

  @Override
  public CommandResult run(Invocation call) {
    ResolvedTarget target = ResolvedTarget.of(call);
    Web2Connection stores = Web2Connection.of(call);
    requireConfiguredPlane(call);
    Optional<FallibleTask<ChainStatusSnapshot>> chain =
        ChainStatusSnapshot.isConfigured(call)
            ? Optional.of(FallibleTask.start(() -> ChainStatusSnapshot.read(call)))
            : Optional.empty();
    Optional<Web2StatusSnapshot> web2 =
        stores.isConfigured()
            ? Optional.of(Web2StatusSnapshot.read(stores.plane()))
            : Optional.empty();
    Optional<CommandException> chainProblem = chain.flatMap(FallibleTask::failure);
    String rpcUrl = redactedSetting(target, Setting.URL);
    return new StatusResult(
        target.profile().map(Profile::name).orElse(null),
        rpcUrl,
        rpcUrl == null ? null : websocketUrl(rpcUrl),
        redactedSetting(target, Setting.REDIS),
        redactedSetting(target, Setting.MONGO),
        redactedSetting(target, Setting.PROGRAM_ID),
        redactedSetting(target, Setting.LIMITER_PROGRAM_ID),
        redactedSetting(target, Setting.KEYPAIR),
        chain.flatMap(FallibleTask::value).orElse(null),
        web2.orElse(null),
        chainProblem,
        chainProblem
            .or(() -> web2.flatMap(Web2StatusSnapshot::problem))
            .map(
                cause ->
                    new CommandException(ExitCode.FAILED, cause.code(), cause.message(), cause))
            .map(failure -> ResolvedTarget.addSandboxHint(call, failure)));
  }

  /** Fails when neither plane is configured. */
  public static void requireConfiguredPlane(Invocation call) {
    if (!ChainStatusSnapshot.isConfigured(call) && !Web2Connection.of(call).isConfigured()) {
      throw CommandException.badInput(
          "No Solana program, Redis or MongoDB is configured. Run `sandbox up` to try"
              + " ratectl locally, or `profile add` to use your own servers.");
    }
  }

  private static @Nullable String redactedSetting(ResolvedTarget target, Setting setting) {
    return target.find(setting).map(SecretMasker::hideInUris).orElse(null);
  }

  /**
   * Derives the WebSocket URL as Solana's clients do: the same host and path, and the next port if
   * a port is given.
   */
  private static @Nullable String websocketUrl(String urls) {
    String first = urls.split(",")[0].strip();
    if (!first.startsWith("http")) {
      return null;
    }
    int port = URI.create(first).getPort();
    return "ws"
        + first
            .substring("http".length())
            .replaceFirst(":" + port + "(?=[/?]|$)", ":" + (port + 1));
  }
}
