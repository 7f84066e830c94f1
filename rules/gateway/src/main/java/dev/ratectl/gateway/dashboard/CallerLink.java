package dev.ratectl.gateway.dashboard;

import dev.ratectl.gateway.admin.RequestParameters;
import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.stats.RecordedUserIds;
import dev.ratectl.rules.stats.TopCallers;
import org.jspecify.annotations.Nullable;

/**
 * An address, a network, a user, a header's hash or a claim, as pages show it and as links name it.
 *
 * @param id as the engine prints it
 */
record CallerLink(Target kind, String id) {
  static CallerLink of(Subject subject) {
    if (subject instanceof Subject.Header header) {
      return new CallerLink(Target.HEADER, header.id());
    }
    return subject instanceof Subject.User user
        ? new CallerLink(Target.USER, user.id())
        : of(((Subject.Network) subject).block());
  }

  static CallerLink of(Cidr network) {
    return new CallerLink(Target.IP, network.toString());
  }

  static CallerLink of(TopCallers.Entry entry) {
    return new CallerLink(
        entry.kind() == TopCallers.Kind.USER ? Target.USER : Target.IP, entry.caller());
  }

  /** Reads the caller that {@link #query} names, or that was typed into a form. */
  static Subject parse(RequestParameters params) {
    String id = params.text("id");
    return switch (Target.parse(params.text("kind"))) {
      case IP -> Subject.address(id);
      case USER -> Subject.user(id);
      case HEADER -> new Subject.Header(id);
      case CLAIM, ALL ->
          throw RulesException.badInput("Only an address, a user or a header can be blocked.");
    };
  }

  /** Like {@link #parse}, but also reads a claim, which has counters and cannot be blocked. */
  static CallerLink read(RequestParameters params) {
    if (Target.parse(params.text("kind")) != Target.CLAIM) {
      return of(parse(params));
    }
    if (params.text("id").indexOf('=') < 1) {
      throw RulesException.badInput("Give a claim's name and its value, as in org_id=acme.");
    }
    return new CallerLink(Target.CLAIM, params.text("id"));
  }

  /** The statistics cut a long id short, and an action on what is left would miss the caller. */
  @Nullable Subject subject() {
    if (kind == Target.IP) {
      return new Subject.Network(Cidr.parse(id));
    }
    if (kind == Target.HEADER) {
      return new Subject.Header(id);
    }
    return canBeBlocked() ? Subject.user(id) : null;
  }

  boolean canBeBlocked() {
    return kind != Target.CLAIM && isWhole();
  }

  boolean isWhole() {
    return !id.isEmpty()
        && id.length() <= RecordedUserIds.MAX_WHOLE_LENGTH
        && !RecordedUserIds.isCut(id);
  }

  String name() {
    return PageFormat.escapeInvisible(id);
  }

  String noun() {
    if (kind != Target.IP) {
      return kind.toString();
    }
    return id.contains("/") ? "network" : "address";
  }

  /** Names the caller in a query string, because a form field would alter a line break in an id. */
  String query() {
    // Without its prefix length, a single IPv6 address would be parsed back as its whole /64.
    boolean isIpv6Address = kind == Target.IP && id.contains(":") && !id.contains("/");
    return "kind=" + kind + "&id=" + PageFormat.urlEncode(isIpv6Address ? id + "/128" : id);
  }

  String path() {
    return "/caller?" + query();
  }
}
