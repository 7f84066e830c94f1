package dev.ratectl.shell.framework.settings;

import dev.ratectl.chain.rpc.Endpoint;
import dev.ratectl.shell.framework.output.HeaderSecrets;
import dev.ratectl.shell.framework.output.SecretMasker;
import dev.ratectl.shell.framework.spec.Arguments;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The settings of one run. Each comes from the source with the highest precedence that has it. */
public final class ResolvedTarget {
  private static final int MIN_ADDRESS_LENGTH = 32;

  private final Invocation call;
  private final RatectlHome home;
  private final Map<Setting, String> fallbacks = new ConcurrentHashMap<>();
  private volatile Optional<Profile> profile;
  private SolanaCliConfig.@Nullable Contents solanaConfig;

  private ResolvedTarget(Invocation call) {
    this.call = call;
    this.home = new RatectlHome(call.session().variables());
    ProfileStore profiles = ProfileStore.of(call);
    this.profile =
        fromOptionOrVariable(call, Setting.PROFILE)
            .or(profiles::current)
            .filter(name -> !name.equals(Profile.NONE))
            .map(profiles::read);
  }

  public static ResolvedTarget of(Invocation call) {
    return call.shared(ResolvedTarget.class, () -> new ResolvedTarget(call));
  }

  public Optional<Profile> profile() {
    return profile;
  }

  public Optional<String> find(Setting setting) {
    Optional<String> found =
        fromOptionOrVariable(call, setting.option()).or(() -> fromProfileOrSolanaCli(setting));
    return found.isPresent() ? found : Optional.ofNullable(fallbacks.get(setting));
  }

  /** Gives a setting this value for the rest of the run, unless another source has one. */
  public void useIfUnset(Setting setting, String value) {
    fallbacks.put(setting, value);
  }

  /**
   * Whether the setting comes from an option, a variable or the profile, and not only from the
   * Solana CLI's configuration.
   */
  public boolean isExplicit(Setting setting) {
    return fromOptionOrVariable(call, setting.option()).isPresent()
        || profile.filter(chosen -> chosen.settings().containsKey(setting)).isPresent();
  }

  /**
   * Whether an option, a variable or the profile names the setting, whatever its value is. An empty
   * variable counts, because that is how CI systems pass a secret that is missing.
   */
  public boolean isNamed(Setting setting) {
    return call.has(setting.option())
        || call.session().variables().containsKey(setting.option().variable())
        || (profile.isPresent() && profile.get().settings().containsKey(setting));
  }

  public String require(Setting setting) {
    Option<String> option = setting.option();
    String prefix =
        profile.map(chosen -> "Profile " + chosen.name() + " has no ").orElse("There is no ");
    return find(setting)
        .orElseThrow(
            () ->
                CommandException.badInput(
                    prefix
                        + setting.noun()
                        + (profile.isPresent() ? ". Pass " : " to use. Pass ")
                        + option.label()
                        + ", set "
                        + option.variable()
                        + profile
                            .filter(chosen -> !isSandbox())
                            .map(
                                chosen ->
                                    ", or save it with `profile set "
                                        + chosen.name()
                                        + " "
                                        + option.label()
                                        + " VALUE`.")
                            .orElse(
                                ", or save it in a profile (`profile add`, or `sandbox up` for a local trial).")));
  }

  /** The RPC nodes of this run, each with its headers and its proxy. */
  public List<Endpoint> endpoints() {
    List<Endpoint> nodes = Endpoint.parseList(require(Setting.URL));
    Optional<String> headers = find(Setting.RPC_HEADER);
    if (headers.isPresent()) {
      nodes = RpcHeader.attach(headers.get(), nodesBesideHeaders(nodes), nodes);
    }
    return withProxies(call, nodes);
  }

  /** The RPC nodes of a profile that is not the one in use. */
  public static List<Endpoint> endpointsOf(Invocation call, String url, @Nullable String headers) {
    List<Endpoint> nodes = Endpoint.parseList(url);
    return withProxies(call, headers == null ? nodes : RpcHeader.attach(headers, nodes, nodes));
  }

  private static List<Endpoint> withProxies(Invocation call, List<Endpoint> nodes) {
    List<Endpoint> routed = new ArrayList<>();
    for (Endpoint node : nodes) {
      routed.add(node.withProxyFrom(call.session().variables()));
    }
    return routed;
  }

  /**
   * A key belongs to the URL that was set beside it, and must not follow an override of that URL.
   */
  private List<Endpoint> nodesBesideHeaders(List<Endpoint> used) {
    Option<String> header = Setting.RPC_HEADER.option();
    if (call.has(header)) {
      return used;
    }
    if (call.variable(header.variable()).isPresent()) {
      String variable = Setting.URL.option().variable();
      return call.variable(variable)
          .map(url -> Endpoint.parseList(Setting.URL.option().parse(url, variable)))
          .orElse(used);
    }
    return Endpoint.parseList(fromProfileOrSolanaCli(Setting.URL).orElseThrow());
  }

  /**
   * Stores the options of a script or of the prompt as variables, for the commands that it runs.
   * Headers that were set beside a URL which is now overridden are dropped.
   */
  public static void inherit(
      Arguments given, List<Option<?>> options, Map<String, String> variables) {
    if (overridesUrlOfHeaders(given, variables)) {
      variables.remove(Setting.RPC_HEADER.option().variable());
    }
    given.copyToVariables(options, variables);
  }

  /** Whether --url replaces the URL variable, for which any header variable was meant. */
  public static boolean overridesUrlOfHeaders(Arguments given, Map<String, String> variables) {
    Option<String> url = Setting.URL.option();
    String variable = variables.getOrDefault(url.variable(), "");
    return !variable.isEmpty()
        && given.contains(url)
        && !given.texts(url).contains(variable)
        && !given.contains(Setting.RPC_HEADER.option());
  }

  public boolean isProtected() {
    return profile.map(Profile::isProtected).orElse(false);
  }

  /** Identifies the only cluster that this run may use, if its profile is pinned to one. */
  public Optional<String> genesisHash() {
    return profile.map(Profile::genesisHash);
  }

  /** Pins the profile to the cluster behind its own URL, on the first connection. */
  public void pinGenesisHash(String hash) {
    if (genesisHash().isEmpty() && !call.isDryRun()) {
      updateProfileIfSameCluster(
          "its cluster's genesis hash", chosen -> chosen.withGenesisHash(hash));
    }
  }

  /**
   * Saves an address in the profile. Returns false if it was not saved, as when this run did not
   * use the profile's own cluster.
   */
  public boolean saveToProfile(Setting setting, String value) {
    return updateProfileIfSameCluster(
        "the " + setting.noun(), chosen -> chosen.with(setting, value));
  }

  private boolean updateProfileIfSameCluster(String what, UnaryOperator<Profile> change) {
    if (profile.filter(chosen -> chosen.settings().containsKey(Setting.URL)).isEmpty()
        || fromOptionOrVariable(call, Setting.URL.option()).isPresent()) {
      return false;
    }
    try {
      // The profile may have been replaced or removed while this run waited for the node.
      ProfileStore profiles = ProfileStore.of(call);
      String name = profile.get().name();
      if (!profiles.exists(name)
          || !profiles.read(name).settings().equals(profile.get().settings())) {
        return false;
      }
      Profile changed = change.apply(profiles.read(name));
      profiles.write(changed);
      profile = Optional.of(changed);
      return true;
    } catch (UncheckedIOException e) {
      call.console()
          .warn(
              "The profile could not be updated with "
                  + what
                  + ": "
                  + CommandException.of(e).message());
      return false;
    }
  }

