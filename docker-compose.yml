# The service and its database. Writes are off until ADMIN_TOKEN is set, here or in a .env file.
services:
  service:
    build: .
    image: activity-bands
    environment:
      DATABASE_URL: postgres://activity_bands@database/activity_bands
      # Apart from the URL, so that it needs no percent-encoding.
      PGPASSWORD: ${POSTGRES_PASSWORD:-activity_bands}
      ADMIN_TOKEN: ${ADMIN_TOKEN:-}
    ports:
      # This machine only: the service has no TLS or sign-in of its own.
      - "${PUBLISH:-127.0.0.1:8080}:8080"
    depends_on:
      database:
        condition: service_healthy
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped
    # Longer than the 30 seconds for which the service drains requests.
    stop_grace_period: 35s

  database:
    image: docker.io/library/postgres:17
    environment:
      POSTGRES_USER: activity_bands
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-activity_bands}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, since the server that first sets up the volume listens only on its socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=activity_bands]
      interval: 2s
      timeout: 3s
      retries: 30
    restart: unless-stopped

volumes:
  database:
