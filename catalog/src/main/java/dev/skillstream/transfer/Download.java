package dev.skillstream.transfer;

import dev.skillstream.folder.FolderWriter;
import dev.skillstream.folder.Manifest;
import dev.skillstream.json.Json;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.FolderStyle;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.Target;
import dev.skillstream.skill.SkillView;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;

/** Writes a skill from the server into a folder. */
public record Download(SkillStore store, SkillView skill) {
  /** Mentions become relative paths, which any agent can follow. */
  public boolean plain(
      FolderWriter folder, String owner, String prefix, boolean unescape, Map<String, String> shown)
      throws IOException {
    Map<String, Target> targets = skill.targetsById();
    return write(
        folder,
        owner,
        shown,
        (path, text) ->
            new FolderStyle(skill.slug(), path, prefix, unescape)
                .render(text, Mentions.scan(text), targets));
  }

  /** Mentions of its own files become drafts, and all others stay as they are stored. */
  public boolean editable(FolderWriter folder, String owner) throws IOException {
    Map<String, String> paths = new HashMap<>(Map.of(skill.id(), Drafts.MAIN_FILE));
    skill.resourcesByPath().forEach((path, resource) -> paths.put(resource.id(), path));
    return write(folder, owner, Map.of(), (path, text) -> Mentions.toDrafts(text, paths));
  }

  /** A header that ended its file needs a line end once a body follows it. */
  static String beforeBody(String header, String body) {
    return body.isEmpty() || header.endsWith("\n") || header.endsWith("\r")
        ? header
        : header + "\n";
  }

  private boolean write(
      FolderWriter folder, String owner, Map<String, String> shown, BinaryOperator<String> render)
      throws IOException {
    Map<String, FolderWriter.Wanted> files = new TreeMap<>();
    files.put(
        Drafts.MAIN_FILE,
        FolderWriter.Wanted.text(
            beforeBody(skill.headerOrFields(), skill.originalMarkdown())
                + render.apply(Drafts.MAIN_FILE, skill.originalMarkdown()),
            false));
    skill
        .resourcesByPath()
        .forEach(
            (path, resource) -> {
              boolean executable = Json.parse(resource.metadata()).path("executable").asBoolean();
              String text = resource.content();
              files.put(
                  path,
                  text == null
                      ? new FolderWriter.Wanted(
                          resource.hash(), executable, () -> store.bytes(skill, resource.id()))
                      : FolderWriter.Wanted.text(
                          Mentions.isScanned(path) ? render.apply(path, text) : text, executable));
            });
    Map<String, String> hashes = new HashMap<>();
    files.forEach((path, file) -> hashes.put(path, file.hash()));
    return folder.write(files, new Manifest(owner, skill.id(), skill.version(), hashes, shown));
  }
}
