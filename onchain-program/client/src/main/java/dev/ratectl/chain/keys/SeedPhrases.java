package dev.ratectl.chain.keys;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jetbrains.annotations.ApiStatus;

/**
 * Recognises a BIP-39 seed phrase by its shape, which is a long run of plain words. A word list
 * would miss other languages and typing mistakes, and a mistyped phrase is just as secret.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class SeedPhrases {
  /** The shortest phrase has 12 words, and one missing word is easy to guess. */
  public static final int MIN_WORDS = 11;

  /** What to do with a seed phrase, as a sentence for an error message. */
  public static final String ADVICE =
      "ratectl does not read seed phrases: make a key file with `solana-keygen recover`, and give"
          + " its path.";

  /** Compiled on first use, which most commands never reach. */
  private static final class Patterns {
    // Only Chinese and Korean lists have words of under three letters. No word follows a dash, as
    // the parts of an option's name do.
    static final Pattern WORD =
        Pattern.compile("(?<![\\p{L}\\p{M}]|[-\\w]-)(?:[\\p{L}\\p{M}]{3,}+|\\p{Lo}++)");
    // Wallets also export a phrase as a numbered list or as a JSON array.
    static final Pattern GAP = Pattern.compile("[\\s\\p{Z},;\"'\\\\]++(?:\\d{1,2}[.):]?\\s*+)?");
    // Almost every English sentence has one of these, and no BIP-39 list has any.
    static final Set<String> PROSE =
        Set.of(
            "the", "and", "for", "are", "was", "were", "with", "from", "not", "its", "our", "has");
  }

  private record Span(int start, int end) {}

  private SeedPhrases() {}

  public static boolean occurIn(String text) {
    return !find(text).isEmpty();
  }

  /** Replaces each seed phrase in the text with three asterisks. */
  public static String hide(String text) {
    var hidden = new StringBuilder();
    int copied = 0;
    for (Span phrase : find(text)) {
      hidden.append(text, copied, phrase.start()).append("***");
      copied = phrase.end();
    }
    return hidden.append(text, copied, text.length()).toString();
  }

  private static List<Span> find(String text) {
    var phrases = new ArrayList<Span>();
    if (!mayHoldPhrase(text)) {
      return phrases;
    }
    var run = new ArrayList<MatchResult>();
    Matcher word = Patterns.WORD.matcher(text);
    int gapStart = 0;
    while (word.find()) {
      if (!Patterns.PROSE.contains(word.group().toLowerCase(Locale.ROOT))) {
        if (!Patterns.GAP.matcher(text.substring(gapStart, word.start())).matches()) {
          endRun(run, phrases);
        }
        run.add(word.toMatchResult());
        gapStart = word.end();
      }
    }
    endRun(run, phrases);
    return phrases;
  }

  private static void endRun(List<MatchResult> run, List<Span> phrases) {
    if (run.size() >= MIN_WORDS) {
      phrases.add(new Span(run.get(0).start(), run.get(run.size() - 1).end()));
    }
    run.clear();
  }

  /** A quick test without patterns, because every pause reads a key file, which has no letters. */
  private static boolean mayHoldPhrase(String text) {
    int gaps = 0;
    int letters = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isWhitespace(c) || Character.isSpaceChar(c) || c == ',' || c == ';') {
        gaps++;
      } else if (Character.isLetter(c)) {
        letters++;
      }
    }
    return gaps >= MIN_WORDS - 1 && letters >= MIN_WORDS;
  }
}
