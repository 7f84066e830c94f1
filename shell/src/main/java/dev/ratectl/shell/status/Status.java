package dev.ratectl.shell.status;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.ratectl.shell.command.Attempt;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.ExitCode;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.settings.Profile;
import dev.ratectl.shell.settings.Setting;
import dev.ratectl.shell.settings.Target;
import dev.ratectl.shell.terminal.Secrets;
import dev.ratectl.shell.terminal.Style;
import dev.ratectl.shell.terminal.Text;
import dev.ratectl.shell.web2.Web2Connection;
import java.net.URI;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** {@code status}. */
public final class Status implements Command {
  /**
   * A plane is null when it is not set up. The chain plane is also null when it could not be read.
   */
  record Screen(
      @Nullable String profile,
      @Nullable String rpcUrl,
      @Nullable String wsUrl,
      @Nullable String redisUri,
      @Nullable String mongoUri,
      @Nullable String programId,
      @Nullable String limiterProgramId,
      @Nullable String keypair,
      @Nullable ChainReading chain,
      @Nullable Web2Reading web2,
      @JsonIgnore Optional<Failure> chainProblem,
      @JsonIgnore Optional<Failure> problem)
      implements Result {

    @Override
    public void describe(Text text) {
      text.line(profile == null ? "No profile" : "Profile " + profile).blank().heading("Solana");
      if (chain != null) {
        chain.describe(text);
        text.field("  Program", programId)
            .field("  Node", rpcUrl, chain.cluster() == null ? "" : " (" + chain.cluster() + ")");
      } else if (chainProblem.isPresent()) {
        boolean away = chainProblem.get().code().equals("unreachable");
        text.field("  State", Style.WARN.of("unknown"))
            .field(
                "  Node", Style.BAD.of(away ? "unreachable: " : ""), chainProblem.get().message());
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
  public Spec spec() {
    return Spec.of("status", "Show both planes on one screen")
        .detail(
            "An unreachable server is marked as such, the rest is still shown, and the exit"
                + " code is 1.")
        .example("status");
  }

  @Override
  public Result run(Invocation call) {
    Target target = Target.of(call);
    Web2Connection stores = Web2Connection.of(call);
    requireSomePlane(call);
    Optional<Attempt<ChainReading>> chain =
        ChainReading.isSet(call)
            ? Optional.of(Attempt.start(() -> ChainReading.take(call)))
            : Optional.empty();
    Optional<Web2Reading> web2 =
        stores.isSet() ? Optional.of(Web2Reading.take(stores.plane())) : Optional.empty();
    Optional<Failure> chainProblem = chain.flatMap(Attempt::failure);
    String rpcUrl = shown(target, Setting.URL);
    return new Screen(
        target.profile().map(Profile::name).orElse(null),
        rpcUrl,
        rpcUrl == null ? null : websocket(rpcUrl),
        shown(target, Setting.REDIS),
        shown(target, Setting.MONGO),
        shown(target, Setting.PROGRAM_ID),
        shown(target, Setting.LIMITER_PROGRAM_ID),
        shown(target, Setting.KEYPAIR),
        chain.flatMap(Attempt::value).orElse(null),
        web2.orElse(null),
        chainProblem,
        chainProblem
            .or(() -> web2.flatMap(Web2Reading::problem))
            .map(cause -> new Failure(ExitCode.FAILED, cause.code(), cause.message(), cause))
            .map(failure -> Target.explain(call, failure)));
  }

  /** Fails when neither plane is configured. */
  public static void requireSomePlane(Invocation call) {
    if (!ChainReading.isSet(call) && !Web2Connection.of(call).isSet()) {
      throw Failure.badInput(
          "No Solana program, Redis or MongoDB is configured. Run `sandbox up` to try"
              + " ratectl locally, or `profile add` to use your own servers.");
    }
  }

  private static @Nullable String shown(Target target, Setting setting) {
    return target.find(setting).map(Secrets::hideInUris).orElse(null);
  }

  /**
   * Derives the WebSocket URL as Solana's clients do: the same host and path, and the next port if
   * a port is given.
   */
  private static @Nullable String websocket(String urls) {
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
