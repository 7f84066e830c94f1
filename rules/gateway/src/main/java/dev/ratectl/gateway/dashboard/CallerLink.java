package dev.ratectl.gateway.dashboard;

import dev.ratectl.gateway.admin.RequestParameters;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.stats.RecordedUserIds;
import dev.ratectl.rules.stats.TopCallers;
import org.jspecify.annotations.Nullable;

/**
 * An address, a network or a user, as pages show it and as links name it.
 *
 * @param id as the engine prints it
 */
record CallerLink(Target kind, String id) {
  static CallerLink of(Subject subject) {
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
    return Target.parse(params.text("kind")) == Target.IP ? Subject.address(id) : Subject.user(id);
  }

  /** The statistics cut a long id short, and an action on what is left would miss the caller. */
  @Nullable Subject subject() {
    if (kind == Target.IP) {
      return new Subject.Network(Cidr.parse(id));
    }
    return isWhole() ? Subject.user(id) : null;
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
    if (kind == Target.USER) {
      return "user";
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
