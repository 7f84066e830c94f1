package dev.ratectl.shell.framework.dispatch;

import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import java.nio.file.Path;
import java.util.function.Function;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.cfg.EnumFeature;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.ser.std.ToStringSerializer;

/** Writes a result or a failure as one JSON object on one line. */
final class JsonOutput {
  private record ErrorBody(String code, String message) {}

  private static final JsonMapper MAPPER =
      JsonMapper.builder()
          .enable(EnumFeature.WRITE_ENUMS_TO_LOWERCASE)
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          .addModule(new SimpleModule().addSerializer(Path.class, ToStringSerializer.instance))
          .build();

  private JsonOutput() {}

  static String of(CommandResult result, Function<CommandException, String> maskedMessage) {
    if (result.problem().isEmpty()) {
      return MAPPER.writeValueAsString(result.json());
    }
    CommandException failure = result.problem().get();
    return withError(
        MAPPER.valueToTree(result.json()), failure.code(), maskedMessage.apply(failure));
  }

  static String error(String code, String message) {
    return withError(MAPPER.createObjectNode(), code, message);
  }

  private static String withError(ObjectNode object, String code, String message) {
    JsonNode problem = MAPPER.valueToTree(new ErrorBody(code, message));
    return MAPPER.writeValueAsString(object.set("error", problem));
  }
}
