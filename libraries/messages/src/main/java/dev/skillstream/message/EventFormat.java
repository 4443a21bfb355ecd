package dev.skillstream.message;

/** The forms in which events are given out. */
public enum EventFormat {
  JSONL("application/x-ndjson"),
  CSV("text/csv; charset=utf-8"),
  AVRO("application/gzip");

  private final String contentType;

  EventFormat(String contentType) {
    this.contentType = contentType;
  }

  public String contentType() {
    return contentType;
  }
}
