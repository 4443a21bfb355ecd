<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.skillstream</groupId>
    <artifactId>skillstream</artifactId>
    <version>0.3.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>catalog</artifactId>
  <description>What a caller can do, as typed calls: commands out, answers from the tables.</description>

  <dependencies>
    <dependency>
      <groupId>dev.skillstream</groupId>
      <artifactId>folders</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.skillstream</groupId>
      <artifactId>client</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.skillstream</groupId>
      <artifactId>discovery</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.micrometer</groupId>
      <artifactId>micrometer-core</artifactId>
      <version>1.18.0</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-csv</artifactId>
      <version>1.14.1</version>
    </dependency>
  </dependencies>
</project>
