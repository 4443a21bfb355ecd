FROM maven:3.9.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN mvn -B -q -Dquick -Dmaven.test.skip -pl cli -am package && cp cli/target/cli-*.jar cli/target/lib

FROM eclipse-temurin:17.0.14_7-jre-jammy
RUN apt-get update && apt-get install -y --no-install-recommends curl && rm -rf /var/lib/apt/lists/* \
  && useradd --system --create-home --uid 10001 skillstream \
  && install -d -o skillstream -m 700 /data
COPY --from=build /source/cli/target/lib /opt/skillstream/lib
COPY skillstream /opt/skillstream/
COPY templates /opt/skillstream/templates
ENV PATH=/opt/skillstream:$PATH SKILLSTREAM_DATA=/data
USER skillstream
VOLUME /data
EXPOSE 3000
HEALTHCHECK --interval=10s --start-period=2m CMD curl --silent --fail http://127.0.0.1:3000/health/ready
ENTRYPOINT ["skillstream"]
CMD ["serve"]
