# One server with a domain name. Settings come from .env: see docs/operate/server.md.
name: quakescreen

x-service: &service
  restart: unless-stopped
  logging:
    driver: json-file
    options: {max-size: 10m, max-file: "5"}

x-checking: &checking
  interval: 15s
  timeout: 10s
  retries: 5
  start_period: 60s

x-environment: &environment
  QUAKESCREEN_URL: &url https://${QUAKESCREEN_DOMAIN:?set it in .env to the server's domain name}
  SECRET_KEY: ${SECRET_KEY:?set it in .env to the output of openssl rand -hex 32}
  DATABASE_URL: postgres://quakescreen:${POSTGRES_PASSWORD:?set it in .env to the output of openssl rand -hex 32}@postgres:5432/quakescreen
  REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env to the output of openssl rand -hex 32}@redis:6379/0
  WEB_CONCURRENCY: ${WEB_PROCESSES:-2}
  # With no value here, a setting is passed on only if .env has it.
  EMAIL_HOST:
  EMAIL_PORT:
  EMAIL_USER:
  EMAIL_PASSWORD:
  EMAIL_TLS:
  EMAIL_FROM:
  S3_BUCKET:
  S3_ENDPOINT:
  S3_REGION:
  S3_ACCESS_KEY:
  S3_SECRET_KEY:
  QUAKESCREEN_TILE_URL:
  QUAKESCREEN_TILE_ATTRIBUTION:
  QUAKESCREEN_TILE_KEEP:
  QUAKESCREEN_API_RATE:
  QUAKESCREEN_METRICS_TOKEN:
  QUAKESCREEN_JOB_LIMIT_SHORT:
  QUAKESCREEN_JOB_LIMIT_LONG:

x-app: &app
  <<: *service
  build:
    context: .
    args:
      DETAILED_FRAME: ${DETAILED_FRAME:-0}
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  environment: *environment
  volumes: ["data:/data"]
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

services:
  migrate:
    <<: *app
    command: [python, manage.py, upgrade]
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *app
    stop_grace_period: 35s
    healthcheck:
      <<: *checking
      test: [CMD, python, -c, "import urllib.request as r; r.build_opener(r.ProxyHandler({})).open('http://127.0.0.1:8000/readyz')"]

  worker-short:
    <<: *app
    command: [python, manage.py, worker, --queue, short, --concurrency, "1"]
    deploy:
      replicas: ${SHORT_WORKERS:-1}
    healthcheck:
      <<: *checking
      interval: 60s
      test: [CMD, python, manage.py, check_workers, short]

  worker-long:
    <<: *app
    command: [python, manage.py, worker, --queue, long, --concurrency, "1"]
    deploy:
      replicas: ${LONG_WORKERS:-1}
    healthcheck:
      <<: *checking
      interval: 60s
      test: [CMD, python, manage.py, check_workers, long]

  postgres:
    <<: *service
    image: postgres:17-bookworm
    shm_size: 256mb
    # By default a failed statement is logged with its values, which can be personal data.
    command: [postgres, -c, log_min_error_statement=panic, -c, log_error_verbosity=terse]
    environment:
      POSTGRES_USER: quakescreen
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env to the output of openssl rand -hex 32}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      <<: *checking
      # Over TCP: while the image makes a new database, only its socket answers.
      test: [CMD, pg_isready, --host=127.0.0.1, --port=5432, --username=quakescreen]

  redis:
    <<: *service
    image: redis:7.2-alpine
    command: [redis-server, --appendonly, "yes", --requirepass, "${REDIS_PASSWORD:?set it in .env to the output of openssl rand -hex 32}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env to the output of openssl rand -hex 32}
    volumes: ["redis:/data"]
    healthcheck:
      <<: *checking
      test: [CMD, redis-cli, -e, -p, "6379", ping]

  caddy:
    <<: *service
    image: caddy:2.11-alpine
    command: [caddy, run, --config, /etc/caddy/Caddyfile]
    ports: ["80:80", "443:443", "443:443/udp"]
    environment:
      QUAKESCREEN_DOMAIN: ${QUAKESCREEN_DOMAIN:?set it in .env to the server's domain name}
      QUAKESCREEN_URL: *url
      CADDY_UPSTREAM: web:8000
    volumes: ["./Caddyfile:/etc/caddy/Caddyfile:ro", "caddy:/data"]
    depends_on:
      web: {condition: service_healthy}
    healthcheck:
      <<: *checking
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:2020/"]

volumes:
  data:
  postgres:
  redis:
  caddy:
