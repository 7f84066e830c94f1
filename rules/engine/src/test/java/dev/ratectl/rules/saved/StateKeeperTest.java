package dev.ratectl.rules.saved;

import static dev.ratectl.rules.EngineFixtures.perHour;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.incident.LiveIncidents;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.plane.PlaneSettings;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.rules.revision.LiveRules;
import dev.ratectl.rules.revision.Revision;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.event.EventRecordingLogger;
import org.slf4j.event.SubstituteLoggingEvent;
import org.slf4j.helpers.MessageFormatter;
import org.slf4j.helpers.SubstituteLogger;

@SuppressWarnings("deprecation") // The engine's wiring is deprecated only for applications.
class StateKeeperTest {
  private final Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
  private final Queue<SubstituteLoggingEvent> events = new ArrayDeque<>();
  private final Web2Plane plane = Web2Plane.open(PlaneSettings.of(null, null));
  private final LiveRules rules = plane.revisions().follow();
  private final LiveIncidents incidents = plane.incidents().follow();
  @TempDir Path folder;
  private Path path;
  private StateFile file;
  private StateKeeper keeper;

  @BeforeEach
  void locate() {
    path = folder.resolve("state/shop.jsonl");
    StateLocation location = new StateLocation(path, "shop");
    file = new StateFile(location);
    var log = new EventRecordingLogger(new SubstituteLogger("test", events, false), events);
    keeper = new StateKeeper(location, rules, incidents, log);
  }

  @AfterEach
  void close() {
    plane.close();
  }

  @Test
  void everyKindOfSubjectIsReadBackFromAPrivateFile() throws IOException {
    SavedState state =
        new SavedState(
            now,
            Duration.ofMillis(-5),
            revision(3),
            List.of(
                incident(new Subject.Everyone(), null),
                incident(Subject.user("zoë \"\n\u2028😀"), now),
                incident(Subject.address("2001:db8::1/128"), null),
                incident(Subject.address("10.0.0.0/8"), null)));
    file.write(state);

    assertThat(file.read()).contains(state);
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path)))
        .isEqualTo("rw-------");
  }

  @Test
  void timedBlocksEndByTheSavedOffsetOfRedisClockAndTheAgeIsLogged() throws IOException {
    Incident over = incident(Subject.user("over"), now.plus(Duration.ofMinutes(10)));
    Incident holds = incident(Subject.user("holds"), now.plus(Duration.ofMinutes(30)));
    file.write(
        new SavedState(
            now.minus(Duration.ofHours(3)), Duration.ofMinutes(20), null, List.of(over, holds)));

    keeper.load();
    keeper.logAgeIfInUse();

    assertThat(incidents.state().blocks()).containsExactly(holds);
    assertThat(lines()).singleElement().asString().contains("saved 3h", path.toString());
  }

  @Test
  void aFileThatIsCutOrChangedAnywhereIsIgnoredWithAWarning() throws IOException {
    file.write(stateWith(1));
    byte[] whole = Files.readAllBytes(path);
    for (int at = 0; at < whole.length - 1; at += 7) {
      byte[] changed = whole.clone();
      changed[at] ^= 0x10;
      for (byte[] damaged : List.of(Arrays.copyOf(whole, at), changed)) {
        Files.write(path, damaged);
        events.clear();
        keeper.load();
        assertThat(lines()).singleElement().asString().contains("WARN", "is damaged");
      }
    }
    assertThat(rules.hasRules()).isFalse();

    save(2, Instant.MIN);
    assertThat(savedRevision()).isEqualTo(2);
  }

  @Test
  void whatAnEditorAddsUnaskedIsNoDamage() throws IOException {
    file.write(stateWith(1));
    Files.writeString(path, "\uFEFF" + Files.readString(path).replace("\n", "\r\n") + "\r\n");

    assertThat(file.read()).contains(stateWith(1));
  }

  @Test
  void aNewerFormatIsLeftAloneWithOneWarning() throws IOException {
    Files.createDirectories(folder.resolve("state"));
    Files.writeString(path, "{\"format\":2}\n");
    Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rw-------"));

    keeper.load();
    save(1, Instant.MAX);

    assertThat(lines()).singleElement().asString().contains("format 2", "Upgrade ratectl");
    assertThat(path).hasContent("{\"format\":2}");
  }

  @Test
  void aFileThatOthersCanWriteIsIgnoredAndReplaced() throws IOException {
    file.write(stateWith(9));
    Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rw-rw----"));

    keeper.load();
    assertThat(rules.hasRules()).isFalse();
    save(1, Instant.MIN);

    assertThat(lines()).singleElement().asString().contains("Other users can write to it.");
    assertThat(savedRevision()).isEqualTo(1);
  }

  @Test
  void aLinkIsNeitherReadNorWrittenThrough() throws IOException {
    Path target = Files.writeString(folder.resolve("precious"), "keep");
    Files.createDirectories(folder.resolve("state"));
    Files.createSymbolicLink(path, target);

    keeper.load();
    save(1, Instant.MIN);

    assertThat(lines()).singleElement().asString().contains("not a regular file");
    assertThat(target).hasContent("keep");
    assertThat(savedRevision()).isEqualTo(1);
  }

  @Test
  void aFolderThatCannotBeWrittenIsOneWarningAndSavingResumesLater() throws IOException {
    Path obstacle = Files.createFile(folder.resolve("state"));
    keeper.load();
    save(1, Instant.MIN);
    save(2, Instant.MIN);
    assertThat(lines()).singleElement().asString().contains("cannot be saved", "not a folder");

    Files.delete(obstacle);
    keeper.saveIfChanged(Instant.MIN);
    assertThat(savedRevision()).isEqualTo(2);
  }

  @Test
  void aNewerStateIsReplacedOnlyByOneThatWasReadFromTheStoresAfterIt() throws IOException {
    file.write(stateWith(5));

    save(4, now.minusSeconds(1));
    assertThat(savedRevision()).isEqualTo(5);

    keeper.saveIfChanged(now.plusSeconds(1));
    assertThat(savedRevision()).isEqualTo(4);
  }

  @Test
  void aStateThatWasOnlyLoadedIsNotSavedAgainSoItKeepsItsAge() throws IOException {
    SavedState old =
        new SavedState(now.minusSeconds(60), Duration.ofHours(1), revision(1), List.of());
    file.write(old);

    keeper.load();
    keeper.saveIfChanged(Instant.MAX);

    assertThat(file.read()).contains(old);
  }

  private void save(long revision, Instant storesReadAt) {
    rules.startFrom(revision(revision));
    keeper.saveIfChanged(storesReadAt);
  }

  private long savedRevision() throws IOException {
    return file.read().map(SavedState::revision).orElseThrow().number();
  }

  private SavedState stateWith(long revision) {
    return new SavedState(now, Duration.ZERO, revision(revision), List.of());
  }

  private static Revision revision(long number) {
    return new Revision(number, perHour(number), "ana", Instant.ofEpochSecond(number), null);
  }

  private Incident incident(Subject subject, @Nullable Instant until) {
    return new Incident(subject, true, until, now.toEpochMilli(), "", now, null);
  }

  private List<String> lines() {
    return events.stream()
        .map(
            e ->
                e.getLevel()
                    + " "
                    + MessageFormatter.basicArrayFormat(e.getMessage(), e.getArgumentArray()))
        .toList();
  }
}
