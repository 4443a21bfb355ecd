package dev.skillstream.console;

import io.javalin.config.RoutesConfig;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.util.List;

/** The styles and scripts, all of which come from the program's own jars. */
final class Assets {
  private static final List<String> OWN =
      List.of(
          "console.css",
          "console.js",
          "forms.js",
          "editor.js",
          "drafts.js",
          "graph.js",
          "icon.svg");
  private static final String D3 = "/META-INF/resources/webjars/d3/7.9.0/dist/d3.min.js";
  private static final String CODEMIRROR = "/META-INF/resources/webjars/codemirror/5.65.16/";

  private Assets() {}

  static void mount(RoutesConfig routes) {
    OWN.forEach(name -> serve(routes, name, "", name));
    serve(routes, "d3.js", "", D3);
    serve(routes, "codemirror.css", CODEMIRROR, "lib/codemirror.css");
    serve(
        routes,
        "codemirror.js",
        CODEMIRROR,
        "lib/codemirror.js",
        "addon/hint/show-hint.js",
        "addon/mode/overlay.js",
        "mode/markdown/markdown.js",
        "mode/javascript/javascript.js",
        "mode/python/python.js",
        "mode/shell/shell.js",
        "mode/yaml/yaml.js",
        "mode/yaml-frontmatter/yaml-frontmatter.js");
  }

  /** Several files are sent as one. */
  private static void serve(RoutesConfig routes, String name, String folder, String... files) {
    String type =
        name.endsWith(".css")
            ? "text/css"
            : name.endsWith(".svg") ? "image/svg+xml" : "text/javascript";
    routes.get(
        "/assets/" + name,
        http -> {
          ByteArrayOutputStream all = new ByteArrayOutputStream();
          for (String file : files) {
            try (InputStream bytes = Assets.class.getResourceAsStream(folder + file)) {
              bytes.transferTo(all);
            }
          }
          http.contentType(type + "; charset=utf-8")
              .header("Cache-Control", "max-age=300")
              .result(all.toByteArray());
        });
  }
}
