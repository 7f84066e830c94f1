package dev.ratectl.shell.commands.web2.caller;

import static dev.ratectl.shell.commands.web2.support.RequestOptions.CLAIM;
import static dev.ratectl.shell.commands.web2.support.RequestOptions.HOST;
import static dev.ratectl.shell.commands.web2.support.RequestOptions.METHOD;
import static dev.ratectl.shell.commands.web2.support.RequestOptions.PATH;
import static dev.ratectl.shell.commands.web2.support.RequestOptions.PLAN;
import static dev.ratectl.shell.commands.web2.support.RequestOptions.USER;

import dev.ratectl.rules.enforce.Callers;
import dev.ratectl.rules.enforce.NetworkCallers;
import dev.ratectl.rules.enforce.Usage;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.RuleTarget;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.text.QuotedText;
import dev.ratectl.rules.text.TypoSuggestions;
import dev.ratectl.shell.commands.web2.support.HeaderOption;
import dev.ratectl.shell.commands.web2.support.HeaderOption.Header;
import dev.ratectl.shell.commands.web2.support.PrintedUserIds;
import dev.ratectl.shell.commands.web2.support.RequestOptions;
import dev.ratectl.shell.commands.web2.support.RequestOptions.Claim;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The caller and the counters that the options of {@code caller show} and {@code caller reset}
 * select.
 *
 * @param request set if the options describe one request, by one caller and with a path
 * @param isComplete false if the network may have other counters in use, which cannot be found
 */
