FROM maven:3.9.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN mvn -B -q -Dquick -Dmaven.test.skip -pl :cli -am package && cp app/cli/target/quick/cli-*.jar app/cli/target/quick/lib

FROM eclipse-temurin:17.0.14_7-jre-jammy
RUN apt-get update && apt-get install -y --no-install-recommends curl git && rm -rf /var/lib/apt/lists/* \
  && useradd --system --create-home --uid 10001 skillstream \
  && install -d -o skillstream -m 700 /data
COPY --from=build /source/app/cli/target/quick/lib /opt/skillstream/lib
COPY skillstream /opt/skillstream/
COPY templates /opt/skillstream/templates
# The launcher makes its class archives at first use, and only root may write here.
RUN /opt/skillstream/skillstream --version && { /opt/skillstream/skillstream serve --port 0 || test $? = 2; }
ENV PATH=/opt/skillstream:$PATH SKILLSTREAM_DATA=/data SKILLSTREAM_HOST=0.0.0.0 SKILLSTREAM_LOG_STDERR=true
USER skillstream
VOLUME /data
EXPOSE 3000
# Kubernetes may set SKILLSTREAM_PORT to a tcp:// address, which the server ignores too.
HEALTHCHECK --interval=10s --start-period=2m \
  CMD port=${SKILLSTREAM_PORT%%tcp*}; curl --silent --fail "http://127.0.0.1:${port:-3000}/health/ready"
ENTRYPOINT ["skillstream"]
CMD ["serve"]
