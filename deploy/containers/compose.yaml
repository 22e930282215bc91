# Variables come from a file .env beside this one; docs/running/deployment.md lists them.

x-techmap: &techmap
  image: techmap
  pull_policy: never # built here: a public image of this name would be a stranger's
  init: true
  restart: unless-stopped
  stop_grace_period: 90s
  environment:
    TECHMAP_SITE_URL: ${TECHMAP_SITE_URL:?set it to the address that users type}
    TECHMAP_DATABASE_URL: postgres://techmap@postgres/techmap
    PGPASSWORD: ${POSTGRES_PASSWORD:?set it to a long random text}
    TECHMAP_BROKER_URL: redis://redis:6379/0
    # Docker picks nginx's address from these ranges. The site's own port is not published.
    TECHMAP_TRUSTED_PROXIES: 10.0.0.0/8,172.16.0.0/12,192.168.0.0/16
    TECHMAP_EMAIL_URL: ${TECHMAP_EMAIL_URL:-}
    TECHMAP_EMAIL_FROM: ${TECHMAP_EMAIL_FROM:-}
  volumes:
    - data:/var/lib/techmap
  depends_on:
    migrate:
      condition: service_completed_successfully
    redis:
      condition: service_started

services:
  migrate:
    <<: *techmap
    command: techmap migrate
    restart: "no"
    depends_on:
      postgres:
        condition: service_healthy

  web:
    <<: *techmap
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as web; web.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 30s
      start_period: 30s

  worker:
    <<: *techmap
    command: celery -A techmap worker --concurrency 2
    cpu_shares: 100  # pages come first when the cores are all busy

  beat:
    <<: *techmap
    command: celery -A techmap beat

  postgres:
    image: postgres:15-bookworm
    restart: unless-stopped
    environment:
      POSTGRES_USER: techmap
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it to a long random text}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, techmap]
      interval: 5s
      retries: 24

  redis:
    image: redis:7-bookworm
    restart: unless-stopped
    command: [redis-server, --save, ""]

  nginx:
    image: nginx:stable
    restart: unless-stopped
    ports:
      - "80:80"
      - "443:443"
    volumes:
      - ../nginx/techmap.conf:/etc/nginx/conf.d/default.conf:ro
      - ./upstream.conf:/etc/nginx/conf.d/upstream.conf:ro
      - /etc/techmap/tls:/etc/techmap/tls:ro
    depends_on:
      - web

volumes:
  data:
  database:
