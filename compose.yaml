# An API server and two workers on one PostgreSQL.
x-parptm: &parptm
  build: .
  restart: unless-stopped
  depends_on:
    database: {condition: service_healthy}
  environment:
    DATABASE_URL: postgres://parptm@database/parptm
    PGPASSWORD: ${DATABASE_PASSWORD:?set DATABASE_PASSWORD}
    PARPTM_API_KEYS: ${PARPTM_API_KEYS:?set PARPTM_API_KEYS}
    # These are passed on if they are set.
    PARPTM_ADMIN_KEY:
    PARPTM_WEBHOOK_SECRET:
    PARPTM_WEBHOOK_URLS:

services:
  api:
    <<: *parptm
    command: [serve, --no-worker]
    ports: ["127.0.0.1:8080:8080"]
  worker:
    <<: *parptm
    command: [worker]
    deploy: {replicas: 2}
  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: parptm
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:?set DATABASE_PASSWORD}
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=parptm]
      interval: 2s
      retries: 30
    volumes: ["database:/var/lib/postgresql/data"]

volumes:
  database:
