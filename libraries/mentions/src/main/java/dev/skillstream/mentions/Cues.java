package dev.skillstream.mentions;

import java.util.regex.Pattern;

/**
 * The words around a name that say what it stands for. None is the name of a skill or collection.
 */
final class Cues {
  static final Vocabulary SKILL =
      new Vocabulary("skill skills subskill sub-skill sub-skills 技能 スキル");

  /** Before a name, these send the reader to it, even if it is one ordinary word. */
  static final Vocabulary HANDS_OVER =
      new Vocabulary(
          "invoke invokes invoking invoked activate activates delegate delegates delegating handoff"
              + " hand hands handing route routes routing defer defers escalate chain chains");

  /** These do so for a name with a hyphen. */
  static final Vocabulary POINTS =
      new Vocabulary(
          "use uses using see try prefer run runs call calls load read follow consult via unlike"
              + " after before then by with from to requires → -> => 用 走 见 考 读 给 到");

  static final Vocabulary JOINS = new Vocabulary(", / + & → -> or and then 、 或 和");

  /** Between a verb and its object. */
  static final Vocabulary FILLERS = new Vocabulary("the to off over into back it also");

  /** Only after one of these, or before "skill", can a bare ordinary word be a name. */
  static final Vocabulary BEFORE_A_WORD =
      HANDS_OVER.and(new Vocabulary("to use prefer see run also or and"));

  /** Next to a name, these say that it is something else. */
  static final Vocabulary OTHER_THING =
      new Vocabulary(
          "package packages library libraries module crate gem binary executable cli sdk api"
              + " function method class variable field key property parameter argument option flag"
              + " value column table label tag branch directory folder file files format extension"
              + " type status state attribute header endpoint agent subagent role install import"
              + " repo repository image namespace");

  static final Vocabulary ADDRESS =
      new Vocabulary(
          "get post put patch delete head cd at in under endpoint endpoints route routes url path"
              + " page directory folder");

  /** Before a name with a slash, these say that it is a command. */
  static final Vocabulary RUNS =
      new Vocabulary(
          "use uses using run runs running ran try call calls type types typing start invoke"
              + " invokes invoking invoked execute launch with via then");

  /** What nearly every web site has. A name with a slash near one of these is a route too. */
  static final Vocabulary ROUTES =
      new Vocabulary(
          "about about-us account admin api app blog careers cart checkout contact contact-us"
              + " customers dashboard demo docs faq features home index integrations legal login"
              + " logout privacy product products profile register resources settings signin"
              + " solutions terms users");

  /** Agents' own commands, which say nothing about the names beside them. */
  static final Vocabulary AGENT_COMMANDS =
      new Vocabulary(
          "agents clear compact config context cost doctor exit help hooks init mcp memory model"
              + " permissions plugin resume rewind skills status");

  /** On a line with one of these words, a name with a slash is taken for an address. */
  static final Phrase ABOUT_ADDRESSES =
      new Phrase(
          "url|route|endpoint|site|redirect|page|nav|breadcrumb|href",
          "(?i)\\b(?:urls?|routes?|endpoints?|sitemaps?|redirects?|web"
              + " ?sites?|pages?|nav(?:igation)?|breadcrumbs?|href)\\b");

  static final Pattern IN_A_URL = Pattern.compile("://[^\\s\"'<>]*+$");

  /** A line such as "**Skills used**: ...", whose rest lists skills. */
  static final Phrase LISTS_SKILLS =
      new Phrase(
          "skill",
          "(?i)[\\s>|]*+(?:[-*+] |\\d++\\. )?[*_]*+(?:[\\w-]++ ){0,2}(?:skills|skill\\(s\\))(?:"
              + " [\\w-]++){0,3}[*_]*+[:：]");

  /** What a skill is said to be, rather than called. */
  static final Vocabulary NOT_A_NAME =
      new Vocabulary(
          "a an the this that these those each every any other another new same existing current"
              + " following right correct appropriate relevant one your my our its and or of for to"
              + " in with name example skills skill-name my-skill your-skill other-skill");

  static final Phrase SKILL_SECTION =
      new Phrase(
          "skill|技能|スキル",
          "(?i)\\bskills\\b|(related|next|companion|required|sub)[- ]?skill|技能|スキル");
  static final Phrase RELATED_SECTION =
      new Phrase(
          "related|see also|integrat| with|called by|next step|hand|prerequisite|相关|関連",
          "(?i)\\b(related|see also|integrat\\w+ with|integration$|pairs? (well )?with|works (well"
              + " )?with|called by|next steps?|hand-?offs?|prerequisites?)\\b|相关|関連");
  static final Phrase NEEDS =
      new Phrase(
          "requir|prerequisite|depend|needs|extends|前置|依赖",
          "(?i)requir|prerequisite|depend|needs|extends|前置|依赖");

  /** Frontmatter keys whose values are skills. A list of dependencies or tags holds packages. */
  static final Pattern LIST_KEY =
      Pattern.compile(
          "(?i).*skills?|skills?[-_]?dep.*|related.*|see[-_"
              + " ]?also|requires?|prerequisites?|depends[-_]?on|needs|extends|uses|pipeline|next|chains?([-_]?\\w+)?|hand-?offs?|complements|(pairs|works|composes|conflicts|integrates)[-_]?(well[-_]?)?with|supersedes|replaces|(replaced|superseded)[-_]by");

  /** Those of them whose values can be nothing but skills. */
  static final Pattern SKILL_KEY = Pattern.compile("(?i).*skill.*|(replaced|superseded)[-_]by");

  static final Pattern PROSE_KEY = Pattern.compile("(?i).*description|summary|when[-_]?to[-_]?use");

  /** A line whose words are packages. */
  static final Pattern INSTALLS =
      Pattern.compile(
          "\\s*+[$!%]?\\s*+(?:(?:uv"
              + " )?pip3?|conda|npm|pnpm|yarn|bun|uv|cargo|brew|apt|apt-get|gem|poetry)"
              + " (?:install|add|i) |\\s*+(?:import|from) (?=[\\w.]++(?: import | as |\\s*+$))");

  /** A line of a code block that starts with a program's name and gives it an argument. */
  static final Pattern RUNS_A_PROGRAM =
      Pattern.compile(" {0,8}+(?:\\$ )?([a-z][a-z\\d-]{1,60}+) (?:--?)?[a-z]");

  /** An import in JavaScript, or any tool's command to install, with the package's name. */
  static final Pattern TAKES_A_PACKAGE =
      Pattern.compile(
          "(?:\\bfrom"
              + " ['\"]|\\brequire\\(['\"]|\\b(?:expo|npm|pnpm|yarn|bun|pipx?|brew|cargo|gem|tool)"
              + " (?:install|add) (?:-\\S{1,20}+ ){0,3}+)([a-z][a-z\\d-]{1,60}+)");

  /** What starts a line that shows how something is done, or how it is not. */
  static final Pattern EXAMPLE =
      Pattern.compile(
          "(?i)[\\s>|]*+(?:[-*+] |\\d++\\. )?[*_]*+(?:[✅❌✓✗✔✘]|(?:good|bad|examples?)[*_]*+:)");

  private Cues() {}
}
