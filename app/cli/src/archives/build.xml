<?xml version="1.0" encoding="UTF-8"?>
<!-- Makes the client archive and one platform's server archive. Each also stays unpacked in target/. -->
<project default="archives">
  <property file="platforms.properties" prefix="natives"/>
  <property name="folder" value="skillstream-${project.version}"/>

  <!-- Copies a jar without the native libraries of other platforms. -->
  <macrodef name="trim">
    <attribute name="library"/>
    <attribute name="into"/>
    <attribute name="natives"/>
    <sequential>
      <local name="jar"/>
      <local name="name"/>
      <pathconvert property="jar">
        <restrict>
          <path refid="maven.runtime.classpath"/>
          <name regex="/@{library}-[^/]*[.]jar$" handledirsep="true"/>
        </restrict>
      </pathconvert>
      <basename property="name" file="${jar}"/>
      <zip destfile="@{into}/lib/${name}">
        <restrict>
          <zipfileset src="${jar}"/>
          <or>
            <not>
              <name regex="[.](so|dll|dylib|jnilib)$"/>
            </not>
            <name regex="@{natives}"/>
          </or>
        </restrict>
      </zip>
    </sequential>
  </macrodef>

  <!-- Lays out everything but the jars that have native libraries. -->
  <macrodef name="lay-out">
    <attribute name="kind"/>
    <attribute name="libraries"/>
    <sequential>
      <delete dir="${target}/@{kind}"/>
      <copy todir="${target}/@{kind}/${folder}">
        <fileset dir="${root}" excludes="**/node_modules/**">
          <include name="skillstream"/>
          <include name="*.md"/>
          <include name="docs/**"/>
          <include name="examples/**"/>
          <include name="templates/**"/>
          <!-- The manual links to these two. -->
          <include name="schemas/src/main/avro/**"/>
          <include name="projector/tables/src/main/resources/dev/skillstream/tables/common/**"/>
        </fileset>
      </copy>
      <copy file="${target}/licences/@{kind}.txt" tofile="${target}/@{kind}/${folder}/THIRD-PARTY.txt"/>
      <chmod dir="${target}/@{kind}/${folder}" perm="755" includes="skillstream,**/*.sh"/>
      <copy todir="${target}/@{kind}/${folder}/lib" flatten="true">
        <file file="${target}/cli-${project.version}.jar"/>
        <restrict>
          <path refid="maven.runtime.classpath"/>
          <name regex="/(@{libraries})-[0-9][^/]*[.]jar$" handledirsep="true"/>
          <not>
            <name regex="/(rocksdbjni|sqlite-jdbc|zstd-jni|snappy-java|lz4-java)-[^/]*$" handledirsep="true"/>
          </not>
        </restrict>
      </copy>
    </sequential>
  </macrodef>

  <macrodef name="pack">
    <attribute name="kind"/>
    <attribute name="as"/>
    <sequential>
      <tar destfile="${target}/@{as}.tar.gz" compression="gzip" longfile="posix">
        <tarfileset dir="${target}/@{kind}" includes="*/skillstream,**/*.sh" filemode="755"/>
        <tarfileset dir="${target}/@{kind}" excludes="*/skillstream,**/*.sh"/>
      </tar>
    </sequential>
  </macrodef>

  <target name="archives">
    <fail unless="natives.${platform}"
        message="-Dplatform is one of linux-x64, linux-arm64, macos-x64, macos-arm64 and all, not ${platform}"/>
    <loadproperties>
      <string value="natives=$${natives.${platform}}"/>
    </loadproperties>

    <!-- The client needs SQLite to replay into a file, and runs on all four platforms. -->
    <lay-out kind="client" libraries="${client.libraries}"/>
    <trim library="sqlite-jdbc" into="${target}/client/${folder}" natives="(Linux|Mac)/(x86_64|aarch64)/"/>
    <pack kind="client" as="skillstream-client-${project.version}"/>

    <lay-out kind="server" libraries="[^/]*"/>
    <trim library="rocksdbjni" into="${target}/server/${folder}" natives="${natives}"/>
    <trim library="sqlite-jdbc" into="${target}/server/${folder}" natives="${natives}"/>
    <trim library="zstd-jni" into="${target}/server/${folder}" natives="${natives}"/>
    <trim library="snappy-java" into="${target}/server/${folder}" natives="${natives}"/>
    <trim library="lz4-java" into="${target}/server/${folder}" natives="${natives}"/>
    <echo file="${target}/server/${folder}/lib/platform" message="${platform}${line.separator}"/>
    <pack kind="server" as="skillstream-server-${project.version}-${platform}"/>
  </target>
</project>
