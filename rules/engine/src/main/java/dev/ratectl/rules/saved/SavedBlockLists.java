package dev.ratectl.rules.saved;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.blocklist.BlockListCatalogue;
import dev.ratectl.rules.blocklist.BlockListEntries;
import dev.ratectl.rules.blocklist.LoadedBlockLists;
import java.io.BufferedReader;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * The block lists as JSON Lines: the format and a checksum of the other lines, a header, the
 * catalogue, and then the name and the entries of each list.
 */
record SavedBlockLists(Instant savedAt, LoadedBlockLists lists) {
  private static final JsonMapper JSON = JsonMapper.shared();

  static SavedBlockLists read(BufferedReader lines, String source) throws IOException {
    try {
      List<String> body = SavedStateCodec.readBody(lines, source);
      Map<String, BlockListEntries> entries = new HashMap<>();
      for (String line : body.subList(2, body.size())) {
        JsonNode list = JSON.readTree(line);
        entries.put(
            list.required(0).stringValue(), BlockListEntries.parse(list.required(1).stringValue()));
      }
      BlockListCatalogue catalogue =
          BlockListCatalogue.fromJson(body.get(1), "The file")
              .orElseThrow(SavedStateCodec::damaged);
      return new SavedBlockLists(
          Instant.parse(JSON.readTree(body.get(0)).required("savedAt").stringValue()),
          new LoadedBlockLists(catalogue, entries, null));
    } catch (JacksonException | DateTimeException | RulesException e) {
      throw SavedStateCodec.damaged();
    }
  }

  static long readSequence(BufferedReader lines) throws IOException {
    try {
      return SavedStateCodec.readHeader(lines).required("sequence").longValue();
    } catch (JacksonException e) {
      throw SavedStateCodec.damaged();
    }
  }

  String write(String source) {
    StringJoiner body = new StringJoiner("\n", "", "\n");
    body.add(
        JSON.createObjectNode()
            .put("source", source)
            .put("savedAt", savedAt.toString())
            .put("sequence", lists.catalogue().sequence())
            .toString());
    body.add(lists.catalogue().toJson());
    lists
        .entries()
        .forEach(
            (name, entries) -> body.add(JSON.writeValueAsString(List.of(name, entries.text()))));
    return SavedStateCodec.withChecksum(body.toString());
  }
}
