package dev.skillstream.console;

import java.util.Map;

/** What a form comes to, unless it is refused. */
sealed interface Reply {
  /** It has had its effect, and the page at {@code location} says so. */
  record Done(String location, Flash flash) implements Reply {}

  /** A part of a page that is shown in the form, which keeps its input and can be sent again. */
  record Question(int status, String template, Map<String, ?> values) implements Reply {}
}
