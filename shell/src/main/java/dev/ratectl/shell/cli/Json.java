package dev.ratectl.shell.cli;

import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Result;
import java.nio.file.Path;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.cfg.EnumFeature;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.ser.std.ToStringSerializer;

/** Writes a result or a failure as one JSON object on one line. */
final class Json {
  private record Problem(String code, String message) {}

  private static final JsonMapper MAPPER =
      JsonMapper.builder()
          .enable(EnumFeature.WRITE_ENUMS_TO_LOWERCASE)
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          .addModule(new SimpleModule().addSerializer(Path.class, ToStringSerializer.instance))
          .build();

  private Json() {}

  static String of(Result result) {
    if (result.problem().isEmpty()) {
      return MAPPER.writeValueAsString(result.json());
    }
    Failure failure = result.problem().get();
    return with(MAPPER.valueToTree(result.json()), failure.code(), failure.message());
  }

  static String error(String code, String message) {
    return with(MAPPER.createObjectNode(), code, message);
  }

  private static String with(ObjectNode object, String code, String message) {
    JsonNode problem = MAPPER.valueToTree(new Problem(code, message));
    return MAPPER.writeValueAsString(object.set("error", problem));
  }
}
