package dev.ratectl.rules.incident;

import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.LuaScript;
import dev.ratectl.rules.redis.RedisLink;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.UUID;

/**
 * Changes to the incidents in Redis. Each is safe to repeat, and to run concurrently with others.
 * They are applied in order, and atomically unless there are very many.
 */
final class IncidentUpdate {
  /** Redis answers no decision while a script runs, so a large repair is sent in parts. */
  private static final int STEPS_PER_CALL = 1_000;

  /** In the order of the script's keys. */
  private enum Hash {
    INCIDENTS("1"),
    UNSAVED("2"),
    LIFTED("3");

    private final String keyNumber;

    Hash(String keyNumber) {
      this.keyNumber = keyNumber;
    }
  }

  private final RedisLink redis;
  private final Keys keys;
  private final List<List<String>> steps = new ArrayList<>();

  IncidentUpdate(RedisLink redis, Keys keys) {
    this.redis = redis;
    this.keys = keys;
  }

  IncidentUpdate put(Collection<Incident> incidents) {
    incidents.forEach(i -> add("put", Hash.INCIDENTS, RedisIncidentStore.field(i.subject()), i));
    return this;
  }

  IncidentUpdate drop(Collection<Incident> incidents) {
    incidents.forEach(i -> add("drop", Hash.INCIDENTS, RedisIncidentStore.field(i.subject()), i));
    return this;
  }

  /** Puts an incident that has just been created, and is not yet in MongoDB. */
  IncidentUpdate putNew(Incident incident) {
    changePending("put", incident);
    add("put", Hash.INCIDENTS, RedisIncidentStore.HIGHEST, incident);
    return put(List.of(incident));
  }

  /**
   * Puts incidents that Redis has lost. MongoDB may lack them too, which the log since the
   * checkpoint would not show. An emptied Redis needs no such note, as it is compared in full.
   */
  IncidentUpdate putLost(Collection<Incident> incidents, RedisIncidentStore.Summary summary) {
    if (summary.merged()) {
      incidents.forEach(incident -> changePending("put", incident));
    }
    return put(incidents);
  }

  IncidentUpdate dropPending(Collection<Incident> incidents) {
    incidents.forEach(incident -> changePending("drop", incident));
    return this;
  }

  IncidentUpdate keepAsLifted(Collection<Incident> incidents) {
    incidents.forEach(i -> add("put", Hash.LIFTED, RedisIncidentStore.field(i.subject()), i));
    return this;
  }

  /** Notes that Redis now reflects MongoDB's log, up to the newest of these incidents. */
  IncidentUpdate markMerged(Collection<Incident> recorded) {
    recorded.stream()
        .max(Incident.BY_RANK)
        .ifPresent(last -> add("put", Hash.INCIDENTS, RedisIncidentStore.CHECKPOINT, last));
    steps.add(List.of("put", Hash.INCIDENTS.keyNumber, RedisIncidentStore.MERGED, "1"));
    return this;
  }

  void send() {
    ListPartitions.of(steps, STEPS_PER_CALL).forEach(this::runScript);
  }

  /** Runs the script without a change, which fails if Redis would refuse one. */
  void checkWritable() {
    runScript(List.of());
  }

  private void runScript(List<List<String>> part) {
    List<String> hashes =
        List.of(keys.incidents(), keys.unsavedIncidents(), keys.liftedIncidents());
    List<String> arguments = new ArrayList<>();
    arguments.add(keys.changes());
    arguments.add(UUID.randomUUID().toString());
    arguments.add(Integer.toString(IncidentJournal.LENGTH));
    part.forEach(arguments::addAll);
    LuaScript script = LuaScript.load(IncidentUpdate.class, "update.lua");
    redis.write(session -> script.run(session, hashes, arguments));
  }

  /** 1.0.0 looks for it among the incidents. The second hash can be read without reading those. */
  private void changePending(String verb, Incident incident) {
    String field = RedisIncidentStore.PENDING + IncidentCodec.id(incident);
    add(verb, Hash.INCIDENTS, field, incident);
    add(verb, Hash.UNSAVED, field, incident);
  }

  private void add(String verb, Hash hash, String field, Incident incident) {
    steps.add(List.of(verb, hash.keyNumber, field, IncidentCodec.toDocument(incident).toJson()));
  }
}
