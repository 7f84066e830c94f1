package dev.ratectl.rules.blocklist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.RequestValues;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeaderBlocksTest {
  private static final Instant NOW = Instant.parse("2026-01-01T00:00:00Z");

  private final BlockListEdit edit =
      new BlockListEdit(
          BlockListCatalogue.NONE, list -> BlockListEntries.parse(""), NOW, "ana", null);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          bad          | true
          good;bad     | true
          bad;good     | true
          good, bad    | true
          ,bad,        | true
          ;good,bad ,x | true
          a,b          | true
          good;a,b     | true
          good;a       | false
          BAD          | false
          bad2         | false
          """)
  void noRepeatedOrJoinedLineEscapesABlock(String lines, boolean blocked) {
    BlockListAction.blockHeader(key("bad"), null).applyTo(edit);
    BlockListAction.blockHeader(key("a,b"), null).applyTo(edit);
    RequestValues headers =
        name -> name.equals("x-key") ? List.of(lines.split(";", -1)) : List.of();

    assertThat(loaded().onHeaders(headers, NOW).isEmpty()).isNotEqualTo(blocked);
  }

  @Test
  void aHashThatOnlyANewerVersionKnowsNamesAnOrdinaryList() {
    assertThat(BlockList.headerNamed("x-api-key=sha256:" + "0".repeat(64))).isNull();
  }

  @Test
  void noHeaderIsReadOnceItsBlocksHaveEnded() {
    BlockListAction.blockHeader(key("bad"), Duration.ofHours(1)).applyTo(edit);
    RequestValues unread =
        name -> {
          throw new AssertionError(name + " was read");
        };

    assertThat(loaded().onHeaders(name -> List.of("bad"), NOW.plusSeconds(3_599))).hasSize(1);
    assertThat(loaded().onHeaders(unread, NOW.plusSeconds(3_600))).isEmpty();
  }

  @Test
  void singleBlocksHaveTheirOwnLimitAndLeaveRoomForLists() {
    for (int i = 0; i < BlockLists.MAX_HEADER_BLOCKS; i++) {
      BlockListAction.blockHeader(key("k" + i), null).applyTo(edit);
    }
    BlockListAction.block("feed", List.of(key("listed")), null).applyTo(edit);

    assertThat(loaded().covering(key("listed"), NOW).get(0).list()).isEqualTo("feed");
    assertThat(loaded().covering(key("k7"), NOW).get(0).list()).isNull();
    assertThatThrownBy(() -> BlockListAction.blockHeader(key("more"), null).applyTo(edit))
        .hasMessageContaining("200 single blocks of headers");
  }

  @Test
  void aHeaderCannotBecomeAnIncidentWhichAnOldGatewayWouldMisread() {
    assertThatThrownBy(() -> Action.block(key("bad"), null))
        .hasMessageContaining("not an incident");
  }

  private LoadedBlockLists loaded() {
    Map<String, BlockListEntries> entries = new HashMap<>();
    edit.written().forEach((list, listed) -> entries.put(list.name(), listed));
    String stored = edit.resultAfter(BlockListCatalogue.NONE).toJson();
    assertThat(stored).doesNotContain("singleBlock");
    return new LoadedBlockLists(
        BlockListCatalogue.fromJson(stored, "Redis").orElseThrow(), entries, null);
  }

  private static Subject.Header key(String value) {
    return new Subject.Header(Caller.header("X-Key", value).id());
  }
}
