# The four roles on Kafka, Apicurio Registry and PostgreSQL. docs/operating.md explains it.
version: "3.9"

x-role: &role
  build: .
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    kafka: {condition: service_healthy}
    registry: {condition: service_healthy}
    postgres: {condition: service_healthy}

x-store: &store
  SKILLSTREAM_HOST: 0.0.0.0
  SKILLSTREAM_BOOTSTRAP_SERVERS: kafka:19092
  SKILLSTREAM_PARTITIONS: "6"
  SKILLSTREAM_REGISTRY_URL: http://registry:8080/apis/registry/v2
  SKILLSTREAM_DATABASE: jdbc:postgresql://postgres/skillstream?user=skillstream
  SKILLSTREAM_DATABASE_PASSWORD: ${POSTGRES_PASSWORD:-skillstream}

services:
  api:
    <<: *role
    environment:
      <<: *store
      SKILLSTREAM_ROLE: api
    ports: ["127.0.0.1:3000:3000"]
    volumes: ["api:/data"]

  stream:
    <<: *role
    environment:
      <<: *store
      SKILLSTREAM_ROLE: stream
    volumes: ["stream:/data"]

  projector:
    <<: *role
    environment:
      <<: *store
      SKILLSTREAM_ROLE: projector
    volumes: ["projector:/data"]

  graph:
    <<: *role
    environment:
      <<: *store
      SKILLSTREAM_ROLE: graph
    volumes: ["graph:/data"]

  kafka:
    # Not 4.3.0 to 4.4.0, which can lose a commit marker when they restart (KAFKA-20734).
    image: apache/kafka:4.2.2
    restart: unless-stopped
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: INSIDE://:19092,OUTSIDE://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,OUTSIDE://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,OUTSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_OFFSETS_RETENTION_MINUTES: 52560000
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
      # One broker has no replica to fall back on, so it syncs before it acknowledges.
      KAFKA_LOG_FLUSH_INTERVAL_MESSAGES: 1
    ports: ["127.0.0.1:9092:9092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    healthcheck:
      test: ["CMD", "/opt/kafka/bin/kafka-broker-api-versions.sh", "--bootstrap-server", "localhost:19092"]
      interval: 10s
      timeout: 20s
      retries: 12

  # Its schema ids are in every record, so it keeps them in PostgreSQL and not in memory.
  # It has no login, so it is not published; the API's /registry serves the same ids.
  registry:
    image: apicurio/apicurio-registry-sql:2.3.1.Final
    restart: unless-stopped
    environment:
      REGISTRY_DATASOURCE_URL: jdbc:postgresql://postgres/registry
      REGISTRY_DATASOURCE_USERNAME: skillstream
      REGISTRY_DATASOURCE_PASSWORD: ${POSTGRES_PASSWORD:-skillstream}
    depends_on:
      postgres: {condition: service_healthy}
    healthcheck:
      test: ["CMD", "curl", "--silent", "--fail", "http://localhost:8080/health/ready"]
      interval: 5s
      retries: 24

  postgres:
    image: postgres:17.5
    restart: unless-stopped
    environment:
      POSTGRES_USER: skillstream
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-skillstream}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      # Healthy once the registry's database exists too.
      test: ["CMD-SHELL", "psql -h 127.0.0.1 -U skillstream registry -c '' || createdb -h 127.0.0.1 -U skillstream registry"]
      interval: 5s
      retries: 24

volumes:
  api:
  stream:
  projector:
  graph:
  kafka:
  postgres:
