# Redis, MongoDB and two gateways. After `mvn package`:
#   export RATECTL_ADMIN_TOKEN=$(openssl rand -hex 32)
#   docker compose up --build --wait
#   docker compose run --rm cli rules sync /rules.yaml
# The gateways answer checks on ports 8081 and 8082, and the dashboard is on 9090, all on loopback.
name: ratectl

x-ratectl: &ratectl
  build:
    context: ../../../shell/target
    dockerfile: ../../rules/examples/docker/Dockerfile
  environment:
    RATECTL_REDIS: redis://redis:6379
    RATECTL_MONGO: mongodb://mongo:27017/ratectl
    RATECTL_ADMIN_TOKEN: ${RATECTL_ADMIN_TOKEN:?set it to a long random text}
    RATECTL_JWT_SECRET: ${RATECTL_JWT_SECRET:-}
  depends_on:
    redis: { condition: service_healthy }
    mongo: { condition: service_healthy }

x-gateway: &gateway
  <<: *ratectl
  # Docker picks its networks from these private ranges. Narrow them to your proxies.
  command: serve --admin-bind 0.0.0.0 --trusted-proxy 172.16.0.0/12 --trusted-proxy 192.168.0.0/16
  restart: unless-stopped
  stop_grace_period: 20s
  healthcheck:
    # The image has bash, but may not have curl.
    test:
      - CMD
      - bash
      - -c
      - exec 3<>/dev/tcp/127.0.0.1/9090 && printf 'GET /readyz HTTP/1.0\r\n\r\n' >&3 && grep -q '^HTTP/1.1 200' <&3
    interval: 3s
    start_period: 60s

services:
  redis:
    image: redis:7
    command: redis-server --appendonly yes
    restart: unless-stopped
    volumes: ["redis:/data"]
    healthcheck: { test: [CMD, redis-cli, ping], interval: 3s }

  mongo:
    image: mongo:7
    restart: unless-stopped
    volumes: ["mongo:/data/db"]
    healthcheck:
      test: [CMD, mongosh, --quiet, --eval, "db.runCommand({ping: 1})"]
      interval: 3s
      start_period: 60s

  gateway-a:
    <<: *gateway
    ports: ["127.0.0.1:8081:8080", "127.0.0.1:9090:9090"]

  gateway-b:
    <<: *gateway
    ports: ["127.0.0.1:8082:8080"]

  # Not started by `up`, so that a restart never undoes an edit made in the dashboard.
  cli:
    <<: *ratectl
    profiles: [cli]
    volumes: ["./rules.yaml:/rules.yaml:ro"]

volumes:
  redis:
  mongo:
