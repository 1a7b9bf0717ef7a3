# POSTGRES_PASSWORD=… docker compose -f deploy/compose.yaml up
# The first API key and the set-up link are in the output of the recalled service.
name: recalled

services:
  recalled:
    build: ..
    restart: unless-stopped
    stop_grace_period: 45s
    environment:
      RECALLED_DATABASE_URL: postgres://recalled@postgres/recalled?sslmode=disable
      PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
      RECALLED_PUBLIC_URL: ${RECALLED_PUBLIC_URL:-http://127.0.0.1:8080}
    ports:
      - 127.0.0.1:8080:8080
    volumes:
      # The database cannot be read or verified without the keyring in here. Back it up.
      - keyring:/data
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: recalled
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=recalled]
      interval: 2s
      retries: 30

volumes:
  keyring:
  database:
