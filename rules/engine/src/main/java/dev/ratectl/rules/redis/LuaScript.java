package dev.ratectl.rules.redis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.lettuce.core.RedisNoScriptException;
import io.lettuce.core.ScriptOutputType;
import io.lettuce.core.codec.StringCodec;
import io.lettuce.core.output.ByteArrayOutput;
import io.lettuce.core.protocol.CommandArgs;
import io.lettuce.core.protocol.CommandType;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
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
  private final byte[] textBytes;
  private final byte[] digestBytes;

  /** Creates a script from its source. */
  public LuaScript(String text) {
    this.text = text;
    this.textBytes = text.getBytes(UTF_8);
    this.digest = io.lettuce.core.codec.Base16.digest(textBytes);
    this.digestBytes = digest.getBytes(UTF_8);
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
    return session.send(
        open ->
            orByText(
                open.commands()
                    .<List<Object>>evalsha(digest, ScriptOutputType.MULTI, keyArray, argArray),
                () -> open.commands().eval(text, ScriptOutputType.MULTI, keyArray, argArray)));
  }

  /**
   * Runs a script that takes one binary argument, and returns a binary string.
   *
   * @param keys in ASCII, as {@link Keys} makes them
   * @param inFull whether to send the text at once, which takes one round trip on any server
   */
  public CompletableFuture<byte[]> runPacked(
      Session session, List<String> keys, byte[] argument, boolean inFull) {
    Supplier<CompletionStage<byte[]>> byText =
        () -> dispatch(session, CommandType.EVAL, textBytes, keys, argument);
    return session.send(
        open ->
            inFull
                ? byText.get()
                : orByText(
                    dispatch(open, CommandType.EVALSHA, digestBytes, keys, argument), byText));
  }

  private static CompletionStage<byte[]> dispatch(
      Session session, CommandType command, byte[] script, List<String> keys, byte[] argument) {
    CommandArgs<String, String> args = new CommandArgs<>(StringCodec.ASCII);
    args.add(script).add(keys.size()).addKeys(keys).add(argument);
    return session.commands().dispatch(command, new ByteArrayOutput<>(StringCodec.ASCII), args);
  }

  /** NOSCRIPT means that nothing ran, so the script cannot run twice. */
  private static <T> CompletionStage<T> orByText(
      CompletionStage<T> byDigest, Supplier<CompletionStage<T>> byText) {
    return byDigest.exceptionallyCompose(
        failure ->
            failure instanceof RedisNoScriptException
                ? byText.get()
                : CompletableFuture.failedFuture(failure));
  }
}
