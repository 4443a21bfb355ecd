<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.skillstream</groupId>
    <artifactId>skillstream</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>benchmarks</artifactId>
  <description>Measures a real server beside a bare exactly-once topology.</description>

  <properties>
    <jmh.version>1.37</jmh.version>
    <benchmark.skills>100000</benchmark.skills>
    <benchmark.texts>${maven.multiModuleProjectDirectory}/examples/skills</benchmark.texts>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.skillstream</groupId>
      <artifactId>testbed</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jmh</groupId>
      <artifactId>jmh-core</artifactId>
      <version>${jmh.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <annotationProcessorPaths>
            <path>
              <groupId>org.openjdk.jmh</groupId>
              <artifactId>jmh-generator-annprocess</artifactId>
              <version>${jmh.version}</version>
            </path>
          </annotationProcessorPaths>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>benchmark</id>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <version>3.6.2</version>
            <executions>
              <execution>
                <phase>verify</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <executable>${java.home}/bin/java</executable>
                  <arguments>
                    <argument>-Dskillstream.installed=${skillstream.installed}</argument>
                    <!-- An optimising compiler in the load's JVM would take a core from the server. -->
                    <argument>-XX:TieredStopAtLevel=1</argument>
                    <argument>-XX:+UseSerialGC</argument>
                    <argument>-Dhttp.maxConnections=64</argument>
                    <argument>-classpath</argument>
                    <classpath/>
                    <argument>dev.skillstream.benchmark.SystemBenchmark</argument>
                    <argument>${project.build.directory}/run</argument>
                    <argument>${benchmark.skills}</argument>
                    <argument>${benchmark.texts}</argument>
                  </arguments>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
