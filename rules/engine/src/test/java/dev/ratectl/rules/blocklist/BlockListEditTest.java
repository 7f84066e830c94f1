package dev.ratectl.rules.blocklist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.rules.incident.Subject;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BlockListEditTest {
  private static final BlockListEntries ONE = BlockListEntries.parse("ip 10.0.0.1");

  @Test
  void theStoredFormatIsReadAndWrittenUnchanged() {
    String stored =
        """
        {"format":1,"sequence":7000,"lists":[{"name":"feed","entries":1,"digest":"%s","bytes":11,\
        "until":"1970-01-01T00:00:09Z","author":"ana","time":"1970-01-01T00:00:07Z","reason":null}],\
        "changes":[{"kind":"APPLIED","list":"feed","entries":1,"added":1,"removed":0,\
        "until":"1970-01-01T00:00:09Z","author":"ana","time":"1970-01-01T00:00:07Z","reason":null}]}"""
            .formatted(ONE.digest());
    BlockListEdit edit = edit(BlockListCatalogue.NONE, ONE);

    edit.put("feed", ONE, Duration.ofSeconds(2));

    assertThat(edit.resultAfter(BlockListCatalogue.NONE).toJson()).isEqualTo(stored);
    assertThat(BlockListCatalogue.fromJson(stored, "Redis"))
        .contains(edit.resultAfter(BlockListCatalogue.NONE));
    assertThat(BlockListEntries.of(List.of(Subject.user("é b"), Subject.address("::1"))).text())
        .isEqualTo("ip ::/64\nuser %C3%A9+b");
  }

  @Test
  void anEntryOfAnUnknownKindSurvivesAnEdit() {
    BlockListEntries mixed = BlockListEntries.parse("header x-key abc\nip 10.0.0.1");

    assertThat(mixed.without(List.of(Subject.address("10.0.0.1"))).text())
        .isEqualTo("header x-key abc");
  }

  @Test
  void theSequenceGrowsEvenIfTheClockWasSetBack() {
    BlockListEdit edit = edit(new BlockListCatalogue(9_000, List.of(), List.of()), ONE);

    edit.put("feed", ONE, null);

    assertThat(edit.resultAfter(BlockListCatalogue.NONE).sequence()).isEqualTo(9_001);
  }

  @Test
  void oneListOrOneEntryTooManyIsRefused() {
    BlockListEdit many = edit(BlockListCatalogue.NONE, ONE);
    IntStream.range(0, 50).forEach(i -> many.put("list" + i, ONE, null));
    assertThatThrownBy(() -> many.put("more", ONE, null)).hasMessageContaining("make 51 with 51");

    BlockList full =
        new BlockList("full", 500_000, "0".repeat(64), 1, null, "", Instant.EPOCH, null);
    BlockListEdit large = edit(new BlockListCatalogue(1, List.of(full), List.of()), ONE);
    assertThatThrownBy(() -> large.put("more", ONE, null)).hasMessageContaining("2 with 500,001");
  }

  @Test
  void aListThatIsEmptyOrTooLongOrBadlyNamedIsRefused() {
    List<Subject> longIds =
        IntStream.range(0, 13_000).mapToObj(i -> Subject.user(i + "x".repeat(1_000))).toList();

    assertThatThrownBy(() -> BlockListAction.block("a", longIds, null))
        .hasMessageContaining("12 MB");
    assertThatThrownBy(() -> BlockListAction.block("a", List.of(), null))
        .hasMessageContaining("at least one");
    assertThatThrownBy(() -> BlockListAction.block("a b", longIds, null))
        .hasMessageContaining("name of a list");
  }

  private static BlockListEdit edit(BlockListCatalogue base, BlockListEntries stored) {
    return new BlockListEdit(base, list -> stored, Instant.ofEpochSecond(7), "ana", null);
  }
}
