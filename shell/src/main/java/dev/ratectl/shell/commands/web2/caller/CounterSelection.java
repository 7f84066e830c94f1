package dev.ratectl.shell.commands.web2.caller;

import static dev.ratectl.shell.commands.web2.support.RequestOptions.METHOD;
import static dev.ratectl.shell.commands.web2.support.RequestOptions.PATH;
import static dev.ratectl.shell.commands.web2.support.RequestOptions.PLAN;
import static dev.ratectl.shell.commands.web2.support.RequestOptions.USER;

import dev.ratectl.rules.enforce.Callers;
import dev.ratectl.rules.enforce.NetworkCallers;
import dev.ratectl.rules.enforce.Usage;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.model.Request;
import dev.ratectl.shell.commands.web2.support.PrintedUserIds;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.util.List;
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
    @Nullable Request request,
    List<Usage> counters,
    boolean isComplete) {

  private static final Option<Cidr> IP =
      Option.of(
          "ip", "ADDRESS_OR_CIDR", ValueType.of(Cidr::parse), "The caller's address, or a network");

  static final List<Option<?>> OPTIONS = List.of(IP, USER, PLAN, METHOD, PATH);

  static final String HELP =
      "With --path, it selects the counters that such a request would use. Without"
          + " --path, it selects every counter that the address or the user has in use,"
          + " under any rule. A network stands for every caller in it. If it has room for more"
          + " than 256, only those that `top` or `violations` has recorded are found.";

  static CounterSelection of(Invocation call) {
    check(call);
    Cidr network = call.find(IP).orElse(null);
    String user = call.find(USER).map(text -> PrintedUserIds.resolve(call, text)).orElse(null);
    Callers callers = Web2Connection.of(call).plane().callers();
    if (network == null) {
      return new CounterSelection(null, user, null, callers.showEverywhere(null, user), true);
    }
    NetworkCallers members = callers.callersIn(network);
    if (!members.isComplete()) {
      call.console()
          .warn(
              ("%s has room for too many callers to check them all. This covers %d that the"
                      + " statistics have recorded, and others may have counters in use.")
                  .formatted(network, members.addresses().size()));
    }
    if (!call.has(PATH)) {
      List<Usage> inUse = callers.showInUse(members, user);
      return new CounterSelection(network, user, null, inUse, members.isComplete());
    }
    List<Request> requests =
        members.addresses().stream().map(address -> request(call, address, user)).toList();
    return members.isOneCaller()
        ? new CounterSelection(network, user, requests.get(0), callers.show(requests.get(0)), true)
        : new CounterSelection(
            network, user, null, callers.showInUse(requests), members.isComplete());
  }

  private static void check(Invocation call) {
    if (!call.has(IP) && !call.has(USER)) {
      throw CommandException.badInput("Specify a caller with --ip, --user or both.");
    }
    if (!call.has(PATH) && (call.has(PLAN) || call.has(METHOD))) {
      throw CommandException.badInput(
          "--plan and --method need --path. Add --path, or leave them out.");
    }
    if (call.has(PATH) && !call.has(IP)) {
      throw CommandException.badInput("--ip is required with --path. Add it, or leave --path out.");
    }
  }

  private static Request request(Invocation call, ClientAddress address, @Nullable String user) {
    return new Request(
        address, user, call.find(PLAN).orElse(null), call.get(METHOD), call.get(PATH));
  }
}