  /** Prints where a change is about to be made: the profile, and the cluster or the stores. */
  public void announce(String destination) {
    String name = profile.map(chosen -> "Profile " + chosen.name()).orElse("No profile");
    String dryRun = call.isDryRun() ? " (dry run)" : "";
    call.console().note(name + ": " + SecretMasker.hideInUris(destination) + dryRun);
  }

  /**
   * If the text is an address with a label in the Solana CLI's configuration, appends the label.
   */
  public static String label(Invocation call, String text) {
    if (text.length() < MIN_ADDRESS_LENGTH || text.indexOf(' ') >= 0) {
      return text;
    }
    String label =
        call.opened(ResolvedTarget.class).map(t -> t.solanaConfig().labels().get(text)).orElse("");
    return label.isEmpty() ? text : text + " (" + label + ")";
  }

  /** Adds a hint to the failure when the unreachable server belongs to the sandbox. */
  public static CommandException addSandboxHint(Invocation call, CommandException failure) {
    boolean sandbox =
        call.opened(ResolvedTarget.class)
            .filter(ResolvedTarget::usesOnlySandboxServers)
            .isPresent();
    return sandbox && failure.code().equals("unreachable")
        ? failure.followedBy("If the sandbox is down, `sandbox up` starts it with its data.")
        : failure;
  }

  private boolean isSandbox() {
    return profile.filter(chosen -> chosen.name().equals(Profile.SANDBOX)).isPresent();
  }

  private boolean usesOnlySandboxServers() {
    return isSandbox()
        && Stream.of(Setting.URL, Setting.REDIS, Setting.MONGO)
            .map(Setting::option)
            .noneMatch(option -> call.has(option) || call.variable(option.variable()).isPresent());
  }

  /** The option's value from the command line, or else from its environment variable. */
  public static Optional<String> fromOptionOrVariable(Invocation call, Option<String> option) {
    if (call.has(option)) {
      return option.isRepeatable()
          ? Optional.of(
              call.all(option).stream().map(String::strip).collect(Collectors.joining("\n")))
          : call.find(option);
    }
    Optional<String> text = call.variable(option.variable());
    return text.isEmpty() ? text : Optional.of(parse(option, text.get(), option.variable()));
  }

  /** Outside the command line, a repeatable option has one value on each line. */
  private static String parse(Option<String> option, String text, String source) {
    return option.isRepeatable()
        ? text.lines()
            .filter(line -> !line.isBlank())
            .map(line -> option.parse(line, source).strip())
            .collect(Collectors.joining("\n"))
        : option.parse(text, source);
  }

  private Optional<String> fromProfileOrSolanaCli(Setting setting) {
    Optional<String> saved = profile.map(chosen -> chosen.settings().get(setting));
    if (saved.isPresent()) {
      return saved.map(text -> check(setting, text, "profile " + profile.orElseThrow().name()));
    }
    return switch (setting) {
      case URL, KEYPAIR, COMMITMENT ->
          Optional.ofNullable(solanaConfig().settings().get(setting))
              .map(text -> check(setting, text, home.solanaConfig().toString()));
      default -> Optional.empty();
    };
  }

  private String check(Setting setting, String text, String source) {
    call.console().secrets().registerSecretsIn(text);
    if (setting == Setting.RPC_HEADER) {
      HeaderSecrets.register(call.console().secrets(), text);
    }
    return parse(setting.option(), text, "The " + setting.noun() + " in " + source);
  }

  /** A damaged file only causes a warning, because it must not prevent a pause. */
  private synchronized SolanaCliConfig.Contents solanaConfig() {
    if (solanaConfig == null) {
      solanaConfig = SolanaCliConfig.Contents.EMPTY;
      if (Files.isRegularFile(home.solanaConfig())) {
        try {
          solanaConfig = SolanaCliConfig.read(home.solanaConfig());
        } catch (CommandException e) {
          call.console().warn(e.message());
        }
      }
    }
    return solanaConfig;
  }
}
