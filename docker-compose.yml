# Needs TAGBOK_HOST, POSTGRES_PASSWORD and REDIS_PASSWORD in .env: see docs/operations.md.

x-confined: &confined
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-tagbok: &tagbok
  <<: *confined
  build: {context: ., target: tagbok}
  user: tagbok
  init: true
  read_only: true
  tmpfs: [/tmp]
  volumes: ["data:/data"]
  environment:
    DATABASE_URL: postgresql://tagbok:${POSTGRES_PASSWORD:?set it in .env}@postgres/tagbok
    REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis
    TAGBOK_URL: https://${TAGBOK_HOST:?set it in .env}
    TAGBOK_LOG_LEVEL: ${TAGBOK_LOG_LEVEL:-INFO}
    TAGBOK_ALLOWED_HOSTS: web,web2,${TAGBOK_ALLOWED_HOSTS:-}
    TAGBOK_INTERNAL_WEBHOOK_HOSTS: ${TAGBOK_INTERNAL_WEBHOOK_HOSTS:-}
    TAGBOK_REQUESTS_PER_MINUTE: ${TAGBOK_REQUESTS_PER_MINUTE:-}
    TAGBOK_LOST_KEYS: ${TAGBOK_LOST_KEYS:-}
    TAGBOK_METRICS_TOKEN: ${TAGBOK_METRICS_TOKEN:-}
    # Only the proxy can reach the web processes.
    FORWARDED_ALLOW_IPS: "*"
  depends_on:
    prepare: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

x-web: &web
  <<: *tagbok
  command: [web, --host, 0.0.0.0]
  healthcheck:
    test: [CMD, tagbok, probe, "http://localhost:8000/healthz"]
    interval: 15s

# Readiness holds only while the scheduler's tasks are being done by a worker.
x-background: &background
  <<: *tagbok
  healthcheck:
    test: [CMD, tagbok, probe, "http://web:8000/readyz"]
    interval: 30s
    start_period: 30s

services:
  prepare: &prepare
    <<: *tagbok
    command: [prepare]
    restart: "no"
    healthcheck: {disable: true}
    depends_on:
      postgres: {condition: service_healthy}

  # Started only by `docker compose run`. Its files land outside the volumes that it backs up.
  upkeep:
    <<: *prepare
    profiles: [upkeep]
    command: [backup, tagbok.tar.gz]
    working_dir: /backups
    volumes: ["data:/data", "${TAGBOK_BACKUPS:-./backups}:/backups"]

  web: *web
  web2: *web

  worker:
    <<: *background
    command: [worker]
    deploy: {replicas: 2}

  scheduler:
    <<: *background
    command: [scheduler]

  postgres:
    <<: *confined
    image: postgres:16-bookworm
    user: postgres
    shm_size: 256mb
    command: [postgres, -c, shared_buffers=256MB, -c, jit=off, -c, max_connections=200]
    environment:
      POSTGRES_USER: tagbok
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
      POSTGRES_INITDB_ARGS: --data-checksums
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host, localhost, --username, tagbok]
      interval: 5s
      retries: 12

  redis:
    <<: *confined
    image: redis:7-bookworm
    user: redis
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    healthcheck:
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]
      interval: 5s

  proxy:
    <<: *confined
    build: {context: ., target: proxy}
    user: proxy
    # Caddy's binary carries this capability, and will not start without it.
    cap_add: [NET_BIND_SERVICE]
    environment:
      TAGBOK_HOST: ${TAGBOK_HOST:?set it in .env}
      TAGBOK_UPSTREAMS: web:8000 web2:8000
    ports: ["80:8080", "443:8443"]
    volumes: ["certificates:/data"]
    healthcheck:
      test: [CMD, wget, -q, --spider, "http://localhost:8081"]
      interval: 15s
    depends_on:
      web: {condition: service_healthy}

volumes:
  data:
  database:
  certificates:
