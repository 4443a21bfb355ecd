package dev.skillstream.mentions;

import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the heading, the lead-in or the table head above a line says about the names in it. */
final class Surroundings {
  private static final int MAX_TITLE = 80;
  private static final Pattern HEADING = Pattern.compile(" {0,3}(#{1,6}) ");
  private static final Pattern LABEL =
      Pattern.compile("\\s*+(?:\\*\\*[^*]++\\*\\*:?|[^|]*[:：]\\**+|<\\w++>)\\s*+");
  private static final Pattern ITEM = Pattern.compile("[\\s>]*+(?:[-*+]|\\d++[.)])\\s");
  private static final Phrase ADDRESS_COLUMN =
      new Phrase("url|route|endpoint", "(?i)\\b(?:urls?|routes?|endpoints?)\\b");
  private static final Phrase COLUMN = new Phrase("skill|技能|スキル", "(?i)skill|技能|スキル");

  /** How sure it is that the entries here are skills. */
  enum About {
    ANYTHING,
    RELATED,
    SKILLS
  }

  private About section = About.ANYTHING;
  private int level;
  private boolean sectionNeeds;
  private About label = About.ANYTHING;
  private boolean labelNeeds;
  private final BitSet skillColumns = new BitSet();
  private final BitSet addressColumns = new BitSet();
  private int labelEnd;
  private int block;
  private boolean inTable;
  private boolean inList;

  /** Takes in the next line outside code blocks. */
  void read(String line) {
    Matcher heading = line.indexOf('#') < 0 ? null : HEADING.matcher(line);
    boolean row = line.stripLeading().startsWith("|");
    if (row && !inTable) {
      skillColumns.clear();
      addressColumns.clear();
      String[] cells = line.split("\\|", 32);
      for (int i = 0; i < cells.length; i++) {
        skillColumns.set(i, COLUMN.isIn(cells[i]));
        addressColumns.set(i, ADDRESS_COLUMN.isIn(cells[i]));
      }
    }
    inTable = row;
    inList = ITEM.matcher(line).lookingAt();
    block += inList || row || line.isBlank() || line.startsWith(" ") ? 0 : 1;
    labelEnd = labelEndIn(line);
    if (heading != null && heading.lookingAt()) {
      About about = aboutOf(line);
      // A title is about the skill itself, and a subsection belongs to its section.
      if (heading.group(1).length() <= level
          || section == About.ANYTHING
          || about != About.ANYTHING) {
        level = heading.group(1).length();
        section = level == 1 && !Cues.RELATED_SECTION.isIn(line) ? About.ANYTHING : about;
        sectionNeeds = section != About.ANYTHING && Cues.NEEDS.isIn(line);
      }
      label = About.ANYTHING;
    } else if (!inList && !row && !line.isBlank()) {
      label =
          line.length() <= MAX_TITLE && LABEL.matcher(line).matches()
              ? aboutOf(line)
              : About.ANYTHING;
      labelNeeds = label != About.ANYTHING && Cues.NEEDS.isIn(line);
    }
  }

  About about(int column) {
    return inTable && skillColumns.get(column)
        ? About.SKILLS
        : label.compareTo(section) > 0 ? label : section;
  }

  /** Whether this place in the line comes after a label such as "Skills used:". */
  boolean isAfterLabel(int offset) {
    return labelEnd >= 0 && offset >= labelEnd;
  }

  boolean holdsAddresses(int column) {
    return inTable && addressColumns.get(column);
  }

  /** Names the list, or the column of a table, that the line belongs to; null if there is none. */
  @Nullable String list(int column) {
    return inTable ? block + "|" + column : inList ? Integer.toString(block) : null;
  }

  boolean mayListSkills() {
    return inTable || labelEnd >= 0 || label == About.SKILLS || section == About.SKILLS;
  }

  boolean needs() {
    return inList && (label == About.ANYTHING ? sectionNeeds : labelNeeds);
  }

  private static About aboutOf(String title) {
    return title.length() > MAX_TITLE
        ? About.ANYTHING
        : Cues.SKILL_SECTION.isIn(title)
            ? About.SKILLS
            : Cues.RELATED_SECTION.isIn(title) ? About.RELATED : About.ANYTHING;
  }

  private static int labelEndIn(String line) {
    if ((line.indexOf(':') < 0 && line.indexOf('：') < 0) || !Cues.LISTS_SKILLS.mayBeIn(line)) {
      return -1;
    }
    Matcher lists = Cues.LISTS_SKILLS.pattern().matcher(line);
    return lists.lookingAt() ? lists.end() : -1;
  }
}