record CounterSelection(
    @Nullable Cidr network,
    @Nullable String user,
    List<Header> headers,
    @Nullable Request request,
    List<Usage> counters,
    boolean isComplete) {

  private static final Option<Cidr> IP =
      Option.of(
          "ip", "ADDRESS_OR_CIDR", ValueType.of(Cidr::parse), "The caller's address, or a network");
  private static final Option<HeaderOption.Source> HEADER =
      HeaderOption.withHelp("A header as 'Name: value', as its printed hash, or in @FILE or @-")
          .repeatable();
  private static final Option<String> RULE =
      Option.of(
          "rule",
          "NAME",
          ValueType.TEXT.completedFrom(ValueType.CompletionSource.RULES),
          "Only the counters of this rule");
  static final Option<Boolean> SHARED =
      Option.flag("shared", "The counters that all callers share, of rules with `target: all`");

  static final List<Option<?>> OPTIONS =
      List.of(IP, USER, HEADER, CLAIM, SHARED, RULE, PLAN, METHOD, PATH, HOST);

  static final String HELP =
      "With --path, it selects the counters that such a request would use, in every layer. Without"
          + " --path, it selects every counter that the address, user, header or claim has in use,"
          + " under any rule. A network stands for every caller in it. If it has room for more"
          + " than 256, only those that `top` or `violations` has recorded are found.";

  static CounterSelection of(Invocation call) {
    check(call);
    List<Header> headers = HeaderOption.read(call, HEADER);
    List<Claim> claims =
        RequestOptions.claims(call).stream().map(claim -> resolve(call, claim)).toList();
    Cidr network = call.find(IP).orElse(null);
    String user = call.find(USER).map(text -> PrintedUserIds.resolve(call, text)).orElse(null);
    Callers callers = Web2Connection.of(call).plane().callers();
    NetworkCallers members =
        network == null ? new NetworkCallers(List.of(), true) : callers.callersIn(network);
    if (!members.isComplete()) {
      call.console()
          .warn(
              ("%s has room for too many callers to check them all. This covers %d that the"
                      + " statistics have recorded, and others may have counters in use.")
                  .formatted(network, members.addresses().size()));
    }
    Request request = null;
    List<Usage> counters = new ArrayList<>();
    if (call.has(PATH)) {
      List<Request> requests =
          members.addresses().stream()
              .map(address -> RequestOptions.request(call, address, user, headers, claims))
              .toList();
      request = members.isOneCaller() ? requests.get(0) : null;
      counters.addAll(callers.showAll(requests, hashedCallers(headers)));
      if (request == null) {
        counters.removeIf(usage -> !usage.isInUse());
      }
    } else {
      counters.addAll(callers.showInUse(members, user));
      Stream.concat(headers.stream().map(Header::caller), claims.stream().map(Claim::caller))
          .distinct()
          .forEach(
              caller ->
                  countersOf(call, caller).stream().filter(Usage::isInUse).forEach(counters::add));
      if (call.has(SHARED)) {
        counters.addAll(countersOf(call, Caller.ALL));
      }
    }
    if (call.has(RULE)) {
      String rule = existingRule(call);
      counters.removeIf(usage -> !usage.charge().rule().equals(rule));
    }
    return new CounterSelection(network, user, headers, request, counters, members.isComplete());
  }

  private static void check(Invocation call) {
    if (Stream.of(IP, USER, HEADER, CLAIM, SHARED).noneMatch(call::has)) {
      throw CommandException.badInput(
          "Specify a caller with --ip, --user, --header or --claim, or give --shared.");
    }
    if (!call.has(PATH) && Stream.of(PLAN, METHOD, HOST).anyMatch(call::has)) {
      throw CommandException.badInput(
          "--host, --plan and --method need --path. Add --path, or leave them out.");
    }
    if (call.has(PATH) && !call.has(IP)) {
      throw CommandException.badInput("--ip is required with --path. Add it, or leave --path out.");
    }
  }

  private static Claim resolve(Invocation call, Claim printed) {
    String id = PrintedUserIds.resolve(call, printed.caller().id(), Target.CLAIM);
    return new Claim(printed.name(), id.substring(id.indexOf('=') + 1));
  }

  /** A hash stands in for its value while a request is matched, and so is hashed once too often. */
  private static Map<Caller, Caller> hashedCallers(List<Header> headers) {
    Map<Caller, Caller> meant = new HashMap<>();
    headers.forEach(
        header -> meant.put(Caller.header(header.name(), header.value()), header.caller()));
    return meant;
  }

  /** Without the warning, a mistyped name would look like a caller that has used nothing. */
  private static List<Usage> countersOf(Invocation call, Caller caller) {
    List<Usage> counters = Web2Connection.of(call).plane().callers().showEverywhere(caller);
    if (counters.isEmpty()) {
      call.console()
          .warn(
              caller.kind() == Target.ALL
                  ? "No rule has `target: all`, so there is no shared counter."
                  : "No rule counts by the %s %s."
                      .formatted(caller.kind(), caller.id().split("=", 2)[0]));
    }
    return counters;
  }

  private static String existingRule(Invocation call) {
    String name = call.get(RULE);
    RuleSet rules = Web2Connection.of(call).plane().revisions().published().rules();
    List<String> names =
        Stream.concat(rules.rules().stream().map(Rule::name), Stream.of(Rule.FALLBACK)).toList();
    if (!names.contains(name)) {
      throw CommandException.badInput(
          "There is no rule "
              + QuotedText.of(name)
              + "."
              + TypoSuggestions.didYouMean(name, names));
    }
    if (!call.has(PATH)) {
      rules.rules().stream()
          .filter(rule -> rule.name().equals(name))
          .forEach(rule -> requireItsCaller(call, rule));
    }
    return name;
  }

  /** Otherwise a rule whose counters are full would be reported as having none in use. */
  private static void requireItsCaller(Invocation call, Rule rule) {
    if (rule.exempt()) {
      throw CommandException.badInput(
          "The rule " + rule.name() + " exempts requests, so it counts nothing.");
    }
    Option<?> needed =
        switch (rule.target()) {
          case IP -> IP;
          case USER -> USER;
          case HEADER -> HEADER;
          case CLAIM -> CLAIM;
          case ALL -> SHARED;
        };
    if (!call.has(needed)) {
      throw CommandException.badInput(
          "The rule %s has `target: %s`, so its counters are selected with %s."
              .formatted(
                  rule.name(), new RuleTarget(rule.target(), rule.targetName()), needed.label()));
    }
  }
}
