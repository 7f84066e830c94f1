package dev.ratectl.rules.redis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.lettuce.core.RedisNoScriptException;
import io.lettuce.core.ScriptOutputType;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;
import org.jetbrains.annotations.ApiStatus;

/**
 * A Lua script. It is run by its digest, and sent in full only if the server has not cached it.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class LuaScript {
  private final String text;
  private final String digest;

  /** Creates a script from its source. */
  public LuaScript(String text) {
    this.text = text;
    this.digest = io.lettuce.core.codec.Base16.digest(text.getBytes(UTF_8));
  }

  /** Creates a script by concatenating resource files from the package of a class. */
  public static LuaScript load(Class<?> owner, String... files) {
    StringJoiner text = new StringJoiner("\n");
    for (String file : files) {
      try (InputStream source = requireNonNull(owner.getResourceAsStream(file), file)) {
        text.add(new String(source.readAllBytes(), UTF_8));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return new LuaScript(text.toString());
  }

  public String text() {
    return text;
  }

  /** Runs the script, which must return a list. */
  public CompletableFuture<List<Object>> run(
      Session session, List<String> keys, List<String> args) {
    String[] keyArray = keys.toArray(String[]::new);
    String[] argArray = args.toArray(String[]::new);
    return session.send(open -> send(open, keyArray, argArray));
  }

  /** Like {@link #run}, but sends the text, so that it takes one round trip on any server. */
  public CompletableFuture<List<Object>> runInFull(
      Session session, List<String> keys, List<String> args) {
    String[] keyArray = keys.toArray(String[]::new);
    String[] argArray = args.toArray(String[]::new);
    return session.send(
        open ->
            open.commands().<List<Object>>eval(text, ScriptOutputType.MULTI, keyArray, argArray));
  }

  private CompletableFuture<List<Object>> send(
      Session session, String[] keyArray, String[] argArray) {
    return session
        .commands()
        .<List<Object>>evalsha(digest, ScriptOutputType.MULTI, keyArray, argArray)
        .toCompletableFuture()
        .exceptionallyCompose(
            failure ->
                // NOSCRIPT means that nothing ran, so the script cannot run twice.
                failure instanceof RedisNoScriptException
                    ? session.commands().eval(text, ScriptOutputType.MULTI, keyArray, argArray)
                    : CompletableFuture.failedFuture(failure));
  }
}
