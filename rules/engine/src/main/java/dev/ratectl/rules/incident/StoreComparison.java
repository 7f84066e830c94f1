package dev.ratectl.rules.incident;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * How the incidents in Redis and MongoDB differ.
 *
 * @param newest the winning incident of each subject that was compared
 * @param pending new incidents that are waiting to be saved, which is no disagreement
 * @param expired winners that ended so long ago that Redis need not keep them among the incidents
 * @param lifted winners that ended as long ago, but override an older incident that would hold
 * @param inStep true if there is nothing to repair or to note
 */
record StoreComparison(
    IncidentTable newest,
    List<Incident> notInRedis,
    List<Incident> notInMongo,
    List<Incident> pending,
    List<Incident> expired,
    List<Incident> lifted,
    boolean inStep) {

  /** Describes the disagreement for an operator, if there is one. */
  Optional<String> disagreement() {
    List<String> sentences = new ArrayList<>();
    if (!notInRedis.isEmpty()) {
      sentences.add(
          describe("Redis", notInRedis, "MongoDB", "emptied or restored from a snapshot"));
    }
    if (!notInMongo.isEmpty()) {
      sentences.add(describe("MongoDB", notInMongo, "Redis", "restored from a backup"));
    }
    return sentences.isEmpty()
        ? Optional.empty()
        : Optional.of(
            String.join(" ", sentences)
                + " The newer state is shown. A running gateway repairs this within 5s, and so"
                + " does the next pause, block or change to the rules.");
  }

  private static String describe(String store, List<Incident> missing, String other, String cause) {
    Incident last = Collections.max(missing, Incident.BY_RANK);
    String latest =
        last.subject() instanceof Subject.Everyone
            ? (last.active() ? "the pause" : "the resume")
            : (last.active() ? "the block of " : "the unblock of ") + last.subject();
    String what =
        missing.size() == 1 ? latest + "," : missing.size() + " changes, up to " + latest + ",";
    return "%s lacks %s which %s has, so it may have been %s.".formatted(store, what, other, cause);
  }
}
