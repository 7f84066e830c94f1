package dev.ratectl.rules.counter;

import static java.util.Objects.requireNonNullElse;

import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.rules.redis.Script;
import java.util.List;
import java.util.UUID;

/** Tells every enforcer that a counter was reset, so that it forgets the denials it remembers. */
public final class Resets {
  private final RedisLink link;
  private final Keys keys;

  public Resets(RedisLink link, Keys keys) {
    this.link = link;
    this.keys = keys;
  }

  public void announce() {
    Script script = Script.load(Resets.class, "announce_reset.lua");
    List<String> arguments = List.of(keys.changes(), UUID.randomUUID().toString());
    link.write(session -> script.run(session, List.of(keys.resets()), arguments));
  }

  /** A text that is different after each announcement. */
  public String stamp() {
    return requireNonNullElse(link.read(session -> session.commands().get(keys.resets())), "");
  }
}
