package dev.ratectl.rules.counter;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.limit.LayeredVerdict;
import dev.ratectl.rules.limit.Limiter;
import dev.ratectl.rules.limit.Verdict;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.LuaScript;
import dev.ratectl.rules.redis.RedisLink;
import java.util.List;
import java.util.function.LongSupplier;

/** The real script in a real Redis, on a clock that the test sets. */
final class VirtualTimeRedisLimiter implements Limiter {
  private static final LuaScript SCRIPT =
      new LuaScript(
          LuaScript.load(VirtualTimeRedisLimiter.class, "virtual_clock.lua").text()
              + RedisLimiter.DECIDE_SCRIPT.text());

  private final RedisLink link;
  private final LongSupplier clock;
  private final Keys keys;
  private final RedisLimiter limiter;

  VirtualTimeRedisLimiter(RedisLink link, LongSupplier clock) {
    this(link, new Keys(EngineFixtures.namespace()), clock);
  }

  VirtualTimeRedisLimiter(RedisLink link, Keys keys, LongSupplier clock) {
    this.link = link;
    this.keys = keys;
    this.clock = clock;
    this.limiter = new RedisLimiter(link, keys, EngineFixtures.TIMEOUT, SCRIPT);
  }

  @Override
  public Verdict spend(Charge charge, long cost) {
    setTime(charge.caller());
    return limiter.spend(charge, cost);
  }

  @Override
  public LayeredVerdict spendAll(List<Charge> charges, long cost) {
    charges.stream().map(Charge::caller).distinct().forEach(this::setTime);
    return limiter.spendAll(charges, cost);
  }

  /** Decides the requests in one call. */
  List<LayeredVerdict> spendTogether(List<List<Charge>> requests) {
    setTime(requests.get(0).get(0).caller());
    return limiter.submitTogether(requests, 1).stream().map(PendingLayers::awaitVerdict).toList();
  }

  /** Sends one step of a request on a cluster, or its refund. */
  DecisionReply send(DecisionRequest step) {
    setTime(step.charges().get(0).caller());
    return limiter.router().submit(step, new RequestDeadline(EngineFixtures.TIMEOUT)).awaitReply();
  }

  @Override
  public Verdict peek(Charge charge, long cost) {
    setTime(charge.caller());
    return limiter.peek(charge, cost);
  }

  @Override
  public boolean reset(Charge charge) {
    peek(charge, 1);
    return limiter.reset(charge);
  }

  private void setTime(Caller caller) {
    String counter = keys.counter(caller.kind().toString(), caller.id(), "any", "f");
    String key = counter.substring(0, counter.indexOf('}') + 1) + "now";
    link.write(session -> session.commands().set(key, Long.toString(clock.getAsLong())));
  }
}
