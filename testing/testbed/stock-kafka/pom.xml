<?xml version="1.0" encoding="UTF-8"?>
<!-- The broker that docker-compose.yml pins, apart from our class path. docs/operating.md shows its use. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>dev.skillstream</groupId>
  <artifactId>stock-kafka</artifactId>
  <version>1</version>
  <packaging>pom</packaging>
  <dependencies>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>kafka_2.13</artifactId>
      <version>4.2.2</version>
    </dependency>
  </dependencies>
</project>
