package dev.ratectl.shell.commands.setup.profile;

import dev.ratectl.chain.rpc.Endpoint;
import dev.ratectl.shell.framework.output.Console;
import dev.ratectl.shell.framework.output.HeaderSecrets;
import dev.ratectl.shell.framework.output.OperatorPrompter;
import dev.ratectl.shell.framework.output.SecretMasker;
import dev.ratectl.shell.framework.settings.KeyOptions;
import dev.ratectl.shell.framework.settings.Profile;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.FallibleTask;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Asks for a profile's settings, one at a time. It saves nothing. */
final class ProfileGuide {
  /** What can be shown of a URL while it is typed: its scheme, or a cluster's name. */
  private static final Pattern URL_START = Pattern.compile("([a-z+-]{0,20}(:/{0,2})?)?");

  private static final Pattern HEADER_NAME = Pattern.compile("([^:]*:)?");

  /** The start of a secret key or of a seed phrase, pasted in place of a file's name. */
  private static final Pattern SECRET_KEY =
      Pattern.compile("[1-9A-HJ-NP-Za-km-z]{12,}|\\[.*|[a-z]+ [a-z ]*");

  private final Invocation call;
  private final Console console;
  private final Map<Setting, String> settings = new EnumMap<>(Setting.class);

  ProfileGuide(Invocation call) {
    this.call = call;
    this.console = call.console();
  }

  /**
   * Asks for the name and the protection too, unless the command line has them.
   *
   * @param checkName returns a name that is free to use, or throws
   */
  Profile ask(UnaryOperator<String> checkName) {
    Optional<String> given = call.find(ProfileCommands.NAME).map(checkName);
    explain("Enter skips a setting, and Escape cancels. Nothing is saved until the end.");
    String name = given.orElseGet(() -> askName(checkName));
    askChain();
    askWeb2();
    if (settings.isEmpty()) {
      throw CommandException.badInput(
          "A profile needs at least one plane, so nothing was saved. `sandbox up` starts local servers for both.");
    }
    boolean isProtected =
        call.arguments().contains(ProfileCommands.PROTECTED)
            ? call.has(ProfileCommands.PROTECTED)
            : askProtected();
    return new Profile(name, settings, isProtected, null);
  }

  private String askName(UnaryOperator<String> checkName) {
    return askUntilValid(
        "Profile name:",
        typed -> typed,
        answer -> checkName.apply(ProfileCommands.NAME.parse(answer, "NAME")));
  }

  private void askChain() {
    explain(
        "The chain plane needs RPC URLs with commas between them, or a cluster name such as devnet. Skip this if you have no chain plane.");
    Optional<String> url = askUri(Setting.URL, "Solana URL:");
    if (url.isEmpty()) {
      return;
    }
    if (Endpoint.parseList(url.get()).stream().anyMatch(node -> node.cluster().isEmpty())) {
      askHeaders(url.get());
    }
    askSetting(
        Setting.KEYPAIR,
        "Key file, env:NAME, exec:PATH or usb://ledger:",
        typed -> SECRET_KEY.matcher(typed.strip()).matches() ? stars(typed, 0) : typed);
    askSetting(Setting.PROGRAM_ID, "Program id, if it is deployed:", SecretMasker::hideKeys);
  }

  private void askHeaders(String url) {
    List<String> headers = new ArrayList<>();
    for (boolean more = true; more; ) {
      more =
          askUntilValid(
              headers.isEmpty() ? "RPC header (Name: value), if any:" : "Another RPC header:",
              typed -> hideAfter(HEADER_NAME, typed),
              answer -> !answer.isEmpty() && addHeader(answer, url, headers));
    }
  }

  private boolean addHeader(String answer, String url, List<String> headers) {
    HeaderSecrets.register(console.secrets(), answer);
    String header = parse(Setting.RPC_HEADER, answer);
    String all = (String.join("\n", headers) + "\n" + header).strip();
    var unused = ResolvedTarget.endpointsOf(call, url, all);
    settings.put(Setting.RPC_HEADER, all);
    return headers.add(header);
  }

  private void askWeb2() {
    explain(
        "The Web2 plane needs Redis and MongoDB, such as redis://cache:6379 and mongodb://db/limits. Skip this if you have no Web2 plane.");
    if (askUri(Setting.REDIS, "Redis URI:").isPresent()) {
      askUri(Setting.MONGO, "MongoDB URI:");
      askSetting(Setting.NAMESPACE, "Namespace, if not the default:", typed -> typed);
    }
  }

  /** This is no confirmation prompt, since that would take Ctrl-C for No and save the profile. */
  private boolean askProtected() {
    return askUntilValid(
        "Ask before every change except a pause? " + OperatorPrompter.YES_OR_NO,
        typed -> typed,
        answer -> {
          if (!OperatorPrompter.isYes(answer) && !answer.matches("(?i)|n|no")) {
            throw CommandException.badInput("Answer y or n.");
          }
          return OperatorPrompter.isYes(answer);
        });
  }

  /** Only a whole URI shows which part is secret, so the rest is shown once it is entered. */
  private Optional<String> askUri(Setting setting, String question) {
    Optional<String> uri = askSetting(setting, question, typed -> hideAfter(URL_START, typed));
    uri.filter(text -> text.contains("://"))
        .ifPresent(text -> console.note("  " + SecretMasker.hideInUris(text)));
    return uri;
  }

  private Optional<String> askSetting(
      Setting setting, String question, UnaryOperator<String> echo) {
    Optional<String> value =
        askUntilValid(
            question,
            echo,
            answer -> answer.isEmpty() ? Optional.empty() : Optional.of(parse(setting, answer)));
    value.ifPresent(text -> ProfileCommands.warnIfKeyFileIsMissing(call, setting, text));
    value.ifPresent(text -> settings.put(setting, text));
    return value;
  }

  private static String parse(Setting setting, String answer) {
    return ProfileCommands.asSaved(
        setting, setting.option().parse(answer, setting.option().label()));
  }

  private <T> T askUntilValid(
      String question, UnaryOperator<String> echo, Function<String, T> parser) {
    while (true) {
      String answer =
          console
              .ask(question, echo)
              .orElseThrow(
                  () -> CommandException.failed("cancelled", "Cancelled. Nothing was saved."))
              .strip();
      console.secrets().registerSecretsIn(answer);
      FallibleTask<T> parsed =
          FallibleTask.run(
              () -> {
                KeyOptions.refuseSeedPhrase(answer);
                return parser.apply(answer);
              });
      if (parsed.failure().isEmpty()) {
        return parsed.value().orElseThrow();
      }
      console.error(console.secrets().maskInputError(parsed.failure().get().message()));
    }
  }

  private void explain(String sentences) {
    console.preview(text -> text.blank().paragraph(sentences));
  }

  private static String hideAfter(Pattern harmless, String typed) {
    Matcher start = harmless.matcher(typed);
    return stars(typed, start.lookingAt() ? start.end() : 0);
  }

  private static String stars(String typed, int shown) {
    return typed.substring(0, shown) + "*".repeat(typed.length() - shown);
  }
}
