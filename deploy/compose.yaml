# Copy rezerv.env.example to .env, put fullchain.pem and privkey.pem in tls/, then: docker compose up -d
x-rezerv: &rezerv
  image: rezerv
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  cap_drop: [ALL]
  env_file: .env
  environment:
    DATABASE_URL: postgres://rezerv:${POSTGRES_PASSWORD:?set it in .env}@postgres/rezerv
    REDIS_URL: redis://redis/0
  volumes:
    - data:/var/lib/rezerv
    - keys:/var/lib/rezerv-keys
  depends_on:
    postgres: {condition: service_healthy}
    redis: {condition: service_started}

services:
  web:
    <<: *rezerv
    build: {context: .., dockerfile: deploy/Dockerfile}
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as web; web.urlopen('http://127.0.0.1:8000/readyz')"]
      interval: 10s
      start_period: 2m

  worker:
    <<: *rezerv
    command: [worker]

  beat:
    <<: *rezerv
    command: [beat]

  postgres:
    image: postgres:15
    restart: unless-stopped
    # A vanished web process must not keep its lock on an auction.
    command: [-c, tcp_keepalives_idle=10, -c, tcp_keepalives_interval=5, -c, tcp_keepalives_count=3]
    environment:
      POSTGRES_USER: rezerv
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, rezerv]
      interval: 2s
      retries: 60

  redis:
    image: redis:7.2
    restart: unless-stopped
    # It holds nothing that can't be lost.
    command: [--save, ""]

  proxy:
    image: nginx:stable
    restart: unless-stopped
    ports: ["80:80", "443:443"]
    volumes:
      - ./nginx/rezerv.conf:/etc/nginx/conf.d/default.conf:ro
      - ./nginx/upstream-compose.conf:/etc/nginx/rezerv/upstream.conf:ro
      - ./tls:/etc/rezerv/tls:ro
    depends_on:
      web: {condition: service_healthy}

volumes:
  data:
  database:
  keys:
