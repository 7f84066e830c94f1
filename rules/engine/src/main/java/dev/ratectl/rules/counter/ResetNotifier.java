package dev.ratectl.rules.counter;

import static java.util.Objects.requireNonNullElse;

import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.LuaScript;
import dev.ratectl.rules.redis.RedisLink;
import java.util.List;
import java.util.UUID;

/** Tells every enforcer that a counter was reset, so that it clears its cached denials. */
public final class ResetNotifier {
  private final RedisLink link;
  private final Keys keys;

  public ResetNotifier(RedisLink link, Keys keys) {
    this.link = link;
    this.keys = keys;
  }

  public void announce() {
    LuaScript script = LuaScript.load(ResetNotifier.class, "announce_reset.lua");
    List<String> arguments = List.of(keys.changes(), UUID.randomUUID().toString());
    link.write(session -> script.run(session, List.of(keys.resets()), arguments));
  }

  /** Returns a value that changes with each announcement. */
  public String stamp() {
    return requireNonNullElse(link.read(session -> session.commands().get(keys.resets())), "");
  }
}
