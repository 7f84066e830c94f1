package dev.ratectl.shell.framework.spec;

import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An option, flag or positional argument. Declare it as a constant, and read its value from the
 * {@link Invocation}.
 *
 * @param name without dashes; for an argument, its placeholder
 * @param letter the short form, or empty
 */
public record Option<T>(
    Form form,
    String name,
    String letter,
    String placeholder,
    ValueType<T> valueType,
    String help,
    boolean isRequired,
    boolean isRepeatable,
    @Nullable String defaultText) {

  /** How the option is written on a command line. */
  public enum Form {
    FLAG,
    NAMED,
    ARGUMENT
  }

  /** A {@code --name} with no value. Read it with {@link Invocation#has}. */
  public static Option<Boolean> flag(String name, String help) {
    return new Option<>(Form.FLAG, name, "", "", ValueType.BOOLEAN, help, false, false, null);
  }

  /** A {@code --name VALUE}, optional unless it is marked as required. */
  public static <T> Option<T> of(
      String name, String placeholder, ValueType<T> valueType, String help) {
    return new Option<>(Form.NAMED, name, "", placeholder, valueType, help, false, false, null);
  }

  /** A positional argument, required unless it is marked as optional. */
  public static <T> Option<T> argument(String placeholder, ValueType<T> valueType, String help) {
    return new Option<>(
        Form.ARGUMENT, placeholder, "", placeholder, valueType, help, true, false, null);
  }

  public Option<T> letter(char shortName) {
    String text = String.valueOf(shortName);
    return new Option<>(
        form, name, text, placeholder, valueType, help, isRequired, isRepeatable, defaultText);
  }

  public Option<T> required() {
    return with(true, isRepeatable, null);
  }

  public Option<T> optional() {
    return with(false, isRepeatable, defaultText);
  }

  /** May be given many times. Read it with {@link Invocation#all}. */
  public Option<T> repeatable() {
    return with(isRequired, true, defaultText);
  }

  /** Sets the default value, written as a user would type it. */
  public Option<T> orElse(String text) {
    return with(false, isRepeatable, text);
  }

  /** The option's name in messages, such as {@code --window} or {@code WALLET}. */
  public String label() {
    return form == Form.ARGUMENT ? name : "--" + name;
  }

  /** The option in a usage line, such as {@code --window DURATION} or {@code WALLET...}. */
  public String usage() {
    return switch (form) {
      case FLAG -> label();
      case NAMED -> label() + " " + placeholder;
      case ARGUMENT -> label() + (isRepeatable ? "..." : "");
    };
  }

  /** The environment variable that can replace this option, if it is a global option. */
  public String variable() {
    return "RATECTL_" + name.toUpperCase(Locale.ROOT).replace('-', '_');
  }

  /**
   * Parses and validates a value. An error message names {@code source}: this option, a variable or
   * a file.
   */
  public T parse(String text, String source) {
    try {
      return valueType.parser().apply(text);
    } catch (IllegalArgumentException e) {
      throw CommandException.badInput(source + ": " + e.getMessage());
    } catch (RuntimeException e) {
      throw CommandException.of(e).at(source);
    }
  }

  Optional<T> defaultValue() {
    return defaultText == null ? Optional.empty() : Optional.of(parse(defaultText, label()));
  }

  private Option<T> with(boolean required, boolean repeatable, @Nullable String fallback) {
    return new Option<>(
        form, name, letter, placeholder, valueType, help, required, repeatable, fallback);
  }
}
