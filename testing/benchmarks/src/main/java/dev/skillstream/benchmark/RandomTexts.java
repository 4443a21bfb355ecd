package dev.skillstream.benchmark;

import java.util.List;
import java.util.Random;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Skills of median size: 6.8 KB of prose, lists and code from 20,000 words, with five mentions. */
final class RandomTexts {
  private final List<String> words;
  private final List<String> sections;

  RandomTexts() {
    Random random = new Random(1);
    words =
        Stream.generate(
                () ->
                    random
                        .ints(4 + random.nextInt(6), 'a', 'z' + 1)
                        .mapToObj(Character::toString)
                        .collect(Collectors.joining()))
            .limit(20_000)
            .toList();
    sections =
        Stream.generate(
                () ->
                    "## %s\n\n%s\n\n- %s `%s`\n\n```sh\n%s\n```\n\n"
                        .formatted(
                            sentence(3), sentence(60), sentence(10), sentence(1), sentence(12)))
            .limit(2_000)
            .toList();
  }

  static <T> T pick(List<T> items) {
    return items.get(ThreadLocalRandom.current().nextInt(items.size()));
  }

  /** Early words are more common than late ones. */
  String sentence(int length) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    return IntStream.range(0, length)
        .mapToObj(i -> words.get(random.nextInt(1 + random.nextInt(words.size()))))
        .collect(Collectors.joining(" "));
  }

  String markdown(List<String> skillIds) {
    StringBuilder text = new StringBuilder(7_000);
    for (int i = 0; i < 10; i++) {
      text.append(pick(sections));
      if (i < 5 && !skillIds.isEmpty()) {
        text.append("See [[skill:").append(pick(skillIds)).append("]].\n\n");
      }
    }
    return text.toString();
  }
}
